"""Nodes' roles from file to store to export, parallel links, and inferred lengths in `compare`."""

import itertools
import resource
import signal
import sqlite3
import statistics
from contextlib import closing
from typing import Any, Dict, List, Sequence, Tuple

from harness import ROOT, SHARED, Case, Word, main, matching, needs_shared, read_csv, row_where

LINE = "source,target,km\nA,B,100\nB,C,100\nC,D,100\nD,E,100\n"
NODES = "name,role,candidate\nA,,no\nB,Junction,\nC,site,\nD,junction,1\nE,external,\n"
ROLES = {"A": "switch 0", "B": "junction 0", "C": "site 1", "D": "junction 1", "E": "external 0"}
PLAIN = {name: "switch 1" for name in "ABCDE"}
ZOO_ROLES = {**PLAIN, "B": "junction 0", "D": "external 0", "E": "external 0"}


def gml(attributes: Sequence[str], length: str = "dist 100") -> str:
    nodes = [f'node [ id {i} label "{"ABCDE"[i]}" {text} ]' for i, text in enumerate(attributes)]
    links = [f"edge [ source {i} target {i + 1} {length} ]" for i in range(len(attributes) - 1)]
    return "\n".join(["graph [", *nodes, *links, "]"])


ZOO = gml(["Internal 1", "Internal 1 hyperedge 1", "hyperedge 0", "Internal 0 hyperedge 1", "Internal 0"])


class RolesCase(Case):
    def setUp(self) -> None:
        super().setUp()
        self.write("line.csv", LINE)
        self.write("line.nodes.csv", NODES)
        self.write("zoo.gml", ZOO)

    def roles(self, *words: Word) -> Dict[str, str]:
        return {row["name"]: f"{row['role']} {row['candidate']}"
                for row in self.rows("info", *words, table="nodes")}


class Reading(RolesCase):
    def test_loads_in_words_stay_unused(self) -> None:
        self.write("line.nodes.csv", "name,requests,controller_capacity\nA,5,7\nB,high,8\nC,6,9\n")
        self.write("zoo.gml", gml(["requests 5 controller_capacity 7", 'requests "high"', "requests 6"]))
        for name in ("line.csv", "zoo.gml"):
            nodes = self.rows("info", name, table="nodes")
            self.assertEqual({row["requests"] for row in nodes}, {""})
            self.assertEqual(nodes[0]["controller_capacity"], "7")
            self.assertIn("'requests' holds 'high'", self.sdnscope("info", name, "--quiet").stderr)
        self.sdnscope("export", "line.csv", "--to", "out.csv")
        self.assertIn("high", (self.folder / "out.nodes.csv").read_text(encoding="utf-8"))

    def test_columns_and_their_counts(self) -> None:
        self.assertEqual(self.roles("line.csv"), ROLES)
        (row,) = self.rows("info", "line.csv")
        self.assertEqual([row[f"{kind}_nodes"] for kind in ("site", "junction", "external", "candidate")],
                         ["1", "2", "1", "2"])
        notes = self.sdnscope("info", "line.csv").stderr
        self.assertIn("1 site node, 2 junction nodes, 1 external node, 2 of 5 nodes are candidates", notes)
        self.assertNotIn("not used", notes)

    def test_the_zoo_and_a_nodes_file_over_it(self) -> None:
        self.assertEqual(self.roles("zoo.gml"), ZOO_ROLES)
        self.write("over.csv", "name,role\nB,switch\nE,\n")
        self.assertEqual(self.roles("zoo.gml", "--nodes", "over.csv"), {**ZOO_ROLES, "B": "switch 1"})

    def test_other_words_leave_the_column_unused(self) -> None:
        for second, warns in (("edge", False), ("junction", True)):
            self.write("line.nodes.csv", f"name,role\nA,core\nB,{second}\n")
            self.write("words.gml", gml(['role "core"', f'role "{second}"', "", "", ""]))
            for file in ("line.csv", "words.gml"):
                self.assertEqual(self.roles(file), PLAIN)
                notes = self.sdnscope("info", file).stderr
                self.assertIn("'role' holds 'core'", notes)
                self.assertEqual("warning" in notes, warns)

    def test_every_export_keeps_them(self) -> None:
        for file in ("a.csv", "b.matrix.csv", "c.graphml", "d.json"):
            self.sdnscope("export", "line.csv", "--to", file)
            self.assertEqual(self.roles(file), ROLES, file)

    def test_an_unused_role_column_is_exported_beside_real_roles(self) -> None:
        self.write("tiers.csv", "name,role\nA,core\n")
        self.sdnscope("export", "zoo.gml", "--nodes", "tiers.csv", "--to", "out.csv")
        self.assertEqual(self.roles("out.csv"), ZOO_ROLES)
        self.assertEqual(read_csv(self.folder / "out.nodes.csv")[0]["role (unused)"], "core")

    def test_external_nodes_can_be_dropped(self) -> None:
        self.sdnscope("import", "zoo.gml")
        for operand in ("zoo.gml", "zoo"):
            self.assertEqual(list(self.roles(operand, "--external", "drop")), ["A", "B", "C"])
            self.assertEqual(self.roles(operand, "--external", "keep"), ZOO_ROLES)
        self.write("all.gml", gml(["Internal 0"] * 2))
        self.refuses("would leave none", "info", "all.gml", "--external", "drop")

    def test_a_report_rebuilds_the_network_without_them(self) -> None:
        self.sdnscope("study", "zoo.gml", "--external", "drop", "--db", "s.db", "--out", "first", "--no-figures")
        self.sdnscope("report", "last", "--db", "s.db", "--out", "again", "--no-figures")
        self.assertEqual(self.files("again")["index.html"], self.files("first")["index.html"])

    def test_options_with_nothing_to_do_warn(self) -> None:
        self.write("bare.gml", gml(["", ""], length=""))
        for option, value in (("--unit", "km"), ("--external", "drop"), ("--parallel", "widest")):
            self.assertIn(f"{option} had no effect", self.sdnscope("info", "bare.gml", option, value).stderr)
        self.write("bare.csv", "source,target,length\nA,B,5\n")
        for file in ("zoo.gml", "bare.csv"):
            self.assertNotIn("no effect", self.sdnscope("info", file, "--unit", "km").stderr)

    @needs_shared
    def test_the_zoo_samples(self) -> None:
        for path in matching(SHARED / "topologies" / "zoo", "*.gml"):
            nodes = path.read_text(encoding="utf-8").split("node [")
            external = sum("Internal 0" in node for node in nodes)
            junctions = sum("hyperedge 1" in node and "Internal 0" not in node for node in nodes)
            for file in (path, path.with_suffix(".graphml")):
                (row,) = self.rows("info", file)
                self.assertEqual((int(row["external_nodes"]), int(row["junction_nodes"])), (external, junctions))
            self.assertNotIn("parallel links differ", self.sdnscope("info", path).stderr)


class Migration(RolesCase):
    def sql(self, statement: str) -> List[Any]:
        with closing(sqlite3.connect(self.folder / "sdnscope.db")) as store:
            return store.execute(statement).fetchall()

    def format_1(self, name: str, attributes: Sequence[Tuple[int, str, str]], form: str = "edges") -> None:
        """The line A to E as version 1.0.0 stored it."""
        with closing(sqlite3.connect(self.folder / "sdnscope.db")) as store, store:
            store.executescript((ROOT / "queries" / "migrations" / "001.sql").read_text(encoding="utf-8"))
            store.executescript("PRAGMA application_id = 0x53444E53; PRAGMA user_version = 1")
            store.execute("INSERT INTO topologies VALUES (1, ?, 1, 'old', 'old', 'file', ?, '')", (name, form))
            store.execute("INSERT INTO topology_notes VALUES (1, 0, 'read')")
            store.executemany("INSERT INTO nodes (topology_id, id, name, inferred) VALUES (1, ?, ?, 0)",
                              enumerate("ABCDE"))
            store.executemany("INSERT INTO links (topology_id, source, target, length_nm, parallel_links) "
                              "VALUES (1, ?1, ?1 + 1, 100e12, 1)", [(i,) for i in range(4)])
            store.executemany("INSERT INTO node_attributes VALUES (1, ?, ?, ?)", attributes)

    def line_with_columns(self) -> None:
        rows = read_csv(self.folder / "line.nodes.csv")
        self.format_1("line", [(i, column, row[column]) for i, row in enumerate(rows)
                               for column in ("role", "candidate") if row[column]])

    def test_stored_columns_take_effect(self) -> None:
        self.line_with_columns()
        self.assertEqual(self.roles("line"), ROLES)
        self.assertNotIn("import it again", self.sdnscope("info", "line").stderr)
        self.sdnscope("analyze", "line")
        self.assertEqual(self.sql("SELECT count(*) FROM node_attributes WHERE superseded"), [(6,)])
        self.assertIn("was already in", self.sdnscope("import", "line.csv").stderr)

    def test_requests_and_capacities_take_effect(self) -> None:
        self.format_1("line", [(0, "Requests", "2.5"), (1, "Requests", "1e3"),
                               (0, "controller_capacity", "9"), (1, "controller_capacity", "9 a day")])
        nodes = self.rows("info", "line", table="nodes")
        self.assertEqual([row["requests"] for row in nodes[:3]], ["2.5", "1000", ""])
        self.assertEqual({row["controller_capacity"] for row in nodes}, {""})

    def test_other_words_stay_unused(self) -> None:
        self.format_1("line", [(0, "role", "core"), (1, "role", "junction"), (2, "Candidate", "0")])
        self.assertEqual(self.roles("line"), {**PLAIN, "C": "switch 0"})
        self.sdnscope("export", "line", "--to", "out.csv")
        self.assertEqual(read_csv(self.folder / "out.nodes.csv")[0]["role"], "core")

    def test_a_store_that_cannot_be_written_is_read_and_left_alone(self) -> None:
        self.line_with_columns()
        path = self.folder / "sdnscope.db"
        before = path.read_bytes()
        path.chmod(0o444)

        def forbid_writes() -> None:
            """File modes do not bind root."""
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (1024, 1024))  # LLVM's OpenMP needs 1 kB

        nodes = self.sdnscope("info", "line", "--table", "nodes", preexec_fn=forbid_writes)
        self.assertRegex(nodes.stdout, r"(?m)^E .* external +0$")
        self.assertIn("not recorded", self.sdnscope("analyze", "line", preexec_fn=forbid_writes).stderr)
        self.sdnscope("import", "zoo.gml", status=1, preexec_fn=forbid_writes)
        self.assertEqual(path.read_bytes(), before)

    def test_a_zoo_file_gains_its_roles_without_replace(self) -> None:
        self.format_1("zoo", [], "gml")
        self.assertIn("import it again", self.sdnscope("analyze", "zoo").stderr)
        self.write("longer.gml", ZOO.replace("dist 100", "dist 101"))
        self.refuses("--replace", "import", "longer.gml", "--name", "zoo")
        self.assertIn("now has its nodes' roles", self.sdnscope("import", "zoo.gml").stderr)
        self.assertEqual(self.sql("SELECT topology_id FROM runs"), [(1,)])
        self.assertEqual(self.roles("zoo"), ZOO_ROLES)

    def test_other_roles_in_a_new_store_need_replace(self) -> None:
        self.write("plain.csv", LINE)
        self.sdnscope("import", "plain.csv", "--name", "line")
        self.refuses("--replace", "import", "line.csv")

    def test_notes_keep_their_kinds(self) -> None:
        self.sdnscope("import", "line.csv")
        self.assertIn(("role-counts",), self.sql("SELECT kind FROM topology_notes"))
        self.assertEqual(self.sdnscope("info", "line").stderr.count("are candidates"), 1)


class ParallelLinks(Case):
    def merged(self, rows: Sequence[str], *words: Word) -> Tuple[float, float, bool]:
        self.write("two.csv", "\n".join(["source,target,km,cost,bandwidth_mbps", *rows, "B,C,5,1,1\n"]))
        link = row_where(self.rows("info", "two.csv", *words, table="links"), source="A")
        warned = "parallel links differ" in self.sdnscope("info", "two.csv", *words).stderr
        return float(link["cost"]), float(link["bandwidth_mbps"]), warned

    def test_each_rule_in_any_order(self) -> None:
        for rows in itertools.permutations(["A,B,5,1,10", "A,B,5,9,12"]):
            self.assertEqual(self.merged(rows), (1, 22, True))
            for rule, cost, mbps in (("sum", 1, 22), ("shortest", 1, 10), ("widest", 9, 12)):
                self.assertEqual(self.merged(rows, "--parallel", rule), (cost, mbps, False))

    def test_bandwidth_alone_is_no_difference(self) -> None:
        for rows in itertools.permutations(["A,B,5,1,10", "A,B,5,1,12"]):
            self.assertEqual(self.merged(rows), (1, 22, False))
            self.assertEqual(self.merged(rows, "--parallel", "shortest"), (1, 12, False))


class InferredLengths(Case):
    def test_shares_and_the_well_measured_summary(self) -> None:
        places = [f"Latitude {50 + i * i} Longitude 10.5" for i in range(5)]
        self.write("five.gml", gml(places, length=""))
        self.write("four.gml", gml(places[:4], length=""))
        self.write("gap.gml", gml([*places[:2], "", *places[3:]], length=""))
        self.write("given.gml", gml([*places[:2], "", *places[3:]]))
        self.write("unknown.csv", LINE.replace("A,B,100", "A,B,"))
        call = ["compare", "five.gml", "four.gml", "gap.gml", "given.gml", "unknown.csv", "--default-length", "9km"]
        networks = self.rows(*call)
        self.assertEqual([float(row["inferred_lengths_pct"]) for row in networks], [0, 0, 50, 0, 25])
        mean = row_where(self.rows(*call, table="summary"), metric="mean")
        self.assertEqual((mean["networks"], mean["well_measured_networks"]), ("5", "3"))
        self.near(mean["well_measured_mean_pct"],
                  statistics.mean(float(networks[i]["mean_reduction_pct"]) for i in (0, 1, 3)), 1e-4)


if __name__ == "__main__":
    main()
