"""Graph files as yEd, igraph, D3 and Python write them, and exports as their peers read them."""

import html.entities
import itertools
import json
import random
import re
import subprocess
import sys
from typing import Any, Dict, List, Sequence

from harness import SHARED, Case, Word, main, matching, needs_shared

SYSTEM_PYTHON = "/usr/bin/python3"


def graphml(body: str, default: str = "undirected") -> str:
    return ('<graphml xmlns:y="y"><key id="l" for="edge" attr.name="km"/>'
            f'<key id="b" for="edge" attr.name="bw_mbps"/><graph edgedefault="{default}">{body}</graph></graphml>')


def gml(*parts: str) -> str:
    return "graph [\n" + "\n".join(parts) + "\n]\n"


def gml_pair(attributes: str) -> str:
    return gml('node [ id 0 label "A" ]', 'node [ id 1 label "B" ]', f"edge [ source 0 target 1 {attributes} ]")


def node_link(nodes: Sequence[Dict[str, Any]], links: Sequence[Dict[str, Any]]) -> str:
    return json.dumps({"nodes": nodes, "links": links})


def split_list(cell: str) -> List[str]:
    names = [""]
    for slashes, bar, other in re.findall(r"(\\*)(\|)|(.)", cell):
        names[-1] += other + slashes[:len(slashes) // 2]
        if len(slashes) % 2:
            names[-1] += bar
        elif bar:
            names.append("")
    return names


class Reading(Case):
    def links(self, text: str, *options: Word, column: str = "length_km") -> Dict[str, float]:
        rows = self.rows("info", self.write("net", text), *options, table="links")
        return {"~".join(sorted((row["source"], row["target"]))): float(row[column] or -1) for row in rows}

    def said(self, text: str, *options: Word) -> str:
        return self.sdnscope("info", self.write("net", text), *options).stderr

    def test_yed_labels_and_groups(self) -> None:
        text = graphml(
            '<node id="g" yfiles.foldertype="group"><data key="d"><y:NodeLabel>West</y:NodeLabel></data><graph>'
            '<node id="g::0"><data key="d"><y:NodeLabel hasText="false">\n<y:LabelModel/></y:NodeLabel>'
            '<y:NodeLabel>Porto\nNorte<y:LabelModel/>\n<y:ModelParameter/>\n</y:NodeLabel></data></node>'
            '</graph></node><node id="n1"><data key="d"><y:Label Text="Faro"/></data></node>'
            '<edge source="g::0" target="n1"><data key="e"><y:EdgeLabel>470 km<y:M/></y:EdgeLabel></data></edge>')
        self.assertEqual(self.links(text, "--length-column", "label"), {"Faro~Porto Norte": 470})
        self.assertEqual(self.rows("info", "net")[0]["nodes"], "2")
        text = gml('node [ id 0 LabelGraphics [ text "Faro" ] ]', 'node [ id 1 label "Beja" gid 2 ]',
                   'node [ id 2 label "South" isGroup 1 ]', "edge [ source 0 target 1 dist 9 ]")
        self.assertEqual(self.links(text), {"Beja~Faro": 9})
        self.assertEqual(self.rows("info", "net")[0]["nodes"], "2")

    def test_squashed_names(self) -> None:
        for key, column, value in (
                ("distancemi", "length_km", 1609.344), ("lengthm", "length_km", 1), ("distinkm", "length_km", 1000),
                ("fiberlengthkm", "length_km", 1000), ("latencyus", "delay_ms", 1), ("delayms", "delay_ms", 1000),
                ("capacitygbps", "bandwidth_mbps", 1e6), ("loadkbps", "load_mbps", 1),
                ("miami", "length_km", -1), ("distances", "delay_ms", -1), ("items", "delay_ms", -1)):
            self.assertEqual(self.links(gml_pair(f"{key} 1000"), column=column), {"A~B": value}, key)

    def test_an_edge_has_its_own_direction(self) -> None:
        def edges(*listed: str) -> str:
            return '<node id="A"/><node id="B"/><node id="C"/>' + "".join(
                f'<edge source="{edge[0]}" target="{edge[1]}" {edge[2:]}><data key="b">10</data></edge>'
                for edge in listed)

        one, both = ' directed="true"', ' directed="false"'
        for text, wanted in (
                (graphml(edges("AB" + one, "BA" + one, "BC", "CB")), {"A~B": 10, "B~C": 20}),
                (graphml(edges("AB", "BA", "BC" + both, "CB" + both), "directed"), {"A~B": 10, "B~C": 20}),
                (graphml(edges("AB" + both, "BA" + both), "directed"), {"A~B": 20}),
                (graphml(edges("AB", "AB" + one, "BA" + one)), {"A~B": 20})):
            self.assertEqual(self.links(text, column="bandwidth_mbps"), wanted)

    def test_entities(self) -> None:
        entities = [*html.entities.name2codepoint, "Lstrok", "zacute", "#x141", "#X17A", "#26481"]
        entities.remove("nbsp")
        text = gml(*(f'node [ id {i} label "{i}.&{name};." ]' for i, name in enumerate(entities)))
        names = {row["name"] for row in self.rows("info", self.write("net", text), table="nodes")}
        # HTML 5 moved these two.
        wanted = {html.unescape(f"{i}.&{name};.").replace("⟨", "\u3008").replace("⟩", "\u3009")
                  for i, name in enumerate(entities)}
        self.assertEqual(names, wanted)
        self.assertIn("warning: line 2: '&ouuml;'", self.said(gml('node [ id 0 label "K&ouuml;ln" ]')))
        self.assertNotIn("entity", self.said(gml('node [ id 0 label "AT&T; R&D" ]')))

    def test_labels_that_are_numbers_yield_to_names(self) -> None:
        for labels, wanted in ((("7", "3"), "Graz~Linz"), (("7", "hub"), "7~hub")):
            text = gml(f'node [ id 0 label "{labels[0]}" name "Graz" ]', f'node [ id 1 name "Linz" label "{labels[1]}" ]',
                       "edge [ source 0 target 1 dist 5 ]")
            self.assertEqual(self.links(text), {wanted: 5})

    def test_positions_and_ids(self) -> None:
        ends = [{"source": 0, "target": 1, "km": 5}, {"source": 0, "target": 2, "km": 7}]
        for key, values, wanted, warns in (
                ("name", ("1", "2", "0"), ("1~2", "0~1"), False), ("id", (1, 2, 0), ("0~1", "0~2"), False),
                ("id", ("1", "2", "0"), ("0~1", "0~2"), True), ("id", (10, 20, 30), ("10~20", "10~30"), True),
                ("id", ("1.a", "2.a", "3.a"), ("1.a~2.a", "1.a~3.a"), False),
                ("label", ("x", "y", "z"), ("x~y", "x~z"), False),
                ("name", ("x", "y", "y"), ("x~y#1", "x~y#2"), False)):
            text = node_link([{key: value} for value in values], ends)
            self.assertEqual(self.links(text), dict(zip(wanted, (5, 7))), text)
            self.assertEqual("positions" in self.said(text, "--quiet"), warns, text)
        laid_out = node_link([{"id": "a"}, {"id": "b"}], [{"source": {"id": "a"}, "target": {"id": "b"}, "km": 3}])
        self.assertEqual(self.links(laid_out), {"a~b": 3})

    def test_pythons_numbers(self) -> None:
        inf, ids = float("inf"), [2 ** 63 - 1, 2 ** 64 - 1, 2 ** 64 - 2, -2 ** 100]
        text = node_link([{"id": node, "best": -inf, "note": '\\"NaN', "capacity": inf} for node in ids],
                         [{"source": ids[0], "target": ids[1], "km": 4, "capacity": inf},
                          {"source": ids[1], "target": ids[2], "km": float("nan")},
                          {"source": ids[2], "target": ids[3], "km": inf}])
        self.assertEqual(self.links(text), {f"{ids[1]}~{ids[0]}": 4, f"{ids[2]}~{ids[1]}": -1})
        self.assertIn("1 link of infinite length", self.said(text))

    def test_synonyms_for_the_ends(self) -> None:
        nodes = [{"id": "A"}, {"id": "B"}]
        for a, b in (("from", "to"), ("Source", "Target"), ("u", "v"), ("node1", "node2"), ("von", "nach")):
            self.assertEqual(self.links(node_link(nodes, [{a: "A", b: "B", "km": 2}])), {"A~B": 2})
        self.assertEqual(self.links(node_link(nodes, [{"t": 9, "source": "A", "target": "B"}])), {"A~B": -1})
        self.write("net", node_link(nodes, [{"src": "A", "from": "B", "dst": "B"}]))
        self.refuses("both 'src' and 'from'", "info", "net")

    def test_unused_attributes_are_named(self) -> None:
        self.assertIn("the links' 'owner', 'year' were not used", self.said(gml_pair('dist 4 owner "x" year 1999')))
        self.assertNotIn("not used", self.said(gml_pair("dist 4")))
        self.assertIn("--length-column 'cablelength'", self.said(gml_pair("cablelength 4"), "--quiet"))
        self.assertIn("'dist' and 'length'", self.said(gml_pair("dist 4 length 5"), "--quiet"))
        self.assertIn("--round-trip", self.said(gml_pair("rtt 4"), "--quiet"))
        self.assertIn("'geo' was not used", self.said(node_link([{"id": 1, "geo": {"lat": 4}}], [])))

    def test_a_unit_in_the_value_is_reported(self) -> None:
        self.assertIn("'dist' is in the units written in its values", self.said(gml_pair('dist "4 mi"')))
        self.assertIn("'dist' is in km", self.said(gml_pair("dist 4")))

    def test_networkx_edge_lists(self) -> None:
        for key, options, length in (("dist", "", 5), ("weight", "--unit km", 5), ("weight", "", -1)):
            text = f"A B {{'{key}': np.float64(5.0)}}\nB C {{'{key}': 999.0}}\nA C {{'{key}': None}}\n"
            self.assertEqual(self.links(text, "--no-link", 999, *options.split()), {"A~B": length, "A~C": -1})
        self.assertEqual(self.links("\nA B {'dist': 2} \n \nB C {'dist': 3}\t\n "), {"A~B": 2, "B~C": 3})
        self.refuses("no link has 'km'", "info", "net", "--length-column", "km")

    @needs_shared
    def test_collections_draw_no_warning_about_attributes(self) -> None:
        for folder in ("zoo", "topohub", "sndlib"):
            for path in matching(SHARED / "topologies" / folder, "*"):
                self.assertNotRegex(self.sdnscope("info", path, "--quiet").stderr, "links' |entity", path)


class Exports(Case):
    def peer(self, module: str, code: str) -> Any:
        """What `code` prints as JSON, in whichever Python has the module."""
        for python in (sys.executable, SYSTEM_PYTHON):
            try:
                done = subprocess.run([python, "-c", f"import json, {module}\n{code}"], cwd=self.folder,
                                      capture_output=True, encoding="utf-8")
            except FileNotFoundError:
                continue
            if "ModuleNotFoundError" not in done.stderr:
                self.assertEqual(done.returncode, 0, done.stderr)
                return json.loads(done.stdout)
        self.skipTest(f"{module} is not installed")

    def export(self, name: str, **values: float) -> None:
        self.write("net.json", node_link([{"id": node} for node in "ABC"], [{"source": "A", "target": "B", **values}]))
        self.sdnscope("export", "net.json", "--to", name)
        self.assertEqual(self.rows("info", name, table="links"), self.rows("info", "net.json", table="links"))
        self.assertEqual(self.rows("info", name)[0]["nodes"], "3")

    def test_json_has_links_and_edges(self) -> None:
        self.export("out.json", km=5)
        data = json.loads((self.folder / "out.json").read_bytes())
        for key in ("links", "edges"):
            self.assertEqual(data[key], [{"source": "A", "target": "B", "length_km": 5}])
        data["edges"][0]["length_km"] = 6
        self.refuses("they differ", "info", self.write("edited.json", json.dumps(data)))

    def test_json_loads_in_networkx(self) -> None:
        self.export("out.json", km=5)
        found = self.peer("networkx", "g = networkx.node_link_graph(json.load(open('out.json')))\n"
                                      "print(json.dumps([list(g), list(g.edges(data='length_km'))]))")
        self.assertEqual(found, [["A", "B", "C"], [["A", "B", 5]]])

    def test_a_lone_node_loads_in_pandas(self) -> None:
        self.export("wide.csv", km=5, delay=1, bandwidth=10, cost=2)
        self.export("out.csv", km=5)
        found = self.peer("pandas", "print(pandas.read_csv('out.csv').to_json(orient='values'))")
        self.assertEqual(found, [["A", "B", 5], ["C", None, None]])

    def test_lists_of_nodes_split_whatever_the_names(self) -> None:
        names = ["n" + "".join(tail) for size in range(4) for tail in itertools.product("\\|", repeat=size)]
        random.Random(1).shuffle(names)
        self.write("line.json", node_link([{"id": name} for name in names],
                                          [{"source": a, "target": b, "km": 1} for a, b in zip(names, names[1:])]))
        path = self.rows("route", "line.json", "--from", names[0], "--to", names[-1])[0]["path"]
        self.assertEqual(split_list(path), names)
        (placed,) = self.rows("place", "line.json", "-k", len(names), "--candidates", path)
        self.assertCountEqual(split_list(placed["controllers"]), names)


if __name__ == "__main__":
    main()
