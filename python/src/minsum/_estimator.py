"""The scikit-learn estimator."""

import json
import numbers
import os
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import BaseEstimator, ClassNamePrefixFeaturesOutMixin, ClusterMixin, TransformerMixin
from sklearn.utils import Tags, check_random_state
from sklearn.utils.validation import check_is_fitted

from ._command import MinSumError, run
from ._data import DATA, Reader, Rules

_CERTIFICATE = "certificate.json"


class MinSumWarning(UserWarning):
    """The result is true, but may mislead. The text begins with the warning's code."""


class MinSumInfeasible(MinSumError):
    """No clustering obeys the rules. `conflict` names some that clash, and `certificate` is the proof."""

    def __init__(self, conflict: list[str], certificate: str | bytes = "") -> None:
        super().__init__(conflict, certificate)
        self.conflict, self.certificate = conflict, certificate

    def __str__(self) -> str:
        return "no clustering obeys these rules together: " + "; ".join(self.conflict)


@dataclass(frozen=True)
class _Assigned:
    labels: NDArray[np.int64]
    scores: NDArray[np.float64]
    sums: NDArray[np.float64]


class MinSumClustering(ClassNamePrefixFeaturesOutMixin, TransformerMixin, ClusterMixin, BaseEstimator):
    """Clusters with outliers, and proves how near the best possible the answer is.

    It minimises the distances of all pairs that share a cluster, plus a penalty for each outlier.

    Parameters
    ----------
    n_clusters : the most clusters, or "any".
    outliers : the share to leave out, for which a penalty is chosen. It is ignored beside `penalty` or `max_outliers`.
    penalty : the cost of leaving one row out; `float("inf")` keeps all in.
    metric : "auto" reads a data frame as the command reads a file, and is "euclidean" for an array. The others
        use every column: "euclidean", "manhattan", "chebyshev", "sqeuclidean", "cosine", "haversine" (latitude
        and longitude in degrees), "gower" (numbers, categories and gaps) or "precomputed".
    standardize : whether to divide each column by its standard deviation.
    radius : a distance to take off every pair, or "auto", so that groups may differ in size.
    min_size, max_size, max_outliers : limits, in rows or in `sample_weight`, or as a share such as "5%".
    signed : whether "precomputed" weights may be negative.
    gap : the proved gap at which to stop; 0 asks for a proof of optimality.
    time_limit : in seconds; None leaves it to the program.
    random_state : picks the random choices. None is the same as 0.

    Attributes
    ----------
    labels_ : the cluster of each row, from 0, or -1 for an outlier.
    cost_, lower_bound_, gap_ : the checked cost, a bound that no clustering is below, and 1 - bound / cost.
    penalty_ : the penalty that was used.
    distance_, columns_ : how rows were compared, and each column's name, type, role, scale and why.
    index_ : the index of a pandas frame, or else the rows' places.
    scores_ : each row's least sum of distances to a cluster, over the penalty. Above 1 is an outlier.
    profiles_ : for each cluster, its size, its most central row, and the columns that set it apart.
    certificate_ : the proof, as the text of its file, or as its bytes if the proof is long.
    notes_ : what the program used, rounded or assumed.
    """

    def __init__(
        self,
        n_clusters: int | str = 3,
        outliers: float = 0.05,
        *,
        penalty: float | None = None,
        metric: str = "auto",
        standardize: bool = False,
        radius: float | str | None = None,
        min_size: float | str | None = None,
        max_size: float | str | None = None,
        max_outliers: float | str | None = None,
        signed: bool = False,
        gap: float = 0.01,
        time_limit: float | None = None,
        random_state: int | np.random.RandomState | None = None,
    ) -> None:
        self.n_clusters = n_clusters
        self.outliers = outliers
        self.penalty = penalty
        self.metric = metric
        self.standardize = standardize
        self.radius = radius
        self.min_size = min_size
        self.max_size = max_size
        self.max_outliers = max_outliers
        self.signed = signed
        self.gap = gap
        self.time_limit = time_limit
        self.random_state = random_state

    def fit(
        self, X: object, y: object = None, sample_weight: ArrayLike | None = None, rules: Rules | None = None
    ) -> "MinSumClustering":
        """Cluster the rows of X: an array or a data frame, or a square matrix for "precomputed".

        `sample_weight` has each row's mass. `rules` lists tuples such as ("together", a, b), ("apart", a, b),
        ("in", a) and ("out", a), of labels in a pandas frame's index, or else of places from 0.
        """
        reader = Reader(self.metric)
        files, flags = reader.fit(self, X, sample_weight, rules)
        done = run(["solve", DATA, "--json", "--certificate=written", *flags, *problem_flags(self, tune=True)], files)
        result = json.loads(done.output)
        if result["status"] == "infeasible":
            raise MinSumInfeasible(result["conflict"], done.written)
        self._reader, self._data = reader, files[DATA]
        self.certificate_, self.notes_ = done.written, done.notes
        self.labels_ = np.array(result["labels"], dtype=np.int64)
        self.index_ = getattr(X, "index", None) if hasattr(X, "iloc") else np.arange(len(self.labels_))
        self.scores_ = _scores(result["scores"])
        self.cost_, self.lower_bound_ = float(result["cost"]), float(result["lower_bound"])
        self.gap_, self.penalty_ = float(result["gap"]), float(result["penalty"])
        self.distance_, self.columns_ = result.get("distance", "precomputed"), result.get("roles", [])
        self.profiles_, self._n_features_out = result["profiles"], int(self.labels_.max()) + 1
        warn(result["warnings"])
        return self

    def predict(self, X: object) -> NDArray[np.int64]:
        """Give each new row the cluster to which its distances sum least, or -1 if that exceeds the penalty.

        For "precomputed", X holds the distances to the rows that were fitted.
        """
        return self._assign(X).labels

    def transform(self, X: object) -> NDArray[np.float64]:
        """Return the sum of each new row's distances to each cluster."""
        return self._assign(X).sums

    def outlier_scores(self, X: object) -> NDArray[np.float64]:
        """Return the least of those sums over the penalty, for each new row."""
        return self._assign(X).scores

    def score(self, X: object, y: object = None) -> float:
        """Return minus the mean of what the new rows would pay, so that higher is better."""
        assigned = self._assign(X)
        least = assigned.sums.min(axis=1, initial=np.inf)
        left_out = self.penalty_ if self.max_outliers is None else least
        return -float(np.where(assigned.labels < 0, left_out, least).mean())

    def report(self, path: str | os.PathLike[str] | None = None) -> str:
        """Verify the certificate, and return the report as one HTML page. With a path, also save it there."""
        page = run(["verify", DATA, _CERTIFICATE, "--as-certified", "--report=written"], self._files()).written
        if not page or not isinstance(page, str):
            raise MinSumError("the certificate was not confirmed")
        if path is not None:
            Path(path).write_text(page, encoding="utf-8")
        return page

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Write the files `data` and `certificate.json`, which `minsum verify --as-certified` checks."""
        files = self._files()
        Path(folder).mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            Path(folder, name).write_bytes(content)

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = self.metric == "precomputed"
        tags.input_tags.positive_only = self.metric == "precomputed" and not self.signed
        tags.input_tags.allow_nan = tags.input_tags.string = self.metric == "gower"
        return tags

    def _files(self) -> dict[str, bytes]:
        check_is_fitted(self, "labels_")
        proof = self.certificate_
        return {DATA: self._data, _CERTIFICATE: proof.encode() if isinstance(proof, str) else proof}

    def _assign(self, X: object) -> _Assigned:
        files = self._files() | {"new": self._reader.new_rows(self, X)}
        result = json.loads(run(["assign", DATA, _CERTIFICATE, "new", "--json", *self._reader.flags()], files).output)
        sums = np.array([_scores(row) for row in result["sums"]])
        return _Assigned(np.array(result["labels"], dtype=np.int64), _scores(result["scores"]), sums)


def problem_flags(model: MinSumClustering, *, tune: bool) -> list[str]:
    """Return the flags for a model's parameters. Unless tune is set, `outliers` is left to the command."""
    seed = model.random_state or 0
    if not isinstance(seed, numbers.Integral):
        seed = check_random_state(seed).randint(2**31 - 1)
    names = ["penalty", "radius", "min_size", "max_size", "max_outliers", "gap", "time_limit"]
    if tune and model.penalty is None and model.max_outliers is None:
        names.append("outliers")
    values = {name.replace("_", "-"): getattr(model, name) for name in names} | {"k": model.n_clusters, "seed": seed}
    flags = [f"--{name}={value}" for name, value in values.items() if value is not None]
    return flags + [f"--{name}" for name in ["standardize", "signed"] if getattr(model, name)]


def warn(listed: Iterable[Mapping[str, str]]) -> None:
    for warning in listed:
        warnings.warn(f"{warning['code']}: {warning['text']}", MinSumWarning, stacklevel=3)


def _scores(values: list[float | None]) -> NDArray[np.float64]:
    return np.array([np.inf if value is None else value for value in values], dtype=np.float64)
