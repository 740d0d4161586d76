"""The scikit-learn estimator."""

import json
import numbers
import os
import tempfile
import warnings
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, ClusterMixin
from sklearn.utils import Tags, check_random_state
from sklearn.utils.validation import check_is_fitted, validate_data

from . import _table
from ._command import run

_DATA, _CERTIFICATE, _NEW = "data", "certificate.json", "new"


class MinSumWarning(UserWarning):
    """The result is true, but may mislead. The text begins with the warning's code."""


class MinSumClustering(ClusterMixin, BaseEstimator):
    """Clusters with outliers, and proves how near the best possible the answer is.

    It minimises the distances of all pairs that share a cluster, plus a penalty for each outlier.

    Parameters
    ----------
    n_clusters : the most clusters.
    outliers : the share to leave out, for which a penalty is chosen. It is ignored if `penalty` is set.
    penalty : the cost of leaving one row out; `float("inf")` keeps all in.
    metric : "euclidean", "manhattan", "chebyshev", "sqeuclidean", "cosine", "haversine" (latitude and
        longitude in degrees), "gower" (numbers, categories and gaps) or "precomputed".
    standardize : whether to divide each column by its standard deviation.
    gap : the proved gap at which to stop; 0 asks for a proof of optimality.
    time_limit : in seconds; None leaves it to the program.
    random_state : picks the random choices. None is the same as 0.

    Attributes
    ----------
    labels_ : the cluster of each row, from 0, or -1 for an outlier.
    cost_, lower_bound_, gap_ : the checked cost, a bound that no clustering is below, and 1 - bound / cost.
    penalty_ : the penalty that was used.
    scores_ : each row's least sum of distances to a cluster, over the penalty. Above 1 is an outlier.
    profiles_ : for each cluster, its size, its most central row, and the columns that set it apart.
    certificate_ : the proof, as the text of its file.
    notes_ : what the program used, rounded or assumed.
    """

    def __init__(
        self,
        n_clusters: int = 3,
        outliers: float = 0.05,
        *,
        penalty: float | None = None,
        metric: str = "euclidean",
        standardize: bool = False,
        gap: float = 0.01,
        time_limit: float | None = None,
        random_state: int | np.random.RandomState | None = None,
    ) -> None:
        self.n_clusters = n_clusters
        self.outliers = outliers
        self.penalty = penalty
        self.metric = metric
        self.standardize = standardize
        self.gap = gap
        self.time_limit = time_limit
        self.random_state = random_state

    def fit(self, X: object, y: object = None) -> "MinSumClustering":
        """Cluster the rows of X: an array or a data frame, or a square matrix for "precomputed"."""
        data, flags = self._encode(X, self.metric, fitting=True)
        with tempfile.TemporaryDirectory(prefix="minsum-") as folder:
            Path(folder, _DATA).write_bytes(data)
            output, self.notes_ = run(["solve", _DATA, "--json", "--certificate", _CERTIFICATE, *flags], folder)
            self.certificate_ = Path(folder, _CERTIFICATE).read_text(encoding="utf-8")
        result = json.loads(output)
        self._data, self._fitted_metric = data, self.metric
        self.labels_ = np.array(result["labels"], dtype=np.int64)
        self.scores_ = _scores(result["scores"])
        self.cost_, self.lower_bound_ = float(result["cost"]), float(result["lower_bound"])
        self.gap_, self.penalty_ = float(result["gap"]), float(result["penalty"])
        self.profiles_ = result["profiles"]
        for warning in result["warnings"]:
            warnings.warn(f"{warning['code']}: {warning['text']}", MinSumWarning, stacklevel=2)
        return self

    def predict(self, X: object) -> NDArray[np.int64]:
        """Give each new row the cluster to which its distances sum least, or -1 if that exceeds the penalty.

        For "precomputed", X holds the distances to the rows that were fitted.
        """
        return self._assign(X)[0]

    def outlier_scores(self, X: object) -> NDArray[np.float64]:
        """Return that least sum over the penalty, for each new row."""
        return self._assign(X)[1]

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Write the files `data` and `certificate.json`, which `minsum verify` checks."""
        check_is_fitted(self, "labels_")
        Path(folder).mkdir(parents=True, exist_ok=True)
        Path(folder, _DATA).write_bytes(self._data)
        Path(folder, _CERTIFICATE).write_text(self.certificate_, encoding="utf-8")

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = tags.input_tags.positive_only = self.metric == "precomputed"
        tags.input_tags.allow_nan = tags.input_tags.string = self.metric == "gower"
        return tags

    def _assign(self, X: object) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
        check_is_fitted(self, "labels_")
        new, flags = self._encode(X, self._fitted_metric, fitting=False)
        with tempfile.TemporaryDirectory(prefix="minsum-") as folder:
            self.save(folder)
            Path(folder, _NEW).write_bytes(new)
            result = json.loads(run(["assign", _DATA, _CERTIFICATE, _NEW, "--json", *flags], folder)[0])
        return np.array(result["labels"], dtype=np.int64), _scores(result["scores"])

    def _encode(self, X: object, metric: str, *, fitting: bool) -> tuple[bytes, list[str]]:
        """Return a file that holds X, and the flags to go with it."""
        flags = self._search_flags() if fitting else []
        if metric == "gower":
            columns = _table.mixed_columns(X)
            validate_data(self, X, reset=fitting, skip_check_array=True)
        else:
            array = validate_data(self, X, reset=fitting, dtype=[np.float64, np.float32, np.int64])
            if metric == "precomputed":
                return _table.as_json("weights" if fitting else "points", array).encode(), flags
            columns = _table.numeric_columns(array)
        names = _table.headings(getattr(self, "feature_names_in_", None), len(columns))
        flags += ["--header=yes", "--delimiter=comma", "--decimal=point", "--totals=keep", "--not-missing=all"]
        if fitting:
            # Naming every column stops the program from taking one for an identifier.
            flags += ["--format=points", f"--distance={metric}", f"--columns={_table.as_flag(names)}"]
            if categories := [name for name, column in zip(names, columns, strict=True) if column.categorical]:
                flags.append(f"--categories={_table.as_flag(categories)}")
        return _table.as_csv(names, columns).encode(), flags

    def _search_flags(self) -> list[str]:
        seed = self.random_state or 0
        if not isinstance(seed, numbers.Integral):
            seed = check_random_state(seed).randint(2**31 - 1)
        flags = [f"--k={self.n_clusters}", f"--gap={self.gap}", f"--seed={seed}"]
        flags.append(f"--outliers={self.outliers}" if self.penalty is None else f"--penalty={self.penalty}")
        if self.time_limit is not None:
            flags.append(f"--time-limit={self.time_limit}")
        if self.standardize:
            flags.append("--standardize")
        return flags


def _scores(values: list[float | None]) -> NDArray[np.float64]:
    return np.array([np.inf if value is None else value for value in values], dtype=np.float64)
