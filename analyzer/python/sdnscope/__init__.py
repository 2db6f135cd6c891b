"""Flow set-up time and controller placement in software-defined WANs.

Each function runs the command of its name, and each of the command's options is a keyword:

    sites = sdnscope.sweep("os3e", routing="length")
    sites.tables["summary"]

`print(sdnscope.usage("sweep"))` lists a command's options.
"""

import os
from typing import TYPE_CHECKING, Optional, Union

import pandas

from .errors import Error, InputError, SdnscopeWarning, UsageError
from .program import call as _call
from .program import find_program
from .release import VERSION as _VERSION
from .results import Result
from .results import result_of as _result_of
from .runs import run as _run

if TYPE_CHECKING:
    import networkx

__version__ = _VERSION

# Without `list`, so that `import *` does not hide Python's own.
__all__ = ["Error", "InputError", "Result", "SdnscopeWarning", "Topology", "UsageError",
           "find_program", "usage", "version", "study", "analyze", "state", "sweep", "scale",
           "depth", "place", "score", "traffic", "route", "policies", "failures", "multicast",
           "domains", "rules", "simulate", "compare", "report", "info", "import_", "export",
           "generate", "query", "remove", "completion"]

Topology = Union[str, "os.PathLike[str]", "networkx.Graph", pandas.DataFrame]


def usage(command: str) -> str:
    """The command's help, which lists its options."""
    reply = _call(find_program(), ["help", command])
    reply.check()
    return reply.text


def version() -> str:
    """The program's version, such as "1.1.0"."""
    reply = _call(find_program(), ["--version"])
    reply.check()
    return reply.text.split()[-1]


def study(topology: Topology, **options: object) -> Result:
    """Run the whole study, with figures and a page to read."""
    return _result_of(_run("study", [topology], options))


def analyze(topology: Topology, **options: object) -> Result:
    """Time every flow's set-up, hop by hop and source routed."""
    return _result_of(_run("analyze", [topology], options))


def state(topology: Topology, **options: object) -> Result:
    """Count the flow-table entries and messages that source routing saves."""
    return _result_of(_run("state", [topology], options))


def sweep(topology: Topology, **options: object) -> Result:
    """Try every node as the controller, and rank the sites."""
    return _result_of(_run("sweep", [topology], options))


def scale(topology: Topology, **options: object) -> Result:
    """Show how set-up time grows with the network."""
    return _result_of(_run("scale", [topology], options))


def depth(topology: Topology, **options: object) -> Result:
    """Show how much of the gain survives when switches push few labels."""
    return _result_of(_run("depth", [topology], options))


def place(topology: Topology, **options: object) -> Result:
    """Find the best sites for several controllers."""
    return _result_of(_run("place", [topology], options))


def score(*topologies: Topology, **options: object) -> Result:
    """Give placements' gaps to the optimum, on one network or many."""
    return _result_of(_run("score", topologies, options))


def traffic(topology: Topology, **options: object) -> Result:
    """Put flows on the links: loads, utilisation and the busiest links."""
    return _result_of(_run("traffic", [topology], options))


def route(topology: Topology, **options: object) -> Result:
    """Find paths between two nodes, and their source-route headers."""
    return _result_of(_run("route", [topology], options))


def policies(topology: Topology, **options: object) -> Result:
    """Compare the routing policies over all pairs."""
    return _result_of(_run("policies", [topology], options))


def failures(topology: Topology, **options: object) -> Result:
    """Fail links or nodes: lost flows, new masters and the time to recover."""
    return _result_of(_run("failures", [topology], options))


def multicast(topology: Topology, **options: object) -> Result:
    """Compare the breadth-first, Dijkstra and extended multicast trees."""
    return _result_of(_run("multicast", [topology], options))


def domains(topology: Topology, **options: object) -> Result:
    """Choose paths between domains by load, with the border rules."""
    return _result_of(_run("domains", [topology], options))


def rules(topology: Topology, **options: object) -> Result:
    """Write each switch's OpenFlow rules, and a Mininet script."""
    return _result_of(_run("rules", [topology], options))


def simulate(topology: Topology, **options: object) -> Result:
    """Simulate packets, queues and controllers, to check the analysis under load."""
    return _result_of(_run("simulate", [topology], options))


def compare(*topologies: Topology, **options: object) -> Result:
    """Set many networks side by side, with intervals across them."""
    return _result_of(_run("compare", topologies, options))


def report(which: Union[int, str], **options: object) -> Result:
    """Rebuild a stored run's tables, figures and page."""
    return _result_of(_run("report", [which], options))


def info(topology: Topology, **options: object) -> Result:
    """Show how a topology was read: its size, links and nodes."""
    return _result_of(_run("info", [topology], options))


def import_(topology: Topology, **options: object) -> Result:
    """Read a file into the store, so that runs on its name are recorded."""
    return _result_of(_run("import", [topology], options))


def export(topology: Topology, **options: object) -> str:
    """Write a topology as a matrix, an edge list, GraphML or JSON."""
    return _run("export", [topology], options).text


def generate(kind: str, **options: object) -> str:
    """Make a seeded Waxman, Gabriel, grid, ring or fat-tree network."""
    return _run("generate", [kind], options).text


def list(**options: object) -> Result:
    """List the store's topologies or runs."""
    return _result_of(_run("list", [], options))


def query(name: Optional[str] = None, **options: object) -> Result:
    """Ask the store a named query or read-only SQL; alone, list the names."""
    return _result_of(_run("query", [name], options))


def remove(name: Optional[str] = None, **options: object) -> str:
    """Remove a stored topology with its runs, or one run."""
    return _run("remove", [name], options).text


def completion(**options: object) -> str:
    """Print a completion script for Bash."""
    return _run("completion", [], options).text
