"""Flow set-up time and controller placement in software-defined WANs.

Each function runs the command of its name, and each of the command's options is a keyword:

    sites = sdnscope.sweep("os3e", routing="length")
    sites.tables["summary"]
    sites.figures["map"]

`help(sdnscope.sweep)` lists a command's keywords.
"""

from . import commands
from .commands import (analyze, compare, completion, depth, domains, export, failures, generate,
                       import_, info, multicast, place, policies, query, remove, report, route, rules,
                       scale, score, simulate, state, study, sweep, traffic)
from .errors import Error, InputError, SdnscopeWarning, UsageError
from .figures import Figure
from .hints import Topology
from .program import call as _call
from .program import find_program
from .release import VERSION as _VERSION
from .results import Result

__version__ = _VERSION

# Without `list`, so that `import *` does not hide Python's own.
__all__ = ["Error", "Figure", "InputError", "Result", "SdnscopeWarning", "Topology", "UsageError",
           "find_program", "usage", "version", "study", "analyze", "state", "sweep", "scale",
           "depth", "place", "score", "traffic", "route", "policies", "failures", "multicast",
           "domains", "rules", "simulate", "compare", "report", "info", "import_", "export",
           "generate", "query", "remove", "completion"]
list = commands.list


def usage(command: str) -> str:
    """The command's help, which lists its options."""
    reply = _call(find_program(), ["help", command])
    reply.check()
    return reply.text


def version() -> str:
    """The program's version, such as "1.2.0"."""
    reply = _call(find_program(), ["--version"])
    reply.check()
    return reply.text.split()[-1]
