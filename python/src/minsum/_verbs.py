"""The commands sweep and certify, for data in memory."""

import json
from collections.abc import Iterable
from fractions import Fraction
from typing import TypedDict, cast

import numpy as np
from numpy.typing import ArrayLike

from ._command import run
from ._data import DATA, Reader, Rules
from ._estimator import MinSumClustering, problem_flags, warn


class Cell(TypedDict, total=False):
    """One k and penalty of a sweep. Only a suggested cell has a reason."""

    k: int
    penalty: float
    outliers: int
    cost: float
    lower_bound: float
    gap: float
    status: str
    suggested: bool
    reason: str


class Certified(TypedDict, total=False):
    """The main keys that `minsum certify --json` prints, and the text of the certificate."""

    cost: float
    lower_bound: float
    gap: float
    status: str
    better_cost: float
    better_labels: list[int]
    ratio_verdict: str
    certificate: str | bytes


def sweep(
    X: object,
    ks: Iterable[int] | None = None,
    penalties: Iterable[float] | None = None,
    *,
    sample_weight: ArrayLike | None = None,
    rules: Rules | None = None,
    **parameters: object,
) -> list[Cell]:
    """Solve for several values of k and of the penalty. The parameters are those of `MinSumClustering`."""
    model = MinSumClustering(n_clusters=6).set_params(**parameters)
    files, flags = Reader(model.metric).fit(model, X, sample_weight, rules)
    for flag, values in {"ks": ks, "penalties": penalties}.items():
        if values is not None:
            flags.append(f"--{flag}={','.join(map(str, values))}")
    stated = problem_flags(model, tune="outliers" in parameters)
    flags += [flag for flag in stated if ks is None or not flag.startswith("--k=")]
    return cast(list[Cell], json.loads(run(["sweep", DATA, "--json", *flags], files).output))


def certify(
    X: object,
    labels: ArrayLike,
    *,
    ratio: float | Fraction | None = None,
    sample_weight: ArrayLike | None = None,
    rules: Rules | None = None,
    **parameters: object,
) -> Certified:
    """Prove how good another tool's labels are, with -1 for an outlier. Labels with outliers need a `penalty`."""
    listed = np.asarray(labels).tolist()
    model = MinSumClustering(n_clusters=max(1, len(set(listed) - {-1}))).set_params(**parameters)
    files, flags = Reader(model.metric).fit(model, X, sample_weight, rules)
    files["labels.json"] = json.dumps({"labels": listed}).encode()
    flags += problem_flags(model, tune="outliers" in parameters)
    if ratio is not None:
        flags.append(f"--ratio={ratio}")
    done = run(["certify", DATA, "labels.json", "--json", "--certificate=written", *flags], files)
    result = json.loads(done.output)
    warn(result["warnings"])
    return cast(Certified, {**result, "certificate": done.written})
