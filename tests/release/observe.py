"""Watches a program from outside. Recording a release and testing against it look the same way."""

import csv
import io
import json
import re
import shlex
import sqlite3
import subprocess
import tempfile
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Dict, Iterator, List, Optional

HERE = Path(__file__).resolve().parent
MIGRATIONS = HERE.parents[1] / "queries" / "migrations"
STORE = "sdnscope.db"
STORE_READERS = ("list", "query", "remove", "report")
NETWORK_WRITERS = ("export", "generate")
PRINTED = "(printed)"
UNKNOWN_OPTION = "--never-an-option"

Table = List[List[str]]  # The header comes first.


def parse_csv(text: str) -> Table:
    return list(csv.reader(io.StringIO(text)))


def sql(path: Path, statement: str) -> List[Any]:
    with closing(sqlite3.connect(path)) as database:
        return database.execute(statement).fetchall()


def restore(dump: str, path: Path) -> None:
    with closing(sqlite3.connect(path)) as database:
        database.executescript(dump)


def schema(path: Path) -> Dict[str, List[str]]:
    """The columns of each table and view. Only a table's have a declared type."""
    found = {}
    for kind, name in sql(path, "SELECT type, name FROM sqlite_master WHERE type IN ('table', 'view')"):
        columns = sql(path, f"SELECT name, type FROM pragma_table_xinfo('{name}')")
        found[name] = [" ".join(column) if kind == "table" else column[0] for column in columns]
    return found


def completions(program: str, lines: List[str]) -> Dict[str, List[str]]:
    """What Bash offers for the last word of each line, such as `place --method ` or `place -`."""
    script = subprocess.check_output([program, "completion"], encoding="utf-8")
    script += "\ncompleter=$(complete -p sdnscope); completer=${completer#*-F }; completer=${completer%% *}\n"
    for line in lines:
        words = ["sdnscope", *line.split(" ")]
        script += (f"COMP_WORDS=({shlex.join(words)}); COMP_CWORD={len(words) - 1}; COMPREPLY=()\n"
                   '"$completer"; echo "${COMPREPLY[*]}"\n')
    with tempfile.TemporaryDirectory() as empty:
        answers = subprocess.check_output(["bash"], input=script, cwd=empty, encoding="utf-8")
    return {line: answer.split() for line, answer in zip(lines, answers.splitlines())}


def offered_options(program: str) -> Dict[str, List[str]]:
    commands = [word for word in completions(program, [""])[""] if not word.startswith("-")]
    offers = completions(program, [f"{command} -" for command in commands])
    return {command: offers[f"{command} -"] for command in commands}


def parse_error(program: str, command: str, options: List[str]) -> Optional[str]:
    """Nothing is run: if the parser's first complaint is an unknown last option, it took all before."""
    done = subprocess.run([program, command, *options, UNKNOWN_OPTION], capture_output=True, encoding="utf-8")
    return None if done.returncode == 2 and UNKNOWN_OPTION in done.stderr else done.stderr


@dataclass
class Outcome:
    tables: Dict[str, Table]
    files: List[str] = field(default_factory=list)
    macros: List[str] = field(default_factory=list)
    defaults: Dict[str, Optional[str]] = field(default_factory=dict)


@dataclass
class Bench:
    """Runs each call in a new folder, with the input files and, if the call reads one, the store."""
    program: str
    files: Dict[str, str]
    dump: str

    @contextmanager
    def folder(self, with_store: bool) -> Iterator[Path]:
        with tempfile.TemporaryDirectory() as name:
            for file, text in self.files.items():
                Path(name, file).write_text(text, encoding="utf-8")
            if with_store:
                restore(self.dump, Path(name, STORE))
            yield Path(name)

    def run_in(self, folder: Path, call: str, check: bool = True) -> "subprocess.CompletedProcess[str]":
        done = subprocess.run([self.program, *shlex.split(call)], cwd=folder, capture_output=True,
                              encoding="utf-8")
        if "Sanitizer" in done.stderr or (check and done.returncode != 0):
            raise AssertionError(f"`{call}` exited with {done.returncode}: {done.stderr}")
        return done

    def run(self, call: str, check: bool = True) -> "subprocess.CompletedProcess[str]":
        with self.folder(call.startswith(STORE_READERS) or STORE in call) as folder:
            return self.run_in(folder, call, check)

    def observe(self, call: str) -> Outcome:
        if call.startswith(NETWORK_WRITERS):
            return Outcome({PRINTED: parse_csv(self.run(call).stdout)})
        reads_store = call.startswith(STORE_READERS)
        with self.folder(reads_store) as folder:
            whole_call = f"{call} --format csv --out out --no-figures --db {STORE}"
            outcome = Outcome({PRINTED: parse_csv(self.run_in(folder, whole_call).stdout)})
            for path in sorted((folder / "out").glob("[!.]*")):
                outcome.files.append(path.name)
                if path.suffix == ".csv" and not path.name.startswith("fig-"):
                    outcome.tables[path.stem] = parse_csv(path.read_text(encoding="utf-8"))
                if path.name == "macros.tex":
                    outcome.macros = re.findall(r"\\(sdn[A-Za-z]+)", path.read_text(encoding="utf-8"))
            if not reads_store and (folder / STORE).exists():
                given = {word.lstrip("-") for word in whole_call.split() if word.startswith("-")}
                stored = sql(folder / STORE, "SELECT name, value FROM run_parameters")
                outcome.defaults = {name: value for name, value in stored
                                    if name not in given and not name.endswith("-sha256")}
            return outcome


@dataclass
class Release:
    version: str
    interface: Dict[str, Any]
    values: Dict[str, Any]
    python: Optional[Dict[str, Any]]  # None for a release without the module
    bench: Bench


def releases(program: str) -> List[Release]:
    """Every recorded release, each with a bench that runs `program` on that release's inputs."""
    found = []
    for folder in sorted(path.parent for path in HERE.glob("*/interface.json")):
        interface = json.loads((folder / "interface.json").read_bytes())
        bench = Bench(program, interface["inputs"], (folder / "store.sql").read_text(encoding="utf-8"))
        values = json.loads((folder / "values.json").read_bytes())
        python = None
        if (folder / "python.json").exists():
            python = json.loads((folder / "python.json").read_bytes())
        found.append(Release(folder.name, interface, values, python, bench))
    if not found:
        raise AssertionError(f"no release is recorded in {HERE}")
    return found
