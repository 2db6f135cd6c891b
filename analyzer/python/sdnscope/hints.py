"""The types of the commands' arguments."""

import datetime
import os
from typing import TYPE_CHECKING, Any, Hashable, Iterable, Mapping, NoReturn, SupportsFloat, Union

import numpy
import pandas

if TYPE_CHECKING:
    import networkx

File = Union[str, "os.PathLike[str]"]
Table = Union[File, pandas.DataFrame]
Matrix = Union[Table, "numpy.ndarray[Any, Any]"]
Topology = Union[Matrix, "networkx.Graph"]
Placements = Union[Table, Iterable[object]]

Node = Hashable
Nodes = Union[Node, Iterable[Node]]
Links = Union[str, Iterable[object]]

Whole = Union[int, "numpy.integer[Any]", str]
Number = Union[SupportsFloat, str]  # text may have a unit, as in "10Gbps"
Time = Union[Number, datetime.timedelta, numpy.timedelta64]
Counts = Union[Whole, range]
Values = Union[Number, Iterable[Number]]
Limits = Union[str, Iterable[str], Mapping[str, Time]]

# No value has this type, so a type checker finds a misspelt keyword.
Unknown = NoReturn
