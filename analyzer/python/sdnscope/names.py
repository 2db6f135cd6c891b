"""Python's values as the text that the program reads."""

import datetime
import numbers
import unicodedata
from typing import Any, Dict, Iterable, List

import numpy
import pandas

from .errors import InputError

DURATIONS = (numpy.timedelta64, datetime.timedelta)  # pandas.Timedelta is one of the latter
NO_FIXED_LENGTH = ("generic", "Y", "M")
# NumPy cannot divide its finest units by milliseconds.
MS_IN = {"W": 6048e5, "D": 864e5, "h": 36e5, "m": 6e4, "s": 1e3, "ms": 1.0}
IN_MS = {"us": 1e3, "ns": 1e6, "ps": 1e9, "fs": 1e12, "as": 1e15}


def is_missing(value: object) -> bool:
    return pandas.api.types.is_scalar(value) and bool(pandas.isna(value))


def milliseconds(duration: Any) -> float:
    if isinstance(duration, pandas.Timedelta):
        duration = duration.to_timedelta64()
    if isinstance(duration, datetime.timedelta):
        return duration / datetime.timedelta(milliseconds=1)
    unit, step = numpy.datetime_data(duration.dtype)
    if unit in NO_FIXED_LENGTH:
        raise InputError(f"{duration!r} is no fixed time; give it a unit such as 'ms'")
    count: int = int(duration.astype("int64")) * step
    return count * MS_IN[unit] if unit in MS_IN else count / IN_MS[unit]


def text_of(value: object) -> str:
    """7.0 is "7": pandas makes floats of integers, and to Python they are one node."""
    if isinstance(value, DURATIONS) and not is_missing(value):
        return f"{milliseconds(value)!r}ms"
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
        text = repr(float(value))
        return text[:-2] if text.endswith(".0") else text
    return str(value)


def name_of(node: object) -> str:
    """The name that the program gives the node."""
    return unicodedata.normalize("NFC", text_of(node)).strip()


def distinct_names(nodes: Iterable[object]) -> List[str]:
    """Refuses nodes that the program would merge, such as 1 and "1"."""
    owners: Dict[str, object] = {}
    for node in nodes:
        name = name_of(node)
        if not name:
            raise InputError(f"the node {node!r} has an empty name; rename it")
        if owners.setdefault(name, node) != node:
            raise InputError(f"the nodes {owners[name]!r} and {node!r} would both be named "
                             f"{name!r}; rename one")
    return list(owners)
