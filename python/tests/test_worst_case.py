import copy
import itertools
import math
import pickle
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np
import pytest

import minsum

Row = list[Any]


def primal_dual(weights: list[Row], penalties: Row, k: int) -> list[int]:
    slack = list(penalties)
    for i, j in itertools.combinations(range(len(slack)), 2):
        paid = min(weights[i][j], slack[i], slack[j])
        slack[i] -= paid
        slack[j] -= paid
    return [-1 if left == 0 else 0 for left in slack]


def test_primal_dual_is_within_exactly_two() -> None:
    found = minsum.worst_case(primal_dual, n=3)
    assert (found.ratio, found.value, found.attained, found.cost) == ("2", 2, True, 2 * found.optimum)
    assert primal_dual(found.instance["weights"], found.instance["penalties"], 1) == found.labels


def test_enumeration_with_numpy_and_infinity_is_exact() -> None:
    def best(weights: list[Row], penalties: Row, k: int) -> np.ndarray:
        w, least, chosen = np.array(copy.deepcopy(weights)), math.inf, np.zeros(0)
        for inside in map(np.array, itertools.product([False, True], repeat=len(penalties))):
            cost = (w * np.outer(inside, inside)).sum() / 2 + np.array(penalties) @ ~inside
            if cost < least:
                least, chosen = cost, inside
        return np.where(chosen, 0, -1)

    assert minsum.worst_case(best, n=3).ratio == "1"


@pytest.mark.parametrize(("factor", "ratio"), [(1.1, "11/10"), (4 / 3, "4/3"), (Fraction(7, 5), "7/5")])
@pytest.mark.parametrize("strict", [False, True])
def test_a_scale_is_exact_and_ties_decide_whether_it_is_attained(factor: float, ratio: str, strict: bool) -> None:
    def lenient(weights: list[Row], penalties: Row, k: int) -> list[int]:
        room = factor * penalties[0] - weights[0][1]
        return [0, 0] if (room > 0 if strict else room >= 0) else [0, -1]

    found = minsum.worst_case(lenient, n=2, uniform_penalty=True)
    assert (found.ratio, found.attained) == (ratio, not strict)


def test_an_unbounded_ratio_is_reported() -> None:
    found = minsum.worst_case(lambda w, p, k: [0] * len(p), n=2)
    assert (found.ratio, found.value, found.optimum) == ("inf", math.inf, 0)


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda a, b: a * b, "product of two unknowns"),
        (lambda a, b: a / b, "quotient of two unknowns"),
        (lambda a, b: float(a), "conversion to float"),
        (lambda a, b: math.sqrt(a), "conversion to float"),
        (lambda a, b: np.array([a, b], dtype=float), "conversion to float"),
        (lambda a, b: a // 2, "rounding"),
        (lambda a, b: a > 1e-9, "constant 1e-09"),
        (lambda a, b: a + 1, "constant 1"),
        (lambda a, b: a == 1, "constant 1"),
        (lambda a, b: {a, b}, "in a set"),
        (lambda a, b: f"{a}" == str(b), "to text"),
        (lambda a, b: pickle.dumps(a), "pickled"),
    ],
)
def test_other_arithmetic_is_refused_even_if_the_error_is_caught(
    misuse: Callable[[object, object], object], message: str
) -> None:
    def forgiving(weights: list[Row], penalties: Row, k: int) -> list[int]:
        try:
            misuse(*penalties)
        except ValueError:
            return [0, -1]
        return [0, 0]

    with pytest.raises(minsum.MinSumError, match=message):
        minsum.worst_case(forgiving, n=2)


def test_bad_answers_and_early_ends_are_errors() -> None:
    with pytest.raises(minsum.MinSumError, match="not 2 numbers from -1 to 0"):
        minsum.worst_case(lambda w, p, k: [0, 1], n=2)
    with pytest.raises(minsum.MinSumError, match="must return a list"):
        minsum.worst_case(lambda w, p, k: dict.fromkeys(range(3), 0), n=3, k=3)
    with pytest.raises(minsum.MinSumError, match="plain integers"):
        minsum.worst_case(lambda w, p, k: [-1 if isinstance(p[0], int) else 0], n=1)
    with pytest.raises(ZeroDivisionError):
        minsum.worst_case(lambda w, p, k: [p[0] / 0], n=1)
    with pytest.raises(minsum.WorstCaseUndecided, match="at least") as caught:
        minsum.worst_case(primal_dual, n=7, time_limit=1)
    assert not caught.value.result.exact
