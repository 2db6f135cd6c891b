"""Benchmark collections' formats, the formats refused by name, and tables that resemble either."""

import io
import itertools
import math
import pickle
import random
import zipfile
from typing import Dict, Tuple

from harness import SHARED, Case, main, needs_shared, read_csv

Links = Dict[Tuple[str, str], float]

REPETITA = ("NODES 3\nlabel x y\nUma 8.5 47.4\nVik 8.3 47.1\nWes 7.4 46.9\n\nEDGES 3\n"
            "label src dest weight bw delay\ne0 0 1 5 40000 310\ne1 1 0 5 40000 310\ne2 2 1 9 2500 950\n")
BRITE = ("Topology: ( 3 Nodes, 2 Edges )\nModel (5 - TopDown)\n\nNodes: (3)\n4 0 0 1 1 0 RT_NODE\n"
         "5 30 40 2 2 0 RT_BORDER\n6 30 340 1 1 1 RT_BORDER\n\nEdges: (2):\n"
         "0 4 5 50.0 0.17 10.0 0 0 E_RT U\n1 5 6 300.0 -1.0 40.0 0 1 E_AS U\n")
INET = "3 3\n0 10 10\n1 40 50\n2 40 90\n0 1 50\n1 2 40\n2 0 85\n"
PMED = "3 5 1\n1 2 9\n2 3 4\n3 1 8\n2 1 6\n2 3 7\n"
PMEDCAP = "1 12\n3 1 20\n1 0 0 5\n2 3 4 6\n3 9 9 2\n"
WEIGHTS = "Uma,+ZZ1 Vik,+ZZ2 1.5\nVik,+ZZ2 Wes,+ZZ3 3\n"


def tsplib(nodes: int, kind: str, body: str) -> str:
    return f"NAME : t\nTYPE : TSP\nDIMENSION: {nodes}\nEDGE_WEIGHT_TYPE : {kind}\n{body}\nEOF\n"


class Reading(Case):
    def links(self, text: str, *options: str, column: str = "length_km", name: str = "net.txt") -> Links:
        rows = self.rows("info", self.write(name, text), *options, table="links")
        return {(row["source"], row["target"]): float(row[column]) for row in rows if row[column]}

    def warnings(self, text: str, *options: str) -> str:
        return self.sdnscope("info", self.write("net.txt", text), "--quiet", *options).stderr


class Collections(Reading):
    def test_zero_bytes_are_allowed_only_in_the_model_of_brite(self) -> None:
        for model in ("Model ( 1 ): 3 1000 100 \0", "Model ( 5 ): 1\nAS Level: Model ( 3 ): 2 \0Router Level: 3 \0\0"):
            self.assertEqual(self.links(BRITE.replace("Model (5 - TopDown)", model)), {("4", "5"): 50, ("5", "6"): 300})
        for text in (BRITE.replace("50.0", "5\0.0"), "Model\0\nNodes: 2\nA,B,5\n"):
            self.refuses("a zero byte", "info", self.write("a", text))

    def test_repetita(self) -> None:
        for column, first, second in (("delay_ms", 0.31, 0.95), ("bandwidth_mbps", 40, 2.5), ("cost", 5, 9)):
            self.assertEqual(self.links(REPETITA, column=column), {("Uma", "Vik"): first, ("Vik", "Wes"): second})
        self.refuses("delays, not lengths in km", "info", self.write("a", REPETITA), "--unit", "km")
        for unit, ms in (("us", 0.31), ("ms", 310), ("s", 310000)):
            self.assertEqual(self.links(REPETITA, "--unit", unit, "--strict", column="delay_ms")["Uma", "Vik"], ms)
        self.refuses("no node numbered '3'", "info", self.write("a", REPETITA.replace("e2 2", "e2 3")))

    def test_brite(self) -> None:
        self.assertEqual(self.links(BRITE), {("4", "5"): 50, ("5", "6"): 300})
        self.assertEqual(self.links(BRITE, column="delay_ms")["4", "5"], 0.17)
        self.assertEqual(self.warnings(BRITE), "")

    def test_inet_and_a_ring_listed_both_ways(self) -> None:
        triangle = {("0", "1"): 50, ("1", "2"): 40, ("0", "2"): 85}
        self.assertEqual(self.links(INET, "--unit", "km"), triangle)
        ring = "3 3\n0 1 50\n1 2 40\n2 0 85\n1 0 50\n2 1 40\n0 2 85\n"
        self.assertEqual(self.links(ring, "--unit", "km"), triangle)

    def test_the_last_listing_counts(self) -> None:
        last = {("1", "2"): 6, ("2", "3"): 7, ("1", "3"): 8}
        self.assertEqual(self.links(PMED, "--unit", "km"), last)
        self.assertEqual(self.links(PMED, "--unit", "km", "--input-format", "edges", "--asymmetric", "last"), last)
        self.assertIn("--input-format edges", self.warnings(PMED, "--unit", "km"))
        self.assertIn("--asymmetric was not used", self.warnings(PMED, "--unit", "km", "--asymmetric", "min"))
        self.assertEqual(self.warnings(PMED, "--unit", "km", "--input-format", "or-library"), "")

    def test_a_first_line_that_may_be_counts_draws_a_warning(self) -> None:
        for text in ("4 3 2\n1 2 5\n2 3 6\n4 1 7\n", "4 9 2\n1 2 5\n2 3 6\n4 1 7\n"):
            self.assertIn("or-library", self.warnings(text, "--unit", "km"))
            self.assertNotIn("or-library", self.warnings(text, "--unit", "km", "--input-format", "edges"))

    def test_capacitated_problems(self) -> None:
        self.assertEqual(self.links(PMEDCAP, "--unit", "km"), {("1", "2"): 5, ("1", "3"): 12, ("2", "3"): 7})
        nodes = self.rows("info", self.write("one.txt", PMEDCAP), table="nodes")
        self.assertEqual([(row["requests"], row["controller_capacity"]) for row in nodes],
                         [("5", "20"), ("6", "20"), ("2", "20")])
        self.refuses("holds 2 of", "info", self.write("all.txt", "2\n" + 2 * PMEDCAP))

    def test_a_file_cut_short_or_run_on_is_refused(self) -> None:
        for text in (REPETITA, BRITE, INET):
            last = text.splitlines(keepends=True)[-1]
            self.refuses("cut short", "info", self.write("a", text[:-len(last)]))
            self.refuses("more lines", "info", self.write("a", text + last))

    def test_rocketfuel_weights_are_costs(self) -> None:
        costs = {("Uma,+ZZ1", "Vik,+ZZ2"): 1.5, ("Vik,+ZZ2", "Wes,+ZZ3"): 3}
        self.assertEqual(self.links(WEIGHTS, column="cost", name="weights.intra"), costs)
        self.assertEqual(self.links(WEIGHTS, column="delay_ms", name="weights.intra"), {})
        self.assertEqual(self.links(WEIGHTS, "--input-format", "rocketfuel-weights", column="cost"), costs)
        self.assertIn("rocketfuel-weights", self.warnings(WEIGHTS))
        self.assertEqual(self.warnings(WEIGHTS.replace("1.5", "2")), "")

    @needs_shared
    def test_pmed1_with_stale_listings_reaches_its_optimum(self) -> None:
        rows = [tuple(row.values()) for row in read_csv(SHARED / "placement/pmed1.csv")]
        chance = random.Random(1)
        stale = [(*chance.sample(row[:2], 2), str(chance.randint(1, 99))) for row in chance.sample(rows, 60)]
        lines = [f"100 {len(stale + rows)} 5", *map(" ".join, stale + rows)]
        (row,) = self.rows("place", self.write("pmed1.txt", "\n".join(lines)), "-k", 5, "--unit", "ms",
                           "--routing", "length", "--control-bytes", 0)
        self.near(row["best"], 58.19, 1e-9)

    @needs_shared
    def test_published_files(self) -> None:
        self.assertEqual(len(self.rows("info", SHARED / "traffic/Abilene.graph", table="links")), 14)
        self.assertEqual(len(self.rows("info", SHARED / "placement/capacitated/pmedcap01.txt", table="links")), 1225)


class Tsplib(Reading):
    def test_every_layout_of_a_matrix(self) -> None:
        nodes = range(1, 6)
        cells = list(itertools.product(nodes, nodes))
        expected = {(str(a), str(b)): 10 * a + b for a, b in cells if a < b}
        layouts = {"FULL_MATRIX": cells}
        for half, sign in (("UPPER", 1), ("LOWER", -1)):
            for diagonal, least in (("", 1), ("_DIAG", 0)):
                held = [(row, column) for row, column in cells if sign * (column - row) >= least]
                layouts[f"{half}{diagonal}_ROW"] = held
                layouts[f"{half}{diagonal}_COL"] = sorted(held, key=lambda cell: cell[::-1])
        for name, held in layouts.items():
            numbers = "".join(f"{10 * min(cell) + max(cell)}" + " \n"[i % 7 == 6] for i, cell in enumerate(held))
            body = f"EDGE_WEIGHT_FORMAT: {name}\nEDGE_WEIGHT_SECTION\n{numbers}"
            text = tsplib(5, "EXPLICIT", body + "\nDISPLAY_DATA_SECTION\n1 0 0")
            self.assertEqual(self.links(text, "--unit", "km"), expected, name)
            self.refuses("line ", "info", self.write("long.tsp", tsplib(5, "EXPLICIT", body + " 3")))

    def test_rounding(self) -> None:
        # The distances are 2.5, 10.05 and 7.57.
        points = "NODE_COORD_SECTION\n1 0 0\n2 2.5e0 0\n3 10 1"
        for kind, expected in (("EUC_2D", [3, 10, 8]), ("CEIL_2D", [3, 11, 8]), ("ATT", [1, 4, 3])):
            self.assertEqual(list(self.links(tsplib(3, kind, points), "--unit", "km").values()), expected)

    def test_rounding_by_choice(self) -> None:
        points = "NODE_COORD_SECTION\n1 0 0\n2 2.5 0\n3 2.5 6"
        plane = tsplib(3, "EUC_2D", points)
        for rule, expected in (("nearest", [3, 7, 6]), ("down", [2, 6, 6]), ("none", [2.5, 6.5, 6])):
            options = ("--unit", "km", "--rounding", rule)
            self.assertEqual(list(self.links(plane, *options).values()), expected)
            self.assertEqual(self.warnings(plane, *options), "")
        options = ("--unit", "km", "--rounding", "down")
        self.assertEqual(list(self.links(tsplib(3, "CEIL_2D", points), *options).values()), [3, 7, 6])
        for other in (tsplib(3, "CEIL_2D", points), PMEDCAP, "source,target,length\na,b,1.5\n"):
            self.assertIn("--rounding", self.warnings(other, *options))

    def test_geo_reads_degrees_and_minutes(self) -> None:
        text = tsplib(2, "GEO", "NODE_COORD_SECTION\n1 -10.45 20.00\n2 30.30 20.00")
        self.assertEqual(self.links(text), {("1", "2"): math.ceil(6378.388 * math.radians(10.75 + 30.5))})

    def test_refusals(self) -> None:
        self.refuses("MAN_2D", "info", self.write("a", tsplib(2, "MAN_2D", "NODE_COORD_SECTION\n1 0 0\n2 1 1")))
        self.refuses("limit", "info", self.write("a", tsplib(5000, "EUC_2D", "NODE_COORD_SECTION\n1 0 0")))


class Refusals(Reading):
    def test_texts(self) -> None:
        for name, text in (
                ("DOT", '/* a */\nstrict graph "my net"\n{\ngraph [rankdir=LR]\na -- b\n}\n'),
                ("GEXF", '<?xml version="1.0"?>\n<!-- from graphml -->\n<gexf><graph/></gexf>'),
                ("Pajek", '% a\n*Vertices 2\n1 "a"\n2 "b"\n*Edges\n1 2 5\n'),
                ("Trivial Graph", "1 Oslo\n2 Bergen\n3 Bodo\n#\n1 2\n2 3\n"),
                ("adjacency list", "#a.py\n# GMT Mon Jan  1 00:00:00 2024\n# \n0 1 2 3\n1 2 3\n2 3\n3\n"),
                ("DIMACS", "c roads\np sp 3 2\na 1 2 5\na 2 3 6\n"),
                ("GDF", "nodedef>name VARCHAR\na\nb\nedgedef>node1 VARCHAR,node2 VARCHAR\na,b\n"),
                ("Net2Plan", '<network version="5"><node id="2" xCoord="1"/></network>'),
                ("GNPy", '{"elements": [], "connections": [{"from_node": "a", "to_node": "b"}]}'),
                ("AMPL", "data;\nparam d :\n 1 2 :=\n1 0 5\n2 5 0;\n"),
                ("markup", "<topology>\n<link a='1' b='2'/>\n</topology>\n"),
                ("MATLAB", "function [d, n] = net()\nd = zeros(3);\n"),
                ("MATLAB", "D = [0 4; 4 0]; D = D / 2;\n"),
                ("MATLAB", "D = [0 4\n4 0] * 80;\n"),
                ("MATLAB", "clear\ns = [1 2 3];\nt = [2 3 1];\n"),
                ("Rocketfuel", "7 @Uma,+ZZ + (1) -> <8> =a r0\n8 @Vik,+ZZ (1) -> <7> =b r0\n"),
                ("demands", "DEMANDS 1\nlabel src dest bw\nd0 0 1 5\n")):
            self.refuses(name, "info", self.write("net.txt", text))

    def test_a_comment_between_links_is_no_signature(self) -> None:
        self.assertEqual(len(self.links("1 2 5\n2 3 6\n3 4 7\n#\n1 3 8\n")), 4)

    def test_minutes_after_a_point_are_not_decimal_degrees(self) -> None:
        sites = self.write("sites.csv", "name,lat (DD.MM),lon (DD.MM)\nOslo,59.55,10.45\nBergen,60.23,5.19\n")
        self.refuses("degrees", "info", sites, "--connect", "complete")

    def test_binaries(self) -> None:
        archive = io.BytesIO()
        with zipfile.ZipFile(archive, "w") as members:
            members.writestr("arr_0.npy", "")
        for name, data in (("MAT-file", b"MATLAB 7.3 MAT-file\0"), ("NumPy", b"\x93NUMPY\1\0"),
                           ("NumPy", archive.getvalue()), ("pickle", pickle.dumps([[0, 1], [1, 0]])),
                           ("Parquet", b"PAR1\x15\0\0PAR1"), ("PDF", b"%PDF-1.7\n1 0 obj\n"),
                           (".xls", b"\xd0\xcf\x11\xe0\xa1\xb1"), ("gunzip", b"\x1f\x8b\x08\0"),
                           ("database", b"SQLite format 3\0"), ("xz", b"\xfd7zXZ\0")):
            (self.folder / "net.bin").write_bytes(data)
            self.refuses(name, "info", "net.bin")

    def test_names_that_look_like_keywords_are_names(self) -> None:
        for name, gap in itertools.product(("graph", "digraph", "strict", "set", "param", "function", "PAR1", "NODES",
                                            "DIMENSION", "MATLAB", "*Vertices", "<gexf>", "Topology:"), " ,;"):
            text = f"{name} b 5\nb c 6\nc d 7\nd {name} 8\n".replace(" ", gap)
            self.assertEqual(sorted(self.links(text, "--unit", "km").values()), [5, 6, 7, 8], text)

    def test_a_lone_literal_is_a_matrix(self) -> None:
        self.assertEqual(self.links("% net\nD = [0 4; 4 0]; % km\n", "--unit", "km"), {("1", "2"): 4})


if __name__ == "__main__":
    main()
