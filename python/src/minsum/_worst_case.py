"""The exact worst ratio of an algorithm written in Python."""

import contextlib
import json
import math
import operator
import subprocess
from collections.abc import Callable, Iterable, Mapping, Set
from dataclasses import dataclass
from fractions import Fraction
from typing import TypedDict, cast

from ._command import MinSumError, program
from ._number import Number, Run

Algorithm = Callable[[list[list[Number]], list[Number], int], Iterable[int]]


class Instance(TypedDict):
    """An instance, as `minsum solve` reads it from JSON."""

    k: int
    weights: list[list[int]]
    penalties: list[int]


@dataclass(frozen=True)
class WorstCase:
    """The worst ratio of cost to optimum, and an instance that attains or approaches it."""

    ratio: str
    """A fraction such as "2" or "8/7", or "inf" if the ratio is unbounded."""
    exact: bool
    """False if the search ended early, so that the ratio is a lower bound."""
    attained: bool
    instance: Instance
    labels: list[int]
    cost: int
    optimal_labels: list[int]
    optimum: int
    paths: int

    @property
    def value(self) -> Fraction | float:
        """The ratio as a number."""
        return math.inf if self.ratio == "inf" else Fraction(self.ratio)


class WorstCaseUndecided(MinSumError):
    """The search ended early. `result` has the worst ratio so far, which is a lower bound."""

    def __init__(self, message: str, result: WorstCase) -> None:
        super().__init__(f"{message}; the worst ratio is at least {result.ratio}")
        self.result = result


def worst_case(
    function: Algorithm,
    n: int = 4,
    k: int = 1,
    metric: bool = False,
    *,
    uniform_penalty: bool = False,
    time_limit: float = 600,
) -> WorstCase:
    """Return the exact worst ratio of function(weights, penalties, k) over all instances of n objects.

    The function returns a label for each object, with -1 for an outlier. It may add, subtract, scale and compare
    its numbers, and must give the same labels whenever its comparisons have the same answers.
    """
    command = [program(), "worst-case", "-", "--json", f"-n={n}", f"-k={k}", f"--time-limit={time_limit}"]
    command += [f"--metric={bool(metric)}", f"--uniform-penalty={bool(uniform_penalty)}"]
    result, complaint, pipe = None, "", subprocess.PIPE
    # Closing the pipe fails if the program has ended with an answer unread. Its own message says why.
    with (
        contextlib.suppress(BrokenPipeError),
        subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, encoding="utf-8") as child,
    ):
        assert child.stdout is not None
        assert child.stderr is not None
        try:
            for line in child.stdout:
                message = json.loads(line)
                if "point" in message:
                    answer = _answer(function, Run(message["point"]), n, k, uniform_penalty)
                    with contextlib.suppress(BrokenPipeError):
                        print(answer, file=child.stdin, flush=True)
                else:
                    result = WorstCase(**message)
        except BaseException:
            child.kill()
            raise
        complaint = child.stderr.read().strip().removeprefix("minsum: ")
    if result is None:
        raise MinSumError(complaint or f"the program ended with exit code {child.returncode}")
    if not result.exact:
        raise WorstCaseUndecided(complaint, result)
    return result


def _answer(function: Algorithm, run: Run, n: int, k: int, uniform_penalty: bool) -> str:
    def labels_on(value: Callable[[int | None], Number]) -> list[int]:
        # The unknowns are the weights (1,0), (2,0), (2,1), (3,0) and so on, and then the penalties.
        weights = [[value(None if i == j else math.comb(max(i, j), 2) + min(i, j)) for j in range(n)] for i in range(n)]
        returned = function(weights, [value(math.comb(n, 2) + (0 if uniform_penalty else i)) for i in range(n)], k)
        if not isinstance(returned, Mapping | Set):
            with contextlib.suppress(TypeError):
                return [operator.index(label) for label in returned]
        raise MinSumError(f"the function must return a list with a whole number for each object, not {returned!r}")

    try:
        labels = labels_on(run.unknown)
    finally:
        if run.fault is not None:
            raise run.fault
    if not run.fractional and labels != labels_on(lambda i: cast(Number, 0 if i is None else run.point[i])):
        raise MinSumError(
            "the function gives other labels on plain integers than on the unknowns that stand for them, "
            "so it is random, keeps state, or looks at the type or the identity of a number"
        )
    if any(abs(c) >= 1 << 63 for form, _ in run.trace for c in form):
        return json.dumps({"trace": [], "overflow": True})
    return json.dumps({"labels": labels, "trace": [{"form": form, "strict": strict} for form, strict in run.trace]})
