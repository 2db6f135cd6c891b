"""One call: its inputs go into a temporary folder, and the program runs once on them."""

import os
import re
import tempfile
import warnings
from pathlib import Path
from typing import Any, Dict, List, Mapping, NamedTuple, Optional, Sequence, Set, Tuple

import numpy
import pandas

from . import frames
from .errors import InputError, SdnscopeWarning, UsageError
from .graphs import doubts_about, is_graph, write_graph
from .keys import shared_keys
from .messages import keyword_of, with_keywords, without_file
from .names import name_of, text_of
from .program import Reply, call, commands_of, find_program
from .results import Result, Tables, result_of
from .words import NODE_TABLES, option_name, option_words, path_word

# These rename or leave out nodes because the caller asks them to.
CHANGING_NODES = ("nodes", "missing-coordinates")
# From run() past run_for_result() or run_for_text(), and the command's function, to its caller.
CALLER = 4

Given = Dict[str, List[str]]


class Operand(NamedTuple):
    word: str
    meaning: str = ""  # what a temporary file stands for
    nodes: Optional[List[object]] = None  # the caller's own keys


def names_read(program: str, word: str, given: Given) -> Optional[Set[str]]:
    """The nodes that the program finds. Where it fails, the run itself will say what is wrong."""
    reading = [word for name, option in commands_of(program)["info"].items()
               if (option.files_only or name == "db") and name not in CHANGING_NODES
               for word in given.get(name, [])]
    trial = call(program, ["info", "--table=nodes", *reading, "--", word])
    return set(Tables(trial.records).main().iloc[:, 0]) if trial.status == 0 else None


def write_frame(program: str, frame: pandas.DataFrame, path: Path, given: Given,
                is_alone: bool) -> List[object]:
    """Returns its nodes. Adds to `given` what is known of the file, unless others share the options."""
    if "connect" in given:
        frame = frames.by_node(frame, "name")
    is_matrix = frames.write_pairs(frame, path)
    if is_alone:
        known = {"decimal": "point"}
        if is_matrix:
            known.update({"input-format": "matrix", "labels": "both"})
        for name, value in known.items():
            given.setdefault(name, [f"--{name}={value}"])
    found = names_read(program, str(path), given)
    return [] if found is None else frames.checked_nodes(frame, found)


def write_operand(program: str, operand: Any, given: Given, folder: Path, number: int) -> Operand:
    """`number` counts several networks from 1, and is 0 for one that is alone."""
    stem = f"network-{number}" if number else "network"
    which = f" that is network {number}" if number else ""
    folder = folder / str(number)
    folder.mkdir()
    if is_graph(operand):
        path = folder / (re.sub(r"[^\w -]", "_", str(operand.name or stem))[:60] + ".json")
        write_graph(operand, path)
        return Operand(str(path), "the graph" + which, list(operand))
    if isinstance(operand, (pandas.DataFrame, numpy.ndarray)):
        is_array = isinstance(operand, numpy.ndarray)
        path = folder / f"{stem}.csv"
        frame = frames.from_array(operand) if is_array else operand
        return Operand(str(path), ("the matrix" if is_array else "the DataFrame") + which,
                       write_frame(program, frame, path, given, is_alone=not number))
    if isinstance(operand, os.PathLike):
        return Operand(path_word(operand))
    if isinstance(operand, str) or pandas.api.types.is_integer(operand):
        return Operand(text_of(operand))
    raise InputError("a network is a path, a name, a NetworkX graph, a DataFrame or a NumPy matrix, "
                     f"not a {type(operand).__name__}")


def flows_frame(array: Any, operands: Sequence[Any]) -> pandas.DataFrame:
    """A matrix's rows are the network's nodes in their order, as in networkx.to_numpy_array."""
    advice = "give flows= a DataFrame whose rows and columns are labelled with nodes"
    network = operands[0] if len(operands) == 1 else None
    if isinstance(network, numpy.ndarray):
        return frames.from_array(array, list(range(len(network))))
    if network is None or not is_graph(network):
        raise UsageError(f"only one graph or NumPy matrix has an order for the rows of flows=; {advice}")
    nodes = list(network)
    numbers = list(range(len(nodes)))
    if set(nodes) == set(numbers) and nodes != numbers:
        raise UsageError("the graph's nodes are numbered, but not in their order, so the rows of "
                         f"flows= could follow either; {advice}")
    return frames.from_array(array, nodes)


def names_of(program: str, operands: Sequence[Operand], given: Given) -> Set[str]:
    names: Set[str] = set()
    for operand in operands:
        if operand.nodes is None:
            names |= names_read(program, operand.word, given) or set()
        else:
            names.update(map(name_of, operand.nodes))
    return names


def write_inputs(program: str, command: str, operands: Sequence[Any], keywords: Mapping[str, object],
                 folder: Path) -> Tuple[Given, List[Operand]]:
    known = commands_of(program)[command]
    nodes: Any = next(filter(is_graph, operands), ())
    given: Given = {}
    node_tables = {}
    for keyword, value in keywords.items():
        name = option_name(command, keyword, known)
        if name == "flows" and isinstance(value, numpy.ndarray):
            value = flows_frame(value, operands)
        if name in NODE_TABLES and isinstance(value, pandas.DataFrame):
            node_tables[name] = value  # these wait until the network's nodes are known
        elif value is not None and value is not pandas.NA:
            given[name] = option_words(name, known[name], value, nodes, folder)
    written = [write_operand(program, operand, given, folder, number)
               for number, operand in enumerate(operands, int(len(operands) > 1))]
    names = names_of(program, written, given) if node_tables else set()
    for name, frame in node_tables.items():
        frame = frames.by_node(frame, NODE_TABLES[name], names)
        given[name] = option_words(name, known[name], frame, nodes, folder)
    return given, written


def reworded(reply: Reply, program: str, command: str, operands: Sequence[Operand],
             folder: Path) -> Reply:
    meanings = {Path(operand.word): operand.meaning for operand in operands if operand.meaning}
    meanings.update({path: keyword_of(path.stem) + "=" for path in folder.glob("*.csv")})
    messages = []
    for message in reply.messages:
        for path, meaning in meanings.items():
            message = without_file(message, path, meaning)
        messages.append(with_keywords(message, command, commands_of(program)[command]))
    return reply._replace(messages=messages)


def run(command: str, operands: Sequence[object], keywords: Mapping[str, object],
        node_keys: bool = False) -> Tuple[Reply, Optional[Dict[str, object]]]:
    """The program's reply, and with `node_keys` the key that each name stands for."""
    program = find_program()
    operands = [operand for operand in operands if operand is not None]
    with tempfile.TemporaryDirectory(prefix="sdnscope-") as temporary:
        folder = Path(temporary)
        given, written = write_inputs(program, command, operands, keywords, folder)
        keys = shared_keys(operand.nodes for operand in written) if node_keys else None
        options = [word for words in given.values() for word in words]
        reply = call(program, [command, *options, "--", *(operand.word for operand in written)],
                     as_client=command != "completion")
        reply = reworded(reply, program, command, written, folder)
    doubts = [doubt for graph in filter(is_graph, operands) for doubt in doubts_about(graph)]
    for warning in [*doubts, *reply.said("warning")]:
        warnings.warn(warning, SdnscopeWarning, stacklevel=CALLER)
    reply.check()
    return reply, keys


def keywords_in(arguments: Mapping[str, Any], operand: str) -> Dict[str, object]:
    """From the locals of a command's function."""
    named = {name: value for name, value in arguments.items()
             if name not in (operand, "options", "node_keys") and value is not None}
    return {**named, **arguments["options"]}


def operands_in(arguments: Mapping[str, Any], operand: str) -> Sequence[object]:
    operands: Sequence[object] = arguments.get("topologies", [arguments.get(operand)])
    return operands


def run_for_result(command: str, operand: str, arguments: Mapping[str, Any]) -> Result:
    node_keys = arguments.get("node_keys", False)
    if node_keys is not None and not pandas.api.types.is_bool(node_keys):
        raise UsageError(f"node_keys takes True or False, not {node_keys!r}")
    return result_of(*run(command, operands_in(arguments, operand), keywords_in(arguments, operand),
                          bool(node_keys)))


def run_for_text(command: str, operand: str, arguments: Mapping[str, Any]) -> str:
    reply, _ = run(command, operands_in(arguments, operand), keywords_in(arguments, operand))
    return reply.text
