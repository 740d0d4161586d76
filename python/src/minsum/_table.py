"""Writes arrays and data frames as files that declare their types."""

import numbers
import re
from collections.abc import Collection, Iterable, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

MASS = "minsum_mass"


def is_frame(data: object) -> bool:
    return hasattr(data, "columns") and hasattr(data, "dtypes")


def index_of(data: object) -> list[str] | None:
    """Return the names of a pandas frame's rows, unless they are just their places."""
    if not hasattr(data, "iloc") or not hasattr(data, "index") or list(data.index) == list(range(len(data.index))):
        return None
    return [row_name(label) for label in data.index]


def row_name(label: object) -> str:
    return " ".join(map(_spell, label)) if isinstance(label, tuple) else _spell(label)


def numeric_columns(array: NDArray[np.generic]) -> list[pa.Array]:
    return [pa.array(column) for column in np.asfortranarray(array).T]


def typed_columns(data: object) -> list[pa.Array]:
    """Split a table of numbers, words and gaps. A data frame's own types decide which is which."""
    if hasattr(data, "iloc") and hasattr(data, "shape"):
        return [_typed(data.iloc[:, place]) for place in range(data.shape[1])]
    if hasattr(data, "to_arrow"):
        return [column.combine_chunks() for column in data.to_arrow().columns]
    array = data if isinstance(data, np.ndarray) else np.asarray(data, dtype=object)
    if array.ndim != 2:
        raise ValueError(f"Expected a 2D array, but got one of {array.ndim} dimensions")
    return [_typed(column) for column in array.T]


def _typed(values: NDArray[np.generic]) -> pa.Array:
    if values.dtype != object:
        column = pa.array(values, from_pandas=True)
        return column.combine_chunks() if isinstance(column, pa.ChunkedArray) else column
    cells = [None if _is_gap(value) else value for value in values]
    if len({isinstance(cell, str) for cell in cells if cell is not None}) > 1:
        cells = [None if cell is None else _spell(cell) for cell in cells]
    return pa.array(cells)


def _is_gap(value: object) -> bool:
    same = value == value  # neither True nor False for pandas' NA
    return value is None or not (isinstance(same, (bool, np.bool_)) and same)


def _spell(value: object) -> str:
    """Write a category or a name, so that 2 and 2.0 are the same."""
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral) and float(value).is_integer():
        return str(int(float(value)))
    return str(value).strip() or "(blank)"


def is_category(column: pa.Array) -> bool:
    return bool(pa.types.is_dictionary(column.type))


def is_text(column: pa.Array) -> bool:
    return bool(column.type in (pa.string(), pa.large_string(), pa.string_view()))


def as_category(column: pa.Array) -> pa.Array:
    """Spell each value as a word. An ordered category keeps its order."""
    ordered = is_category(column) and column.type.ordered
    words = [None if _is_gap(value) else _spell(value) for value in column.to_pylist()]
    listed = map(_spell, column.dictionary.to_pylist()) if ordered else filter(None, words)
    codes = {word: code for code, word in enumerate(dict.fromkeys(listed))}
    indices = pa.array([None if word is None else codes[word] for word in words], pa.int32())
    return pa.DictionaryArray.from_arrays(indices, pa.array(list(codes), pa.string()), ordered=ordered)


def refuse_numbers_as_text(name: str, column: pa.Array) -> None:
    cells = [cell for cell in column.to_pylist() if cell]
    fractions = [cell for cell in cells if re.fullmatch(r"[-+]?\d*\.\d+([eE][-+]?\d+)?", cell.strip())]
    if 2 * len(fractions) > len(cells):
        raise ValueError(
            f"column {name!r} holds numbers as text, such as {fractions[0]!r}: "
            "convert it to numbers, or give it the type 'category'"
        )


def headings(names: Collection[object] | None, count: int) -> list[str]:
    """Keep the user's names, unless two are the same or one could pass for a column's number."""
    texts = [] if names is None else [str(name) for name in names]
    distinct = {text.strip().lower() for text in texts} - {"", MASS}
    if len(distinct) == count and not any(re.fullmatch(r"\d+(-\d+)?", text) for text in distinct):
        return texts
    return [f"x{place}" for place in range(count)]


def as_parquet(
    names: Sequence[str], columns: Sequence[pa.Array], index: list[str] | None, masses: NDArray[np.float64] | None
) -> bytes:
    table, metadata = {}, None
    if index is not None:  # as pandas saves one
        table["__index_level_0__"] = pa.array(index)
        metadata = {"pandas": '{"index_columns": ["__index_level_0__"], "columns": []}'}
    table |= zip(names, columns, strict=True)
    if masses is not None:
        table[MASS] = pa.array(masses)
    sink = pa.BufferOutputStream()
    pq.write_table(pa.table(table, metadata=metadata), sink, write_statistics=False)
    return bytes(sink.getvalue())


def as_json(key: str, array: NDArray[np.generic], masses: NDArray[np.float64] | None) -> bytes:
    # NumPy writes the shortest digits that give the same float, of 32 bits too.
    def listed(values: Iterable[str]) -> str:
        return "[" + ",".join(values) + "]"

    text = f'"{key}": ' + listed(listed(row.astype(str)) + "\n" for row in array)
    if masses is not None:
        text += ', "masses": ' + listed(masses.astype(str))
    return ("{" + text + "}\n").encode()
