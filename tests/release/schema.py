"""Prints queries/schema.sql: the statements that make at once what the migrations make in turn."""

import sqlite3
from pathlib import Path

QUERIES = Path(__file__).resolve().parents[2] / "queries"
HEADING = """\
-- The newest format, for a new store, which is ten times quicker to make from this than by migration.
-- Do not edit: python3 tests/release/schema.py > queries/schema.sql renews it from the migrations.
"""


def migrated() -> sqlite3.Connection:
    store = sqlite3.connect(":memory:")
    for path in sorted((QUERIES / "migrations").glob("*.sql")):
        store.executescript(path.read_text(encoding="utf-8"))
    return store


def schema() -> str:
    rows = migrated().execute("SELECT sql FROM sqlite_master WHERE name NOT LIKE 'sqlite%' ORDER BY rowid")
    return HEADING + "".join(f"\n{statement};\n" for statement, in rows)


if __name__ == "__main__":
    print(schema(), end="")
