"""A new store is made from one script, and must equal one that was migrated from the first format."""

import contextlib
import sqlite3
import sys

from harness import ROOT, Case, main

sys.path.append(str(ROOT / "tests" / "release"))
from schema import QUERIES, migrated, schema


class Schema(Case):
    def test_the_script_is_current(self) -> None:
        self.assertEqual((QUERIES / "schema.sql").read_text(encoding="utf-8"), schema())

    def test_a_new_store_has_what_the_migrations_make(self) -> None:
        self.sdnscope("import", "abilene", "--db", "new.db")
        objects = "SELECT type, name, sql FROM sqlite_master ORDER BY name"
        with contextlib.closing(sqlite3.connect(self.folder / "new.db")) as new:
            self.assertEqual(new.execute(objects).fetchall(), migrated().execute(objects).fetchall())
            self.assertEqual(new.execute("PRAGMA user_version").fetchone()[0],
                             len(list((QUERIES / "migrations").glob("*.sql"))))

    def test_the_migrations_leave_no_rows_that_the_script_would_lack(self) -> None:
        self.assertEqual([line for line in migrated().iterdump() if line.startswith("INSERT")], [])


if __name__ == "__main__":
    main()
