"""One call: its inputs go into a temporary folder, and the program runs once on them."""

import os
import re
import tempfile
import warnings
from pathlib import Path
from typing import Any, Dict, List, Mapping, Sequence

import pandas

from . import frames
from .errors import InputError, SdnscopeWarning
from .graphs import doubts_about, is_graph, write_graph
from .names import text_of
from .program import Reply, call, commands_of, find_program
from .results import Tables
from .words import option_name, option_words, path_word

# These rename or leave out nodes because the caller asks them to.
CHANGING_NODES = ("nodes", "missing-coordinates")
# From run() past the command's function to its caller.
CALLER = 3


def frame_word(program: str, frame: pandas.DataFrame, path: Path, given: Dict[str, List[str]],
               is_alone: bool) -> str:
    """Adds to `given` what is known of the file, unless the options are for other files too."""
    if "connect" in given:
        frame = frames.by_node(frame, "name")
    is_matrix = frames.write_pairs(frame, path)
    if is_alone:
        known = {"decimal": "point"}
        if is_matrix:
            known.update({"input-format": "matrix", "labels": "both"})
        for name, value in known.items():
            given.setdefault(name, [f"--{name}={value}"])
    reading = [word for name, option in commands_of(program)["info"].items()
               if option.files_only and name not in CHANGING_NODES for word in given.get(name, [])]
    trial = call(program, ["info", "--table=nodes", *reading, str(path)])
    if trial.status == 0:  # else the run itself says what is wrong
        frames.check_nodes(frame, set(Tables(trial.records).main().iloc[:, 0]))
    return str(path)


def operand_words(program: str, operands: Sequence[Any], given: Dict[str, List[str]],
                  folder: Path) -> List[str]:
    words = []
    is_alone = len(operands) == 1
    for number, operand in enumerate(operands, 1):
        own_folder = folder / str(number)
        own_folder.mkdir()
        stem = "network" if is_alone else f"network-{number}"
        if is_graph(operand):
            stem = re.sub(r"[^\w -]", "_", str(operand.name or stem))[:60]
            write_graph(operand, own_folder / f"{stem}.json")
            words.append(str(own_folder / f"{stem}.json"))
        elif isinstance(operand, pandas.DataFrame):
            words.append(frame_word(program, operand, own_folder / f"{stem}.csv", given, is_alone))
        elif isinstance(operand, os.PathLike):
            words.append(path_word(operand))
        elif isinstance(operand, str) or pandas.api.types.is_integer(operand):
            words.append(text_of(operand))
        else:
            raise InputError("a network is a path, a name, a NetworkX graph or a DataFrame, not "
                             f"a {type(operand).__name__}")
    return words


def run(command: str, operands: Sequence[object], keywords: Mapping[str, object]) -> Reply:
    program = find_program()
    known = commands_of(program)[command]
    operands = [operand for operand in operands if operand is not None]
    nodes: Any = next(filter(is_graph, operands), ())
    with tempfile.TemporaryDirectory(prefix="sdnscope-") as temporary:
        folder = Path(temporary)
        given = {}
        for keyword, value in keywords.items():
            name = option_name(command, keyword, known)
            if value is not None:
                given[name] = option_words(name, known[name], value, nodes, folder)
        last = operand_words(program, operands, given, folder)
        options = [word for words in given.values() for word in words]
        reply = call(program, [command, *options, "--", *last], as_client=command != "completion")
    doubts = [doubt for graph in filter(is_graph, operands) for doubt in doubts_about(graph)]
    for warning in [*doubts, *reply.said("warning")]:
        warnings.warn(warning, SdnscopeWarning, stacklevel=CALLER)
    reply.check()
    return reply
