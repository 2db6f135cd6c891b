"""Writes a NetworkX graph as node-link JSON. NetworkX itself is not imported."""

import json
import numbers
import re
import sys
from pathlib import Path
from typing import Any, Dict, List, Mapping

import numpy

from .names import DURATIONS, distinct_names, is_missing, name_of, text_of

# A node's key is its name, whatever these attributes say.
NAMING_ATTRIBUTES = {"id", "label", "name"}
REVERSE_ATTRIBUTE = re.compile(r"(?=.*(cost|metric|bandwidth|bw|capacity|load|speed|rate))"
                               r"(rcost|.*reverse|(.*[^a-z])?(rev|back|backward|bwd|ba)([^a-z]|$))",
                               re.IGNORECASE)


def is_graph(value: object) -> bool:
    networkx = sys.modules.get("networkx")
    return networkx is not None and isinstance(value, networkx.Graph)


def plain(value: Any) -> object:
    """For what JSON has no form, such as NumPy's numbers and arrays."""
    if is_missing(value):
        return None
    # For these, tolist() would give a count of nanoseconds.
    if isinstance(value, (*DURATIONS, numpy.datetime64)):
        return text_of(value)
    if isinstance(value, numpy.ndarray) and value.dtype.kind in "mM":
        return list(numpy.asarray(value)) if value.ndim else value[()]
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, numbers.Real):
        return float(value)
    if isinstance(value, Mapping):
        return dict(value)
    return str(value)


def attributes(data: Mapping[object, object]) -> Dict[str, object]:
    return {str(key): value for key, value in data.items()}


def doubts_about(graph: Any) -> List[str]:
    """An undirected graph forgets which end of a link was named first."""
    if graph.is_directed():
        return []
    keys = {str(key) for _, _, data in graph.edges(data=True) for key in data}
    return [f"an undirected graph does not keep the order of a link's ends, so '{key}' may be "
            "read for the wrong direction; pass a DiGraph"
            for key in sorted(keys) if REVERSE_ATTRIBUTE.match(key)]


def write_graph(graph: Any, path: Path) -> None:
    # Ids are text, so that the ends of links cannot be taken for positions.
    nodes: List[Dict[str, object]] = []
    for name, (_, data) in zip(distinct_names(graph), graph.nodes(data=True)):
        kept = {key: value for key, value in attributes(data).items()
                if key.lower() not in NAMING_ATTRIBUTES}
        nodes.append(dict(kept, id=name))
    links = [dict(attributes(data), source=name_of(source), target=name_of(target))
             for source, target, data in graph.edges(data=True)]
    document = {"directed": graph.is_directed(), "multigraph": graph.is_multigraph(),
                "graph": attributes(graph.graph), "nodes": nodes, "links": links}
    path.write_text(json.dumps(document, default=plain, skipkeys=True, ensure_ascii=False),
                    encoding="utf-8")
