"""Writes arrays and data frames as files that the program cannot misread."""

import csv
import io
import numbers
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Column:
    cells: list[str]
    categorical: bool = False


def numeric_columns(array: NDArray[np.generic]) -> list[Column]:
    # NumPy writes the shortest digits that give the same float, of 32 bits too.
    return [Column(column.astype(str).tolist()) for column in array.T]


def mixed_columns(data: object) -> list[Column]:
    """Split a table of numbers, categories and gaps. A data frame's own types decide which is which."""
    if hasattr(data, "iloc") and hasattr(data, "dtypes"):
        columns = []
        for place, dtype in enumerate(data.dtypes):
            series = data.iloc[:, place]
            if dtype.kind in "mM":
                start = np.datetime64(0, "s") if dtype.kind == "M" else np.timedelta64(0, "s")
                series = (series.dt.tz_convert(None) if hasattr(dtype, "tz") else series) - start
                series = series.dt.total_seconds()
            values = series.to_numpy() if isinstance(series.dtype, np.dtype) else series.astype(object).to_numpy()
            columns.append(_mixed_column(series.name, values, categorical=dtype.name == "category"))
        return columns
    array = data if isinstance(data, np.ndarray) else np.asarray(data, dtype=object)
    if array.ndim != 2:
        raise ValueError(f"Expected a 2D array, but got one of {array.ndim} dimensions")
    return [_mixed_column(place, column, categorical=False) for place, column in enumerate(array.T)]


def _mixed_column(name: object, values: Iterable[object], *, categorical: bool) -> Column:
    cells, worded = [], categorical
    for value in values:
        same = value == value  # neither True nor False for pandas' NA
        gap = value is None or not (isinstance(same, (bool, np.bool_)) and same)
        worded = worded or not (gap or (isinstance(value, numbers.Number) and not isinstance(value, bool)))
        cells.append("" if gap else str(value).strip() or "(blank)")
    fractions = [cell for cell in cells if re.fullmatch(r"[-+]?\d*\.\d+([eE][-+]?\d+)?", cell)]
    if worded and not categorical and 2 * len(fractions) > sum(map(bool, cells)):
        raise ValueError(
            f"column {name!r} holds numbers as text, such as {fractions[0]!r}: "
            "convert it with pandas.to_numeric, or give it the type 'category'"
        )
    return Column(cells, worded)


def headings(names: Sequence[str] | None, count: int) -> list[str]:
    """Keep the user's names, unless one could pass for a number, a gap or another."""
    plain = re.compile(r"(?!(na|n/a|nan|null|none|nil|missing|inf|infinity|minsum_row)$)[^\W\d]([^\n\r\\]*\S)?", re.I)
    if names is not None and all(plain.fullmatch(name) for name in names) and len(set(names)) == count:
        return list(names)
    return [f"x{place}" for place in range(count)]


def as_csv(names: Sequence[str], columns: Sequence[Column]) -> str:
    # With a number first, no row can look like a title, a total or a blank line.
    rows = enumerate(zip(*(column.cells for column in columns), strict=True), 1)
    return _lines([["minsum_row", *names], *([str(number), *row] for number, row in rows)])


def as_flag(names: Iterable[str]) -> str:
    return _lines([list(names)]).rstrip("\n")


def as_json(key: str, array: NDArray[np.generic]) -> str:
    return '{"' + key + '": [\n' + ",\n".join("[" + ",".join(row.astype(str)) + "]" for row in array) + "]}\n"


def _lines(rows: Iterable[Sequence[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()
