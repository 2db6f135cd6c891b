"""The store, as users and other processes meet it."""

import hashlib
import sqlite3
import time
from contextlib import closing
from typing import Any, List

from harness import Case, main, row_where

TRIANGLE = "source,target,km\nA,B,100\nB,C,200\nA,C,{}\n"


class Store(Case):
    def sql(self, text: str, name: str = "sdnscope.db") -> List[Any]:
        with closing(sqlite3.connect(self.folder / name, isolation_level=None)) as database:
            return database.execute(text).fetchall()

    def test_same_content_changes_nothing_and_other_content_needs_replace(self) -> None:
        self.write("net.csv", TRIANGLE.format(250))
        self.sdnscope("import", "net.csv")
        self.sdnscope("analyze", "net")
        before = self.files()["sdnscope.db"]
        self.write("net.csv", "km,A,B,C\nA,,100,250\nB,,,200\nC,,,\n")
        self.sdnscope("import", "net.csv")
        self.write("net.csv", TRIANGLE.format(900))
        self.refuses("--replace", "import", "net.csv")
        self.write("bad.csv", TRIANGLE.format(-1))
        self.refuses("line 4, column 3", "import", "bad.csv")
        self.assertEqual(self.files()["sdnscope.db"], before)
        self.sdnscope("import", "net.csv", "--replace")
        self.sdnscope("analyze", "net")
        longest = "SELECT max(length_km) FROM runs r JOIN links USING (topology_id) GROUP BY r.id"
        self.assertEqual(self.sql(longest), [(250,), (900,)])
        self.assertEqual(len(self.rows("query", "compare-runs")), 2)
        self.assertEqual(self.rows("list")[0]["runs"], "2")
        self.assertEqual(self.rows("remove", "net")[0]["runs_removed"], "2")
        for table in ("topologies", "nodes", "links", "runs", "run_parameters", "result_rows"):
            self.assertEqual(self.sql(f"SELECT count(*) FROM {table}"), [(0,)])

    def test_a_run_records_how_it_was_made(self) -> None:
        digest = hashlib.sha256(self.write("my net.csv", TRIANGLE.format(5)).read_bytes())
        self.sdnscope("analyze", "my net.csv", "--db", "x.db", "--seed", 7, "--stretch", 2)
        version = self.sdnscope("--version").stdout.split()[1]
        self.assertEqual(
            self.sql("SELECT command_line, seed, version, input_sha256 FROM runs", "x.db"),
            [("sdnscope analyze 'my net.csv' --db x.db --seed 7 --stretch 2", 7, version,
              digest.hexdigest())])
        parameters = dict(self.sql("SELECT name, value FROM run_parameters", "x.db"))
        self.assertEqual((parameters["stretch"], parameters["data-bytes"]), ("2", "1000"))
        self.assertEqual(self.sql("PRAGMA foreign_key_check", "x.db"), [])

    def test_every_named_query_answers(self) -> None:
        self.sdnscope("study", "os3e", "--db", "sdnscope.db")
        self.sdnscope("analyze", "os3e", "--controller", "Miami")
        ends = ("--from", "seattle", "--to", "Los Angeles")
        answers = {row["query"]: self.rows("query", row["query"], *ends)
                   for row in self.rows("query")}
        self.assertTrue(all(answers.values()) and len(answers) >= 8, answers)
        self.assertEqual(answers["best-placements"][0]["controller"], "Chicago")
        self.assertEqual(answers["path"][0]["path"], "Seattle|Salt Lake City|Los Angeles")
        compared = row_where(answers["compare-runs"], scheme="hop-by-hop")
        self.assertEqual(answers["slowest-flows"][0]["hop_by_hop_ms"], compared["other_max_ms"])
        self.refuses("needs --from", "query", "path", status=2)

    def test_foreign_and_newer_stores_are_left_untouched(self) -> None:
        self.sql("CREATE TABLE recipes (name)", "foreign.db")
        self.write("notes.db", "not a database, but long enough to be mistaken for one\n" * 9)
        self.sdnscope("import", "os3e", "--db", "newer.db")
        self.sql("PRAGMA user_version = 99", "newer.db")
        before = self.files()
        for name in before:
            self.refuses("untouched", "import", "abilene", "--db", name)
            self.refuses("untouched", "list", "--db", name)
        self.refuses("no store", "query", "runs", "--db", "absent.db")
        self.assertEqual(self.files(), before)

    def test_processes_share_a_new_store(self) -> None:
        processes = [self.start("analyze", name, "--db", "x.db") for name in ("os3e", "abilene") * 4]
        for process in processes:
            errors = process.communicate()[1]
            self.assertEqual(process.returncode, 0, errors)
        self.assertEqual([row["runs"] for row in self.rows("list", "--db", "x.db")], ["4", "4"])

    def test_a_killed_import_leaves_the_store_as_it_was(self) -> None:
        self.sdnscope("import", "os3e")
        self.sdnscope("generate", "grid", "--nodes", 60000, "--to", "big.csv")
        with self.start("import", "big.csv") as process:
            while not (self.folder / "sdnscope.db-journal").exists():
                self.assertIsNone(process.poll())
                time.sleep(0.001)
            process.kill()
        self.assertEqual([row["name"] for row in self.rows("list")], ["os3e"])
        self.assertEqual(self.sql("PRAGMA integrity_check"), [("ok",)])


if __name__ == "__main__":
    main()
