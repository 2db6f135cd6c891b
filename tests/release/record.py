"""Records what a release promises, as tests/release/VERSION/, for tests/cli/test_release_*.py.

Usage, in the checkout of the release: python3 -B tests/release/record.py PROGRAM

It needs pandas and NetworkX, since it also records the checkout's Python module.

First add the release's new tables, queries and failures to calls.py. A recorded release is never
recorded again. To correct a wrong result, edit its number in values.json and say why in the commit.
"""

import hashlib
import json
import keyword
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path
from typing import Any, Dict, List

import calls
import python_module
from observe import HERE, MIGRATIONS, PRINTED, STORE, Bench, Outcome
from observe import completions, offered_options, parse_error, schema, sql
from values import digests

# One of these suits each kind of option; a flag takes none.
TRIAL_VALUES = ("2", "0.7", "2km", "2e8")
# Text that is checked only later, once the command runs.
LATE_VALUES = {"--length-error": "10%"}


def record_store(bench: Bench) -> Dict[str, Any]:
    """Also gives the bench its dump."""
    with bench.folder(with_store=False) as folder:
        for call in calls.STORE:
            bench.run_in(folder, call)
        path = folder / STORE
        marks = {name: sql(path, f"PRAGMA {name}")[0][0] for name in ("application_id", "user_version")}
        with closing(sqlite3.connect(path)) as database:
            lines = [*(f"PRAGMA {name} = {value};" for name, value in marks.items()), *database.iterdump()]
        bench.dump = "\n".join(lines) + "\n"
        if str(folder) in bench.dump or not sql(path, "SELECT key FROM checkpoints"):
            sys.exit("the store must hold a checkpoint, and no path of this machine")
        migrations = sorted(MIGRATIONS.glob("*.sql"))[:marks["user_version"]]
        return {**marks, "schema": {name: ", ".join(columns) for name, columns in schema(path).items()},
                "checkpointed": calls.CHECKPOINTED,
                "migrations": {file.name: hashlib.sha256(file.read_bytes()).hexdigest() for file in migrations}}


def record_options(program: str, command: str, options: List[str]) -> Dict[str, str]:
    """Each option's choices, or else one value that it takes, or nothing for a flag."""
    options = [option for option in options if option != "--help"]
    choices = completions(program, [f"{command} {option} " for option in options])
    found = {}
    for option in options:
        if parse_error(program, command, [option]) is None:
            found[option] = ""
        elif option in LATE_VALUES:
            found[option] = LATE_VALUES[option]
        else:
            found[option] = " ".join(choices[f"{command} {option} "]) or next(
                value for value in TRIAL_VALUES if parse_error(program, command, [option, value]) is None)
    return found


def record_command(bench: Bench, command: str, options: List[str],
                   outcomes: Dict[str, Outcome]) -> Dict[str, Any]:
    """`only_written` holds the tables that --out writes and --table refuses."""
    found: Dict[str, Any] = {"options": record_options(bench.program, command, options), "defaults": {},
                             "runs": {}, "only_written": []}
    tables = {PRINTED}
    for call, outcome in outcomes.items():
        if call.split()[0] == command:
            found["only_written"] += [name for name in sorted(outcome.tables.keys() - tables)
                                      if bench.run(f"{call} --table {name}", check=False).returncode != 0]
            tables |= set(outcome.tables)
            found["defaults"].update({name: value for name, value in outcome.defaults.items() if value})
            found["runs"][call] = {
                "tables": {name: ",".join(table[0]) for name, table in outcome.tables.items()},
                "files": " ".join(outcome.files), "macros": " ".join(outcome.macros)}
    missing = set(found["options"].get("--table", "").split()) - tables - set(TRIAL_VALUES)
    if missing:
        sys.exit(f"no call in calls.py makes the tables {sorted(missing)} of {command}")
    return found


def keyword_of(option: str) -> str:
    name = option.lstrip("-").replace("-", "_")
    return name + "_" if keyword.iskeyword(name) else name


def record_python(bench: Bench, options: Dict[str, List[str]]) -> Dict[str, Any]:
    names = python_module.public_names()
    keywords = {keyword_of(command): " ".join(keyword_of(option) for option in offered if option != "--help")
                for command, offered in options.items()}
    for function in keywords:
        if not any(call.startswith(f"sdnscope.{function}(") for call in calls.PYTHON):
            sys.exit(f"no expression in calls.py calls sdnscope.{function}")
    return {"names": names, "keywords": keywords,
            "calls": {call: python_module.evaluate(bench, call) for call in calls.PYTHON}}


def write_json(path: Path, content: Dict[str, Any]) -> None:
    path.write_text(json.dumps(content, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")


def record(program: str) -> None:
    folder = HERE / subprocess.check_output([program, "--version"], encoding="utf-8").split()[1]
    if folder.exists():
        sys.exit(f"{folder} is recorded already")
    bench = Bench(program, calls.FILES, dump="")
    store = record_store(bench)
    outcomes = {call: bench.observe(call) for call in calls.RUNS}
    offered = offered_options(program)
    python = record_python(bench, offered)
    interface = {
        "inputs": calls.FILES,
        "commands": {command: record_command(bench, command, options, outcomes)
                     for command, options in offered.items()},
        "unstored_defaults": calls.UNSTORED_DEFAULTS,
        "exits": {call: bench.run(call, check=False).returncode for call in calls.EXITS},
        "store": store}
    folder.mkdir()
    write_json(folder / "interface.json", interface)
    write_json(folder / "values.json", {call: digests(call, outcome) for call, outcome in outcomes.items()})
    write_json(folder / "python.json", python)
    (folder / "store.sql").write_text(bench.dump, encoding="utf-8")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    record(str(Path(sys.argv[1]).resolve()))
