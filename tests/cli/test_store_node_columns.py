"""Node columns that 1.0.0 kept as text give what their file gives, or a warning at each use."""

import csv
import io
import sqlite3
from contextlib import closing
from typing import List

from harness import ROOT, Case, Row, main

LINE = "source,target,km\nA,B,100\nB,C,100\n"
COLUMNS = ("name", "role", "candidate", "requests", "controller_capacity")
ADVICE = "import its file again under that name, with --replace"

CERTAIN = [
    "name;requests;controller_capacity\nA;1,5;2.400\nB;7;16.000\nC;3;900\n",
    "name;requests;controller_capacity\nA;0,125;9\nB;1,250;9\nC;3;9\n",
    'name,requests,controller_capacity\nA,"3,400",9000\nB,0.5,9000\nC,1.125,\n',
    "name,requests\nA,1234.567\nB,1.250\nC,2e13\n",
    "name,Requests,Controller Capacity\nA,n/a,5\nB,-,5\nC,1e0,NA\n",
    "name,controllerCapacity,requests,requests_peak\nA,4,1,high\nB,5,2,\nC,6,3,\n",
    "name,Role,candidate\nA,Junction,yes\nB,site,0\nC,,\n",
    "name,role\nA,core\nB,edge\nC,site\n",
]
# With the columns that are then left unused.
DOUBTFUL = {
    'name,requests,controller_capacity\nA,"3,400",9000\nB,700,9000\nC,600,9000\n': "controller_capacity, requests",
    "name;requests;controller_capacity\nA;1;3.000\nB;2;\nC;3;\n": "controller_capacity",
    "name,requests\nA,1 400\nB,2\nC,3\n": "requests",
    "name,requests,controller_capacity\nA,high,9\nB,2,9\nC,3,9\n": "controller_capacity, requests",
    "name;requests;controller_capacity\nA;2,5;1.200\nB;many;\nC;3;\n": "controller_capacity, requests",
    "name,requests_mbps\nA,1\nB,2\nC,3\n": "requests_mbps",
    "name,candidate\nA,Y\nB,N\nC,Y\n": "candidate",
    "name,role\nA,junction\nB,swich\nC,\n": "role",
}


def migration(number: int) -> str:
    return (ROOT / "queries" / "migrations" / f"{number:03}.sql").read_text(encoding="utf-8")


class KeptAsText(Case):
    def execute(self, script: str) -> None:
        with closing(sqlite3.connect(self.folder / "sdnscope.db")) as store:
            store.executescript(f"BEGIN; {script}; COMMIT")

    def store(self, nodes: str, store_format: int) -> None:
        """In a new folder, the files and what 1.0.0 stored of them. Format 2 is what 1.1.0 made of that."""
        self.setUp()
        self.write("line.csv", LINE)
        self.write("line.nodes.csv", nodes)
        rows = csv.DictReader(io.StringIO(nodes), delimiter=nodes[len("name")])
        cells = ", ".join(f"(1, {node}, '{column}', '{text}')" for node, row in enumerate(rows)
                          for column, text in row.items() if text and column != "name")
        self.execute(f"""{migration(1)}
            INSERT INTO topologies VALUES (1, 'line', 1, 'old', 'old', 'line.csv', 'edges', '');
            INSERT INTO nodes (topology_id, id, name, inferred) VALUES (1, 0, 'A', 0), (1, 1, 'B', 0), (1, 2, 'C', 0);
            INSERT INTO links (topology_id, source, target, length_nm, parallel_links)
            VALUES (1, 0, 1, 100e12, 1), (1, 1, 2, 100e12, 1);
            INSERT INTO node_attributes VALUES {cells};
            {migration(2) if store_format == 2 else ""}
            PRAGMA application_id = 0x53444E53; PRAGMA user_version = {store_format}""")

    def nodes(self, topology: str) -> List[Row]:
        return self.rows("info", topology, "--columns", ",".join(COLUMNS), table="nodes")

    def warnings(self, *words: str) -> str:
        return self.sdnscope(*words, "--quiet").stderr

    def test_what_is_certain_is_read_as_its_file_is(self) -> None:
        for nodes in CERTAIN:
            for store_format in (1, 2):
                with self.subTest(nodes=nodes, store_format=store_format):
                    self.store(nodes, store_format)
                    self.assertEqual(self.nodes("line"), self.nodes("line.csv"))
                    self.assertEqual(self.warnings("info", "line"), "")
                    self.sdnscope("import", "os3e")
                    self.assertEqual(self.nodes("line"), self.nodes("line.csv"))

    def test_what_is_in_doubt_is_unused_until_a_new_import(self) -> None:
        for nodes, unused in DOUBTFUL.items():
            for store_format in (1, 2):
                with self.subTest(nodes=nodes, store_format=store_format):
                    self.store(nodes, store_format)
                    self.assertIn(f"are not used: {unused}; {ADVICE}", self.warnings("info", "line"))
                    for row in self.nodes("line"):
                        self.assertEqual((row["role"], row["candidate"], row["controller_capacity"]),
                                         ("switch", "1", ""))
                        self.assertEqual(row["requests"] == "", unused != "controller_capacity")

    def test_every_use_warns_and_the_advice_ends_it(self) -> None:
        self.store(next(iter(DOUBTFUL)), 2)
        for call in ("place line -k 1", "analyze line", "info line", "export line --to -", "compare line",
                     "study line --out out --no-figures", "study line --out out --no-figures",
                     "info line --db out/study.db"):
            self.assertEqual(self.warnings(*call.split()).count(ADVICE), 1, call)
        self.sdnscope("import", "line.csv", "--replace")
        self.assertEqual(self.warnings("info", "line"), "")
        self.assertEqual([row["requests"] for row in self.nodes("line")], ["3400", "700", "600"])

    def test_an_import_of_the_same_content_ends_the_warning_too(self) -> None:
        self.store("name,role\nA,junction\nB,swich\nC,\n", 1)
        self.assertIn("was already in", self.sdnscope("import", "line.csv", "--replace").stderr)
        self.assertEqual(self.warnings("info", "line"), "")

    def test_a_run_on_misread_numbers_is_reported_with_a_warning(self) -> None:
        for nodes, version, warned in ((CERTAIN[0], "1.1.0", True), (CERTAIN[0], "1.0.0", False),
                                       (CERTAIN[3].replace("2e13", "2"), "1.1.0", False),
                                       (next(iter(DOUBTFUL)), "1.1.0", True)):
            self.store(nodes, 2)
            self.execute(f"""INSERT INTO runs VALUES (1, 1, 'place', 'sdnscope place', 1, '{version}', '', '');
                             INSERT INTO result_tables VALUES (1, 1, 'place', 'best', 'k:int')""")
            self.assertEqual("run it again" in self.warnings("report", "1"), warned, (nodes, version))

    def test_numbers_that_a_study_copied_without_their_text_draw_the_warning(self) -> None:
        self.store(CERTAIN[0], 2)
        self.execute("UPDATE topologies SET imported_in_format = 2; DELETE FROM node_attributes WHERE superseded")
        self.assertIn(ADVICE, self.warnings("info", "line"))


if __name__ == "__main__":
    main()
