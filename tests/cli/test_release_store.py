"""A store that a release wrote opens whole, and goes on working."""

import hashlib
import json
import sys
import unittest
from pathlib import Path
from typing import Any, Iterator, Tuple

from harness import PROGRAM, ROOT, main, read_csv

sys.path.append(str(ROOT / "tests" / "release"))
from observe import MIGRATIONS, STORE, Release, parse_csv, releases, restore, schema, sql
from values import changed_cells, rows_of

UNTOUCHED = "untouched.db"


def stores() -> Iterator[Tuple[Release, Path]]:
    """A folder with the release's store, and a copy that the program never opens."""
    for release in releases(PROGRAM):
        with release.bench.folder(with_store=True) as folder:
            restore(release.bench.dump, folder / UNTOUCHED)
            yield release, folder


def as_cell(value: Any) -> str:
    return "" if value is None else str(value)


class ReleasedStore(unittest.TestCase):
    def check_schema(self, release: Release, path: Path) -> None:
        released, found = release.interface["store"], schema(path)
        self.assertEqual(sql(path, "PRAGMA application_id"), [(released["application_id"],)])
        self.assertGreaterEqual(sql(path, "PRAGMA user_version")[0][0], released["user_version"])
        for name, listed in released["schema"].items():
            columns = listed.split(", ")
            self.assertEqual(found.get(name, [])[:len(columns)], columns, name)

    def check_every_row_is_there(self, folder: Path) -> None:
        for name, columns in schema(folder / UNTOUCHED).items():
            if name != "sqlite_sequence":
                select = f"SELECT {', '.join(column.split()[0] for column in columns)} FROM {name}"
                released = set(sql(folder / UNTOUCHED, select))
                self.assertTrue(released, f"the recorded store has nothing in {name}")
                self.assertEqual(released - set(sql(folder / STORE, select)), set(), name)
        self.assertEqual(sql(folder / STORE, "PRAGMA integrity_check"), [("ok",)])
        self.assertEqual(sql(folder / STORE, "PRAGMA foreign_key_check"), [])

    def test_released_migrations_are_unedited(self) -> None:
        for release in releases(PROGRAM):
            for name, released in release.interface["store"]["migrations"].items():
                self.assertEqual(hashlib.sha256((MIGRATIONS / name).read_bytes()).hexdigest(), released,
                                 f"{name} is released: put the change in a new migration")

    def test_an_old_store_and_a_new_one_have_one_schema(self) -> None:
        for release, folder in stores():
            release.bench.run_in(folder, "import abilene --name again")
            release.bench.run_in(folder, "import abilene --db new.db")
            self.check_schema(release, folder / "new.db")
            self.assertEqual(schema(folder / STORE), schema(folder / "new.db"))

    def test_every_row_outlives_new_work(self) -> None:
        for release, folder in stores():
            release.bench.run_in(folder, "import abilene --name passing")
            release.bench.run_in(folder, "remove passing")
            self.check_every_row_is_there(folder)
            # Equal content must still be recognised, or this would ask for --replace.
            release.bench.run_in(folder, "import core.csv")
            stored = release.bench.run_in(folder, "analyze core --table flows --format csv").stdout
            self.assertEqual(stored, release.bench.run("analyze core.csv --table flows --format csv").stdout)
            for table, gained in (("runs", 1), ("topologies", 0)):
                count = f"SELECT count(*) FROM {table}"
                self.assertEqual(sql(folder / STORE, count)[0][0], sql(folder / UNTOUCHED, count)[0][0] + gained)
            self.check_every_row_is_there(folder)

    def test_reading_sees_every_row(self) -> None:
        for release, folder in stores():
            for name in schema(folder / UNTOUCHED):
                count = f"SELECT count(*) FROM {name}"
                seen = parse_csv(release.bench.run_in(folder, f"query --sql '{count}' --format csv").stdout)
                self.assertEqual(int(seen[1][0]), sql(folder / UNTOUCHED, count)[0][0], name)

    def test_report_gives_back_every_run(self) -> None:
        for release, folder in stores():
            for run, command in sql(folder / UNTOUCHED, "SELECT id, command FROM runs"):
                release.bench.run_in(folder, f"report {run} --out run{run} --no-figures")
                tables = f"SELECT id, command, name FROM result_tables WHERE run_id = {run}"
                for table, part, name in sql(folder / UNTOUCHED, tables):
                    file = f"{part}-{name}.csv" if command == "study" else f"{name}.csv"
                    rows = read_csv(folder / f"run{run}" / file)
                    stored = sql(folder / UNTOUCHED,
                                 f"SELECT data FROM result_rows WHERE table_id = {table} ORDER BY position")
                    self.assertEqual(len(rows), len(stored), (run, file))
                    for (data,), row in zip(stored, rows):
                        cells = {column: as_cell(value) for column, value in json.loads(data).items()}
                        self.assertEqual(changed_cells(cells, row), [], (run, file))
                self.assertTrue(command != "study" or (folder / f"run{run}" / "index.html").exists())

    def test_every_named_query_runs(self) -> None:
        """test_release_values.py holds the answers of the released ones."""
        for release, folder in stores():
            queries = rows_of(parse_csv(release.bench.run_in(folder, "query --format csv").stdout))
            self.assertTrue(queries)
            for name in (row["query"] for row in queries):
                ends = "--from A --to E" if name == "path" else ""
                answer = parse_csv(release.bench.run_in(folder, f"query {name} {ends} --format csv").stdout)
                was_released = any(call.split()[:2] == ["query", name] for call in release.values)
                self.assertGreater(len(answer), 1 if was_released else 0, name)

    def test_the_checkpoint_is_resumed_or_left_alone(self) -> None:
        """Only the version that wrote a checkpoint is bound to resume it; no version may be misled."""
        for release, folder in stores():
            call = release.interface["store"]["checkpointed"] + " --format csv"
            checkpoints = "SELECT key, state FROM checkpoints"
            same_version = release.bench.run("--version").stdout.split()[1] == release.version
            # Out of time after one round: from the start, that would save the same state again.
            release.bench.run_in(folder, f"{call} --time-limit 1us")
            before, after = (dict(sql(folder / name, checkpoints)) for name in (UNTOUCHED, STORE))
            resumed = all(after.get(key) != state for key, state in before.items())
            self.assertTrue(resumed or not same_version, "keep the checkpoint's key and layout, or raise the version")
            self.assertEqual(release.bench.run_in(folder, call).stdout, release.bench.run(call).stdout)
            self.assertEqual(dict(sql(folder / STORE, checkpoints)), {} if resumed else before)


if __name__ == "__main__":
    main()
