"""Turns the names in a result back into the network's own keys."""

import re
from typing import Dict, Iterable, List, Mapping, Optional

import pandas

from .errors import UsageError
from .names import name_of

NODE_COLUMNS = {"best_controller", "best_mean_site", "best_worst_site", "busiest_source",
                "busiest_target", "center", "controller", "destination", "evaluated_leader", "leader",
                "new_controller", "node", "old_controller", "peer", "site", "source", "subscriber",
                "switch", "target", "worst_controller"}
LIST_COLUMNS = {"controllers", "detour", "path", "waypoints"}


def keys_by_name(nodes: Iterable[object]) -> Dict[str, object]:
    keys: Dict[str, object] = {}
    for node in nodes:
        keys.setdefault(name_of(node), node)
    return keys


def shared_keys(networks: Iterable[Optional[Iterable[object]]]) -> Dict[str, object]:
    """The keys of all the networks of a run, where None stands for a network that has only names."""
    keys: Dict[str, object] = {}
    for nodes in networks:
        if nodes is None:
            raise UsageError("node_keys=True needs each network as a graph, a DataFrame or a NumPy "
                             "matrix; the nodes of a file have only names")
        for name, node in keys_by_name(nodes).items():
            if keys.setdefault(name, node) != node:
                raise UsageError(f"node_keys=True cannot tell {keys[name]!r} of one network from "
                                 f"{node!r} of another; rename one")
    return keys


def split_list(text: str) -> List[str]:
    """Undoes words.list_word: a bar is part of a name after an odd number of backslashes."""
    names = [""]
    pieces = re.split(r"(\\*)\|", text)
    for piece, backslashes in zip(pieces[::2], pieces[1::2]):
        names[-1] += piece + backslashes[:len(backslashes) // 2]
        if len(backslashes) % 2:
            names[-1] += "|"
        else:
            names.append("")
    names[-1] += pieces[-1]
    return names


def holds_nodes(table: str, column: str) -> bool:
    return column in NODE_COLUMNS or column in LIST_COLUMNS or (table, column) == ("nodes", "name")


def keyed_cell(text: Optional[str], is_list: bool, keys: Mapping[str, object]) -> object:
    """Text that names no node, such as a row's heading, stays as it is."""
    if text is None:
        return None
    if not is_list and text in keys:
        return keys[text]
    names = split_list(text) if text else []
    if all(name in keys for name in names) and (names or is_list):
        return tuple(keys[name] for name in names)
    return text


def keyed_column(column: str, cells: List[Optional[str]], keys: Mapping[str, object]) -> pandas.Series:
    keyed = {text: keyed_cell(text, column in LIST_COLUMNS, keys) for text in set(cells)}
    return pandas.Series([keyed[text] for text in cells], dtype=object)
