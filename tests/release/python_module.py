"""Watches the checkout's Python module from outside, as observe.py watches the program."""

import inspect
import os
import sys
import warnings
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Dict, Iterator, List
from unittest import mock

import networkx
import pandas

from observe import HERE, STORE_READERS, Bench

sys.path.insert(0, str(HERE.parents[1] / "analyzer" / "python"))
import sdnscope

UNKNOWN_KEYWORD = "never_a_keyword"

Description = Dict[str, Any]


def parameters_of(function: Any) -> List[str]:
    return [str(parameter.replace(annotation=parameter.empty))
            for parameter in inspect.signature(function).parameters.values()]


def lineage(kind: type) -> List[str]:
    """The names by which `isinstance` and `except` can know the class."""
    return [base.__name__ for base in kind.__mro__
            if base.__module__.split(".")[0] in ("sdnscope", "builtins") or base is pandas.DataFrame]


def public_names() -> Dict[str, Description]:
    found: Dict[str, Description] = {}
    for name in [*sdnscope.__all__, "list"]:
        value = getattr(sdnscope, name)
        found[name] = {}
        if inspect.isfunction(value):
            found[name]["parameters"] = parameters_of(value)
        elif inspect.isclass(value):
            found[name]["is"] = lineage(value)
    return found


def column_types(frame: pandas.DataFrame) -> str:
    return ", ".join(f"{column} {kind}" for column, kind in frame.dtypes.items())


def describe(value: object) -> Description:
    found: Description = {"is": lineage(type(value))}
    if isinstance(value, sdnscope.Result):
        found["columns"] = column_types(value)
        found["tables"] = {name: {"columns": column_types(table)} for name, table in value.tables.items()}
        found["notes"] = {"is": lineage(type(value.notes))}
        found["text"] = {"is": lineage(type(value.text))}
    return found


@contextmanager
def working_in(bench: Bench, with_store: bool) -> Iterator[None]:
    before = os.getcwd()
    with bench.folder(with_store) as folder, mock.patch.dict(os.environ, SDNSCOPE=bench.program):
        os.chdir(folder)
        try:
            yield
        finally:
            os.chdir(before)


def evaluate(bench: Bench, call: str) -> Description:
    """What the expression returns or raises. A warning counts only if the expression makes it an error."""
    scope = {"sdnscope": sdnscope, "pandas": pandas, "networkx": networkx, "Path": Path, "warnings": warnings}
    reads_store = call.startswith(tuple(f"sdnscope.{name}(" for name in STORE_READERS))
    with working_in(bench, reads_store), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            return {"returns": describe(eval(call, scope))}
        except (sdnscope.Error, sdnscope.SdnscopeWarning) as error:
            return {"raises": describe(error)}


def takes_keywords(bench: Bench, name: str, keywords: List[str]) -> bool:
    """Nothing is run: if the first complaint is of an unknown last keyword, all before it were taken."""
    function = getattr(sdnscope, name)
    operands = ["os3e" for parameter in parameters_of(function) if parameter.isidentifier()]
    with working_in(bench, with_store=False):
        try:
            function(*operands, **dict.fromkeys([*keywords, UNKNOWN_KEYWORD]))
        except sdnscope.UsageError as error:
            return UNKNOWN_KEYWORD in str(error)
    return False


def losses(released: Description, found: Description) -> Iterator[str]:
    """What a script written for the release would miss. Additions are no loss, and columns go last."""
    for key, old in released.items():
        new = found.get(key)
        if new is None:
            yield f"{key} is gone"
        elif isinstance(old, dict):
            yield from (f"{key}: {loss}" for loss in losses(old, new))
        elif key == "is":
            yield from (f"it is no longer a {base}" for base in old if base not in new)
        elif key == "columns":
            if not f"{new}, ".startswith(f"{old}, "):
                yield f"the columns were {old} and are {new}"
        elif old != [parameter for parameter in new if parameter in old or "=" not in parameter]:
            yield f"the {key} were {old} and are {new}"
