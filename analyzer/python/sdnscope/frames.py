"""Writes a DataFrame as CSV, and checks that the program found the same nodes in it."""

import csv
import itertools
import re
from pathlib import Path
from typing import Any, List, Optional, Set

import numpy
import pandas
from pandas.api.types import is_bool, is_integer_dtype, is_numeric_dtype, is_timedelta64_dtype

from .errors import InputError
from .names import distinct_names, is_missing, name_of, text_of

UNNAMED_EDGE_COLUMNS = ["source", "target", "weight"]
# These node columns may hold small integers, and yet never say which node a row is for.
NODE_ATTRIBUTE = re.compile(r"weight|^lat|^lon|^lng|^[xy]$|role|candidate|requests|capacity|cost|"
                            r"load|entries|domain|_port|dpid", re.IGNORECASE)


def is_amount(kind: object) -> bool:
    return bool(is_numeric_dtype(kind) or is_timedelta64_dtype(kind))


def names_in(labels: pandas.Index) -> Set[str]:
    return {name_of(label) for label in labels if not is_missing(label)}


def only_counts(labels: pandas.Index) -> bool:
    """Whether these are the labels that pandas gives where none were chosen."""
    return labels.name is None and list(labels) == list(range(len(labels)))


def has_empty_diagonal(frame: pandas.DataFrame) -> bool:
    diagonal = (frame.iat[at, at] for at in range(len(frame)))
    return all(is_missing(cell) or cell in (0, pandas.Timedelta(0)) for cell in diagonal)


def as_matrix(frame: pandas.DataFrame) -> Optional[pandas.DataFrame]:
    """The frame with names on both sides if it is a matrix, or None if it is a list."""
    if frame.empty or frame.index.nlevels > 1 or frame.columns.nlevels > 1:
        return None
    is_square = len(frame) == len(frame.columns)
    has_numbers_only = is_square and all(is_amount(column.dropna().infer_objects().dtype)
                                         or column.isna().all() for _, column in frame.items())
    if only_counts(frame.columns) and frame.index.name is None and is_integer_dtype(frame.index):
        if not is_square or not has_numbers_only:
            return None
        if len(frame) <= len(UNNAMED_EDGE_COLUMNS) and not has_empty_diagonal(frame):
            raise InputError("this DataFrame could be a matrix or a list; name its columns, as "
                             "source, target and length_km or after its nodes")
        return frame
    if only_counts(frame.columns) and is_square and has_numbers_only and has_empty_diagonal(frame):
        if not is_integer_dtype(frame.index):
            return frame.set_axis(frame.index, axis=1)
    if only_counts(frame.index) and len(frame) == len(frame.columns) - 1:
        if names_in(frame.iloc[:, 0]) == names_in(frame.columns[1:]):
            return frame.set_index(frame.columns[0])
    if names_in(frame.index) & names_in(frame.columns):
        return frame
    if is_square and has_numbers_only and only_counts(frame.index) and has_empty_diagonal(frame):
        cells = numpy.where(frame.isna(), 0, frame.astype(object))
        if cells.tolist() == cells.T.tolist():
            return frame.set_axis(frame.columns, axis=0)
    return None


def from_array(array: Any, labels: Optional[List[object]] = None) -> pandas.DataFrame:
    """A NumPy matrix. Its nodes are 0, 1, 2 and so on, unless `labels` names them."""
    if array.ndim != 2 or array.shape[0] != array.shape[1]:
        raise InputError(f"a NumPy array must be a square matrix, and this one's shape is {array.shape}; "
                         "pass a list of links as a DataFrame with named columns")
    if labels is not None and len(labels) != len(array):
        raise InputError(f"the matrix has {len(array)} rows, but the network has {len(labels)} nodes")
    cells = numpy.asarray(array)
    if cells.dtype.kind == "m":  # pandas would round these to nanoseconds, and guess a missing unit
        cells = numpy.array([[cell_text(cell) for cell in row] for row in cells], dtype=object)
    # With a name, even an empty one, the index is never taken for mere row numbers.
    index = pandas.Index(labels or range(len(array)), name="", tupleize_cols=False)
    frame = pandas.DataFrame(cells, index=index, columns=index)
    if isinstance(array, numpy.ma.MaskedArray):
        return frame.mask(numpy.broadcast_to(array.mask, array.shape))
    return frame


def as_list(frame: pandas.DataFrame) -> pandas.DataFrame:
    """The frame with all that it says in columns. An unnamed index of integers says nothing."""
    if frame.columns.nlevels > 1:
        raise InputError("this DataFrame has several levels of columns; keep one")
    index = frame.index
    if index.nlevels == 2 and not any(index.names):
        return frame.rename_axis(UNNAMED_EDGE_COLUMNS[:2]).reset_index()
    if any(index.names):
        return frame.reset_index(drop=set(index.names) <= set(frame.columns))
    return frame


def as_links(frame: pandas.DataFrame) -> pandas.DataFrame:
    frame = as_list(frame)
    if not only_counts(frame.columns):
        return frame
    if len(frame.columns) > len(UNNAMED_EDGE_COLUMNS):
        raise InputError("name this DataFrame's columns, such as source, target and length_km")
    return frame.set_axis(UNNAMED_EDGE_COLUMNS[:len(frame.columns)], axis=1)


def cell_text(value: object) -> str:
    if is_missing(value):
        return ""
    return str(int(bool(value))) if is_bool(value) else text_of(value)


def write_rows(frame: pandas.DataFrame, path: Path, corner: Optional[str] = None) -> None:
    """With a corner cell, the index is written too."""
    header: List[object] = list(frame.columns)
    if corner is not None:
        header.insert(0, corner)
    rows = itertools.chain([header], frame.itertuples(index=corner is not None, name=None))
    with path.open("w", encoding="utf-8", newline="") as file:
        # Quotes keep a name such as #1 from starting a comment.
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows(map(cell_text, row) for row in rows)


def write_pairs(frame: pandas.DataFrame, path: Path) -> bool:
    """Writes links or flows, and says whether they are a matrix."""
    matrix = as_matrix(frame)
    if matrix is None:
        write_rows(as_links(frame), path)
        return False
    write_rows(matrix, path, corner=str(matrix.index.name or matrix.columns.name or ""))
    return True


def names_nodes(column: pandas.Series, nodes: Set[str]) -> bool:
    if NODE_ATTRIBUTE.search(str(column.name)):
        return False
    return 2 * len(names_in(column) & nodes) > min(len(column), len(nodes))


def by_node(frame: pandas.DataFrame, key: str, nodes: Optional[Set[str]] = None) -> pandas.DataFrame:
    """A table with a row for each node. Its index becomes the column `key` if no column names them.

    An index of integers may be mere row numbers. The network's `nodes`, where known, settle that.
    """
    frame = as_list(frame)
    if {key, "id", "node", "label"} & {str(column).lower() for column in frame.columns}:
        return frame
    has_text = not all(is_numeric_dtype(kind) for kind in frame.dtypes)
    if is_integer_dtype(frame.index) and (has_text or isinstance(frame.index, pandas.RangeIndex)):
        index_fits = nodes and names_in(frame.index) & nodes
        if not nodes or not index_fits or any(names_nodes(column, nodes) for _, column in frame.items()):
            return frame
    return frame.rename_axis(key).reset_index()


def checked_nodes(frame: pandas.DataFrame, found: Set[str]) -> List[object]:
    """The frame's nodes. Readers forgive a spreadsheet's totals, but a DataFrame means each name."""
    matrix = as_matrix(frame)
    if matrix is not None:
        nodes = [*matrix.index, *matrix.columns]
        meant = set(distinct_names(map(text_of, nodes)))
    else:
        nodes = ends_of(as_links(frame), found)
        meant = set(distinct_names(nodes))
    if meant != found:
        odd = ", ".join(map(repr, sorted(meant ^ found)[:5]))
        raise InputError(f"this DataFrame would be read with other nodes than it has ({odd}); "
                         "remove any totals, rename those nodes, or pass a NetworkX graph")
    return nodes


def ends_of(links: pandas.DataFrame, found: Set[str]) -> List[object]:
    """The nodes in the columns that hold the ends, which are those that best match what was found."""
    columns = [links.iloc[:, at] for at in range(len(links.columns))]
    names = [names_in(column.unique()) for column in columns]
    choices = [*itertools.combinations(range(len(columns)), 2), *((at,) for at in range(len(columns)))]
    ends = min(choices, key=lambda choice: len(found ^ set().union(*(names[at] for at in choice))))
    is_link = links.notna().sum(axis=1) > 1
    meant: List[object] = []
    for at in ends:
        lacking = columns[at].isna() & is_link
        if len(ends) == 2 and lacking.any():
            raise InputError(f"row {lacking.idxmax()!r} has no {links.columns[at]}; if a node is "
                             "named NA, read the file with keep_default_na=False")
        meant.extend(columns[at].dropna().unique().tolist())
    return meant
