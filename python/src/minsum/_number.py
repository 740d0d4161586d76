"""Numbers that stand for an instance's unknown weights and penalties."""

from __future__ import annotations

import math
import numbers
import os
from collections.abc import Sequence
from fractions import Fraction
from typing import NoReturn, cast

from ._command import MinSumError

_MAX_COMPARISONS = 1 << 20

Exact = int | Fraction


class Run:
    """One run of an algorithm. Its comparisons are answered from one instance, and recorded."""

    def __init__(self, point: Sequence[int]) -> None:
        self.point = point
        self.trace: list[tuple[list[int], bool]] = []
        # This is kept so that an algorithm that catches the error still fails.
        self.fault: MinSumError | None = None
        # Whether plain integers would have turned into floats, and so been rounded.
        self.fractional = False
        self._process = os.getpid()

    def unknown(self, index: int | None) -> Number:
        """Return one of the unknowns, or else 0."""
        return Number(self, [int(i == index) for i in range(len(self.point))])

    def refuse(self, what: str) -> NoReturn:
        self.fault = MinSumError(
            f"worst_case cannot follow {what}: an algorithm may only add and subtract the numbers, "
            "scale them by constants, and compare them with each other, with 0 or with infinity"
        )
        raise self.fault

    def positive(self, form: Sequence[Exact]) -> bool:
        if not any(form):
            return False
        if os.getpid() != self._process:
            self.refuse("a comparison in another process")
        if len(self.trace) >= _MAX_COMPARISONS:
            self.refuse("a run of over a million comparisons")
        scale = math.lcm(*(c.denominator for c in form))
        whole = [int(c * scale) for c in form]
        answer = sum(c * x for c, x in zip(whole, self.point, strict=True)) > 0
        self.trace.append((whole if answer else [-c for c in whole], answer))
        return answer


def _exact(constant: numbers.Real) -> Exact:
    """Read a float as the short fraction that rounds to it, such as 1/3 or 1/10."""
    if isinstance(constant, numbers.Rational):
        return Fraction(int(constant.numerator), int(constant.denominator))
    short = Fraction(float(constant)).limit_denominator(10**9)
    return short if float(short) == float(constant) else Fraction(float(constant))


def _is_infinite(value: object) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, numbers.Rational) and math.isinf(value)


class Number:
    """A linear form in the unknowns."""

    __slots__ = ("_form", "_run")

    def __init__(self, run: Run, form: Sequence[Exact]) -> None:
        self._run, self._form = run, form

    def _plus(self, other: object, sign: int) -> Sequence[Exact]:
        if isinstance(other, Number):
            if other._run is not self._run:
                self._run.refuse("a number that was kept from an earlier run")
            return [a + sign * b for a, b in zip(self._form, other._form, strict=True)]
        if not isinstance(other, numbers.Real) or other != 0:
            self._run.refuse(f"a sum or a comparison with the constant {other!r}")
        return self._form

    def __add__(self, other: Number | float) -> Number | float:
        if _is_array(other):
            return NotImplemented
        return other if _is_infinite(other) else Number(self._run, self._plus(other, 1))

    def __sub__(self, other: Number | float) -> Number | float:
        if _is_array(other):
            return NotImplemented
        return -other if _is_infinite(other) else Number(self._run, self._plus(other, -1))

    def __rsub__(self, other: float) -> Number | float:
        return -self + other

    def __neg__(self) -> Number:
        return Number(self._run, [-c for c in self._form])

    def __pos__(self) -> Number:
        return self

    def __abs__(self) -> Number:
        return -self if self < 0 else self

    def __mul__(self, other: object) -> Number:
        if _is_array(other):
            return NotImplemented
        factor = self._factor(other, "product")
        return Number(self._run, [c * factor for c in self._form])

    def __truediv__(self, other: object) -> Number:
        if _is_array(other):
            return NotImplemented
        self._run.fractional = True
        return self * (1 / Fraction(self._factor(other, "quotient")))

    def _factor(self, other: object, kind: str) -> Exact:
        if isinstance(other, Number):
            self._run.refuse(f"a {kind} of two unknowns")
        if hasattr(other, "item"):  # a scalar of NumPy
            other = other.item()
        if isinstance(other, int):
            return other
        if not isinstance(other, numbers.Real) or not math.isfinite(other):
            self._run.refuse(f"a {kind} with {other!r}")
        self._run.fractional |= not isinstance(other, numbers.Rational)
        return _exact(other)

    __radd__, __rmul__ = __add__, __mul__

    def _beyond(self, other: Number | float, sign: int) -> bool:
        """Say whether this is above the other, or with a sign of -1 below it."""
        if not isinstance(other, Number) and _is_infinite(other):
            return bool(sign * other < 0)
        return self._run.positive([sign * c for c in self._plus(other, -1)])

    def __gt__(self, other: Number | float) -> bool:
        return NotImplemented if _is_array(other) else self._beyond(other, 1)

    def __lt__(self, other: Number | float) -> bool:
        return NotImplemented if _is_array(other) else self._beyond(other, -1)

    def __ge__(self, other: Number | float) -> bool:
        return NotImplemented if _is_array(other) else not self._beyond(other, -1)

    def __le__(self, other: Number | float) -> bool:
        return NotImplemented if _is_array(other) else not self._beyond(other, 1)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Number | numbers.Number):
            return NotImplemented
        value = other if isinstance(other, Number) else cast(float, other)
        return not self._beyond(value, 1) and not self._beyond(value, -1)

    def __bool__(self) -> bool:
        return self != 0

    def __copy__(self) -> Number:
        return self

    def __deepcopy__(self, _: object) -> Number:
        return self

    def __repr__(self) -> str:
        return " + ".join(f"{c}*x{i}" for i, c in enumerate(self._form) if c) or "0"

    def __str__(self) -> NoReturn:
        self._run.refuse("a conversion to text (repr shows a number's form)")

    def __format__(self, _: str) -> str:
        return str(self)

    def __reduce__(self) -> NoReturn:
        self._run.refuse("a number that is pickled, as for another process")

    def __hash__(self) -> NoReturn:
        self._run.refuse("a number in a set, or as a key")

    def __float__(self) -> NoReturn:
        self._run.refuse("a conversion to float")

    def __int__(self, *_: object) -> NoReturn:
        self._run.refuse("rounding, or a conversion to int")

    def __rtruediv__(self, *_: object) -> NoReturn:
        self._run.refuse("a division by an unknown")

    def __pow__(self, *_: object) -> NoReturn:
        self._run.refuse("a power")

    __index__ = __round__ = __floor__ = __ceil__ = __trunc__ = __floordiv__ = __mod__ = __divmod__ = __int__
    __rfloordiv__ = __rmod__ = __rdivmod__ = __rtruediv__
    __rpow__ = __pow__


def _is_array(value: object) -> bool:
    """An array applies an operator to each of its elements."""
    return getattr(value, "ndim", 0) > 0
