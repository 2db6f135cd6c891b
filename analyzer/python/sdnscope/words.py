"""Turns keywords into the program's options, by the program's own option table."""

import difflib
import os
import re
from pathlib import Path
from typing import Any, Container, Iterable, List, Mapping

import pandas
from pandas.api.types import is_bool

from . import frames
from .errors import UsageError
from .messages import keyword_of
from .names import is_missing, text_of
from .program import Option

LINK_VALUE = "A,B"
# The options that take a row for each node, with the column that names it.
NODE_TABLES = {"nodes": "name", "masters": "switch"}


def path_word(path: "os.PathLike[str]") -> str:
    """With ./ in front, a missing file is not taken for a bundled or a stored network."""
    return os.path.join(os.curdir, path)


def option_name(command: str, keyword: str, known: Mapping[str, Option]) -> str:
    name = keyword.rstrip("_").replace("_", "-")
    if name in known:
        return name
    nearest = difflib.get_close_matches(name, known, n=1)
    advice = f"help(sdnscope.{keyword_of(command)}) lists them"
    if nearest:
        advice = f"did you mean {keyword_of(nearest[0])}?"
    raise UsageError(f"{command} has no option {keyword}; {advice}")


def is_single(value: object, nodes: Container[object]) -> bool:
    """A tuple is several values, unless it is a node of the graph, as in a grid."""
    if isinstance(value, tuple):
        return value in nodes
    return isinstance(value, str) or not isinstance(value, Iterable)


def is_link(value: object, nodes: Container[object]) -> bool:
    return isinstance(value, tuple) and len(value) == 2 and all(is_single(end, nodes) for end in value)


def list_word(nodes: Iterable[object]) -> str:
    """A list with bars, escaped as in the program's tables."""
    names = [re.sub(r"(\\*)\|", r"\1\1\\|", text_of(node)) for node in nodes]
    return "|".join([re.sub(r"(\\+)$", r"\1\1", name) for name in names[:-1]] + names[-1:])


def placement_cell(cell: Any, nodes: Container[object]) -> object:
    """An empty list would become a blank row, which the program skips."""
    if is_single(cell, nodes):
        return cell
    sites = list(cell)
    if not sites:
        raise UsageError("placements holds a placement that names no controllers; leave it out")
    for site in sites:
        if not is_single(site, nodes):
            raise UsageError(f"placements names {site!r}, which is no node; a placement is a list of nodes, "
                             "and a label takes one placement")
    return list_word(sites)


def placements_frame(value: Any, nodes: Container[object]) -> pandas.DataFrame:
    """From a DataFrame, from placements by label, or from a list of rows or of placements."""
    if isinstance(value, pandas.DataFrame):
        frame = frames.as_list(value)
        if frames.only_counts(frame.columns):  # a site in each cell, as DataFrame(placements) has them
            sites = [[cell for cell in row if not is_missing(cell)]
                     for row in frame.itertuples(index=False, name=None)]
            frame = pandas.DataFrame({"controllers": sites})
    elif isinstance(value, Mapping) and "controllers" in value:
        raise UsageError("placements takes a list of such rows, or a DataFrame of such columns")
    elif isinstance(value, Mapping):
        frame = pandas.DataFrame({"label": list(value), "controllers": list(value.values())})
    else:
        rows = list(value)
        if any(is_single(row, nodes) and "|" not in str(row) for row in rows):
            raise UsageError("placements takes a list of placements; write one as [[A, B]]")
        frame = pandas.DataFrame([row if isinstance(row, Mapping) else {"controllers": row}
                                  for row in rows])
    return frame.apply(lambda column: column.map(lambda cell: placement_cell(cell, nodes)))


def item_word(name: str, option: Option, item: Any, nodes: Container[object]) -> str:
    if isinstance(item, os.PathLike):
        return ("@" if option.repeats else "") + path_word(item)
    if option.value == LINK_VALUE and not is_single(item, nodes) and is_link(tuple(item), nodes):
        return list_word(item)
    if item is None or is_bool(item) or not is_single(item, nodes):
        raise UsageError(f"{keyword_of(name)} takes {option.value}, not {item!r}")
    return text_of(item)


def frame_word(name: str, frame: pandas.DataFrame, folder: Path) -> str:
    path = folder / f"{name}.csv"
    if name == "flows":
        frames.write_pairs(frame, path)
    elif name == "placements":
        frames.write_rows(frame, path)
    elif name in NODE_TABLES:
        frames.write_rows(frames.by_node(frame, NODE_TABLES[name]), path)
    else:
        raise UsageError(f"{keyword_of(name)} takes no DataFrame; give it one column")
    return str(path)


def value_words(name: str, option: Option, value: Any, nodes: Container[object]) -> List[str]:
    if isinstance(value, range) and name == "k" and value.step == 1 and value:
        return [f"{value[0]}..{value[-1]}"]
    if isinstance(value, Mapping) and "=" in option.value:
        items = [f"{key}={text_of(limit)}" for key, limit in value.items()]
    elif is_single(value, nodes) or (option.value == LINK_VALUE and is_link(value, nodes)):
        items = [value]
    else:
        items = list(value)
    if not items:
        raise UsageError(f"{keyword_of(name)} is empty; give None to leave it out")
    words = [item_word(name, option, item, nodes) for item in items]
    return words if option.repeats else [",".join(words)]


def option_words(name: str, option: Option, value: object, nodes: Container[object],
                 folder: Path) -> List[str]:
    dashed = ("-" if len(name) == 1 else "--") + name
    if option.flag:
        if not is_bool(value):
            raise UsageError(f"{keyword_of(name)} takes True or False, not {value!r}")
        return [dashed] if value else []
    if name == "placements" and not is_single(value, ()):
        value = placements_frame(value, nodes)
    if isinstance(value, pandas.DataFrame):
        return [f"{dashed}={frame_word(name, value, folder)}"]
    # After =, a value may start with a dash.
    return [f"{dashed}={word}" for word in value_words(name, option, value, nodes)]
