"""Turns the user's data into the files and flags of a command."""

import csv
import io
import operator
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import SupportsIndex, cast

import numpy as np
import pyarrow as pa
from numpy.typing import ArrayLike, NDArray
from sklearn.base import BaseEstimator
from sklearn.utils import check_array
from sklearn.utils.validation import validate_data

from . import _table

DATA, RULES = "data", "rules.csv"

Rules = Iterable[Sequence[object]]


@dataclass
class Reader:
    """Writes data for one metric. It remembers what it was fitted on, to write new rows alike."""

    metric: str
    names: list[str] = field(default_factory=list)
    categories: set[int] = field(default_factory=set)
    # Whether the program gives each column its role, as it does for a file.
    chooses: bool = False

    def fit(
        self, owner: BaseEstimator, X: object, sample_weight: ArrayLike | None, rules: Rules | None
    ) -> tuple[dict[str, bytes], list[str]]:
        """Return the files that hold the problem, and the flags that go with them."""
        self.chooses = self.metric == "auto" and _table.is_frame(X)
        index = None if self.metric == "precomputed" else _table.index_of(X)
        flags: list[str]
        if self.metric == "precomputed":
            array = _numbers(owner, X, reset=True)
            files, flags = {DATA: _table.as_json("weights", array, _masses(sample_weight, len(array)))}, []
            if np.less(array, 0).any() and not getattr(owner, "signed", False):
                raise ValueError("Negative values in data passed as distances; signed=True allows them")
        else:
            files, flags = self._fit_points(owner, X, sample_weight, index)
        if lines := _rule_lines(rules or [], _table.index_of(X), by_name=index is not None):
            files[RULES], flags = lines, [*flags, f"--rules={RULES}"]
        return files, flags

    def _fit_points(
        self, owner: BaseEstimator, X: object, sample_weight: ArrayLike | None, index: list[str] | None
    ) -> tuple[dict[str, bytes], list[str]]:
        columns = self._columns(owner, X, reset=True)
        self.names = _table.headings(getattr(X, "columns", None), len(columns))
        self.categories = {place for place, column in enumerate(columns) if _table.is_category(column)}
        for place, column in enumerate(columns):
            if _table.is_text(column):
                _table.refuse_numbers_as_text(self.names[place], column)
                if not self.chooses:
                    self.categories.add(place)
        masses = _masses(sample_weight, len(columns[0]))
        flags = ["--format=points", *self.flags()]
        if masses is not None:
            flags.append(f"--weight-column={_table.MASS}")
        if not self.chooses:
            # Listing every column stops the program from taking one for an identifier.
            distance = "euclidean" if self.metric == "auto" else self.metric
            first = 1 if index is None else 2  # an index is the first column
            listed = f"{first}-{first + len(columns) - 1}" if len(columns) > 1 else first
            flags += [f"--distance={distance}", f"--columns={listed}"]
        return {DATA: self._parquet(columns, index, masses)}, flags

    def new_rows(self, owner: BaseEstimator, X: object) -> bytes:
        if self.metric == "precomputed":
            return _table.as_json("points", _numbers(owner, X, reset=False), None)
        return self._parquet(self._columns(owner, X, reset=False), _table.index_of(X), None)

    def flags(self) -> list[str]:
        """In memory, no row is a total and only a missing value is a gap."""
        return [] if self.metric == "precomputed" else ["--totals=keep", "--not-missing=all"]

    def _columns(self, owner: BaseEstimator, X: object, *, reset: bool) -> list[pa.Array]:
        if not self.chooses and self.metric != "gower":
            return _table.numeric_columns(_numbers(owner, X, reset=reset))
        columns = _table.typed_columns(X)
        validate_data(owner, X, reset=reset, skip_check_array=True)
        if not columns or not len(columns[0]):
            raise ValueError("the data needs at least one row and one column")
        return columns

    def _parquet(self, columns: list[pa.Array], index: list[str] | None, masses: NDArray[np.float64] | None) -> bytes:
        spelt = [_table.as_category(c) if place in self.categories else c for place, c in enumerate(columns)]
        return _table.as_parquet(self.names, spelt, index, masses)


def _numbers(owner: BaseEstimator, X: object, *, reset: bool) -> NDArray[np.generic]:
    return np.asarray(validate_data(owner, X, reset=reset, dtype=[np.float64, np.float32, np.int64]))


def _masses(sample_weight: ArrayLike | None, rows: int) -> NDArray[np.float64] | None:
    if sample_weight is None:
        return None
    masses = np.asarray(check_array(sample_weight, ensure_2d=False, input_name="sample_weight"))
    if masses.shape != (rows,):
        raise ValueError(f"sample_weight has the shape {masses.shape}, but there are {rows} rows")
    if not masses.any():
        raise ValueError("sample_weight is zero for every row, but needs at least one non-zero weight")
    return masses.astype(str).astype(np.float64)  # 0.1 of 32 bits stays 0.1


def _rule_lines(rules: Rules, index: list[str] | None, *, by_name: bool) -> bytes:
    places = {name: place for place, name in enumerate(index or [])}

    def word(row: object) -> str:
        if index is None:
            return str(operator.index(cast(SupportsIndex, row)) + 1)
        if (name := _table.row_name(row)) not in places:
            raise ValueError(f"a rule names {row!r}, which is not in the index")
        return name if by_name else str(places[name] + 1)

    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows([kind, *map(word, rows)] for kind, *rows in rules)
    return text.getvalue().encode()
