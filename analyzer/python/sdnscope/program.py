"""Finds the program and runs it, without a shell."""

import json
import os
import shutil
import subprocess
from functools import lru_cache
from pathlib import Path
from typing import Dict, List, NamedTuple, Sequence

from .errors import Error, UsageError

RECORD_SEPARATOR = b"\x1e"
USAGE_STATUS = 2


class Option(NamedTuple):
    """A row of the program's option table."""

    flag: bool
    repeats: bool
    files_only: bool
    value: str


class Reply(NamedTuple):
    """What one run printed. The records are those of cli/client.h."""

    status: int
    text: str
    records: List[bytes]
    messages: List[str]

    def said(self, label: str) -> List[str]:
        prefix = label + ": "
        return [line[len(prefix):] for line in self.messages if line.startswith(prefix)]

    def check(self) -> None:
        if self.status == 0:
            return
        message = "\n".join(self.said("sdnscope: error"))
        if not message:
            message = "\n".join([f"sdnscope ended with status {self.status}", *self.messages])
        if self.status == USAGE_STATUS:
            raise UsageError(message)
        raise Error(message)


def find_program() -> str:
    """The program: $SDNSCOPE, else the one that came with this module, else the one on the PATH."""
    named = os.environ.get("SDNSCOPE")
    if named:
        return named
    package = Path(__file__).resolve().parent
    if package.match("analyzer/python/sdnscope"):
        folders = ["../../../build"]
    else:
        # From the folder of `pip install --target`, and from PREFIX/lib/python3/dist-packages.
        folders = ["../bin", "../../../../bin"]
    own = os.pathsep.join(os.path.normpath(package / folder) for folder in folders)
    found = shutil.which("sdnscope", path=own) or shutil.which("sdnscope")
    if not found:
        raise Error("the sdnscope program was not found; install it, or set SDNSCOPE to its path")
    return found


def call(program: str, words: Sequence[str], as_client: bool = True) -> Reply:
    environment = {**os.environ, "SDNSCOPE_CLIENT": "python" if as_client else ""}
    try:
        done = subprocess.run([program, *words], stdin=subprocess.DEVNULL, capture_output=True,
                              env=environment)
    except OSError as error:
        raise Error(f"{program} could not be run: {error.strerror}") from error
    text, *records = done.stdout.split(RECORD_SEPARATOR) if as_client else [done.stdout]
    return Reply(done.returncode, text.decode("utf-8", "replace"), records,
                 [line.decode("utf-8", "replace") for line in done.stderr.splitlines()])


@lru_cache(maxsize=None)
def commands_of(program: str) -> Dict[str, Dict[str, Option]]:
    """Each command's options, as the program itself lists them."""
    reply = call(program, ["completion"])
    reply.check()
    if not reply.records:
        raise Error(f"{program} is older than this module; install the two together")
    return {command: {name: Option(**fields) for name, fields in options.items()}
            for command, options in json.loads(reply.records[0]).items()}
