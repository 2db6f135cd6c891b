"""Each direction's bandwidth, load and cost, from files through the store to the exports."""

import importlib.util
import json
import os
import random
import subprocess
import sys
import unittest
from pathlib import Path
from typing import Dict, Iterable, List, Optional, Sequence, Tuple

from harness import PROGRAM, ROOT, SHARED, Case, Word, main, needs_shared

sys.path.append(str(ROOT / "tests" / "release"))
from observe import STORE, releases, restore, sql

FIELDS = ("bandwidth_mbps", "load_mbps", "cost")
REVERSE = tuple("reverse_" + field for field in FIELDS)
Values = Tuple[Optional[float], ...]
Ways = Dict[Tuple[str, str], Values]
UPLINK = "source,target,km,bandwidth_mbps,load_mbps,cost\nb,a,5,20,2,8\na,b,5,100,6,2\n"
LOST = "merged the two directions"


def table(header: Iterable[str], rows: Iterable[Sequence[object]]) -> str:
    return "".join(",".join(map(str, row)) + "\n" for row in [list(header), *rows])


class Files(Case):
    def ways(self, *words: Word) -> Ways:
        found: Ways = {}
        for row in self.rows("info", *words, table="links"):
            there = [row[field] for field in FIELDS]
            back = [row[field] for field in REVERSE]
            self.assertFalse(any(b and (not a or a == b) for a, b in zip(there, back)), row)
            found[row["source"], row["target"]] = tuple(float(a) if a else None for a in there)
            found[row["target"], row["source"]] = tuple(float(b or a) if a else None for a, b in zip(there, back))
        return found

    def test_a_reverse_bandwidth_of_0_is_not_taken_silently(self) -> None:
        self.write("net.csv", "source,target,km,bandwidth_mbps,reverse_bandwidth_mbps\na,b,4,20,0\nb,c,4,0,0\n")
        self.assertEqual([values[0] for values in self.ways("net.csv").values()], [20, 20, None, None])
        self.assertIn("only one direction", self.sdnscope("info", "net.csv", "--quiet").stderr)

    def test_lengths_are_settled_and_directions_kept(self) -> None:
        self.write("net.csv", "source,target,km,bandwidth_mbps,cost\nb,a,4,20,8\na,b,6,100,2\n")
        words = ["net.csv", "--asymmetric", "mean", "--keep-directions"]
        self.assertEqual(self.ways(*words), {("a", "b"): (100, None, 2), ("b", "a"): (20, None, 8)})
        self.assertEqual(float(self.rows("info", *words, table="links")[0]["length_km"]), 5)
        self.assertIn("needs --asymmetric", self.sdnscope("info", self.write("up.csv", UPLINK), words[-1]).stderr)

    def costs(self, text: str, *words: Word) -> Dict[str, Optional[float]]:
        return {a + b: values[2] for (a, b), values in self.ways(self.write("n.csv", text), *words).items()}

    def said(self, *words: Word) -> str:
        return self.sdnscope("info", *words).stderr


class Reading(Files):
    def forms(self, cables: List[Tuple[str, str, Values, Values]], chance: random.Random) -> List[Path]:
        whole = [(a, b, 7, *there, *back) for a, b, there, back in cables]
        halves = [row for a, b, there, back in cables for row in ((a, b, 7, *there), (b, a, 7, *back))]
        chance.shuffle(halves)
        header = ("source", "target", "length_km", *FIELDS)
        nodes = sorted({end for cable in cables for end in cable[:2]})
        paths = []
        for name, keys, rows in (("whole", header + REVERSE, whole), ("halves", header, halves)):
            links = [dict(zip(keys, row)) for row in rows]
            directed = name == "halves"
            paths.append(self.write(name + ".csv", table(keys, rows)))
            paths.append(self.write(name + ".json", json.dumps(
                {"directed": directed, "nodes": [{"id": node} for node in nodes], "links": links})))
            paths.append(self.write(name + ".gml", f"graph [ directed {int(directed)} " + "".join(
                f'node [ id "{node}" ] ' for node in nodes) + "".join("edge [ " + " ".join(
                    f"{key.replace('_', '')} {json.dumps(value)}" for key, value in link.items()) + " ]\n"
                    for link in links) + "]"))
        return paths

    def test_every_form_and_export_gives_each_direction_the_sum_of_its_links(self) -> None:
        for seed in range(6):
            chance = random.Random(seed)

            def values() -> Values:
                return (chance.choice([10, 40, 2.5]), chance.randrange(3), chance.randint(1, 4))

            cables = []
            wanted: Ways = {}
            for _ in range(12):
                a, b = chance.sample(["Aro", "Bex", "Cid", "Dun", "Elm"], 2)
                cables.append((a, b, values(), values()))
                for way, new in (((a, b), cables[-1][2]), ((b, a), cables[-1][3])):
                    old = wanted.get(way, (0, 0, 9))
                    wanted[way] = (old[0] + new[0], old[1] + new[1], min(old[2], new[2]))  # type: ignore
            for path in self.forms(cables, chance):
                self.assertEqual(self.ways(path), wanted, (seed, path.name))
            self.sdnscope("import", "halves.csv", "--replace")
            self.assertEqual(self.ways("halves"), wanted)
            for name in ("x.csv", "y.matrix.csv", "x.graphml", "x.json"):
                self.sdnscope("export", "halves", "--to", name)
                self.assertEqual(self.ways(name), wanted, (seed, name))

    def test_asymmetric_applies_only_where_given(self) -> None:
        self.write("rows.csv", UPLINK)
        self.write("columns.csv", table(("source", "target", "km", *FIELDS, *REVERSE),
                                        [("b", "a", 5, 20, 2, 8, 100, 6, 2)]))
        merged = {"min": (20, 2, 2), "max": (100, 6, 8), "mean": (60, 4, 5), "last": (100, 6, 2)}
        for name in ("rows.csv", "columns.csv"):
            self.assertIn("each keeps its own", self.said(name))
            self.refuses("bandwidth_mbps is 100 from a to b and 20 back", "info", name, "--asymmetric", "error")
            for rule, values in merged.items():
                self.assertEqual(self.ways(name, "--asymmetric", rule), {("a", "b"): values, ("b", "a"): values})
                said = self.said(name, "--asymmetric", rule)
                self.assertIn(f"merged by --asymmetric {rule}", said)
                self.assertNotIn("warning", said)

    def test_spellings_and_units(self) -> None:
        for there, back, field, scale in (
                ("cost", "rcost", 2, 1), ("metric_ab", "metric_ba", 2, 1), ("Cost", "Cost (reverse)", 2, 1),
                ("capacity", "reverseCapacity", 0, 1), ("bw_fwd_gbps", "bw_rev_gbps", 0, 1000),
                ("Bandwidth (Gbit/s)", "Reverse bandwidth (Gbit/s)", 0, 1000),
                ("load_gbps", "load_gbps_back", 1, 1000), ("speed_gbps", "reverse_speed_gbps", 0, 1000)):
            found = self.ways(self.write("n.csv", f"source,target,km,{back},{there}\nb,a,1,3,2\n"))
            self.assertEqual((found["b", "a"][field], found["a", "b"][field]), (2 * scale, 3 * scale), back)

    def test_a_unit_on_one_direction_only_is_refused(self) -> None:
        self.write("n.csv", "source,target,km,bw_gbps,reverse_bw\na,b,1,10,2\n")
        self.write("n.gml", "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 bw_gbps 10 reverse_bw 2 ] ]")
        for name in ("n.csv", "n.gml"):
            self.refuses("'reverse_bw', for the other direction, has none", "info", name)

    def test_a_lone_value_holds_for_both(self) -> None:
        for text in ("source,target,km,cost\na,b,1,\nb,a,1,4\n", "source,target,km,cost,reverse_cost\na,b,1,,4\n"):
            self.assertEqual(self.costs(text), {"ab": 4, "ba": 4})
            self.assertIn("holds for both", self.said("n.csv"))

    def test_rows_that_repeat_each_other_are_one_link(self) -> None:
        self.write("n.csv", "source,target,km,bw,reverse_bw\na,b,1,10,2\nb,a,1,2,10\n")
        self.assertEqual(self.ways("n.csv"), {("a", "b"): (10, None, None), ("b", "a"): (2, None, None)})

    def test_one_of_parallel_links_is_kept_whole(self) -> None:
        self.write("n.csv", "source,target,km,bw,reverse_bw,cost,reverse_cost\na,b,1,90,2,3,1\nb,a,1,10,20,2,9\n")
        for rule, there, back in (("shortest", (90, None, 3), (2, None, 1)), ("widest", (20, None, 9), (10, None, 2))):
            self.assertEqual(self.ways("n.csv", "--parallel", rule), {("a", "b"): there, ("b", "a"): back})

    def test_a_negative_cost_closes_a_direction(self) -> None:
        header = "source,target,km,cost,reverse_cost\n"
        self.assertEqual(self.costs(header + "a,b,1,3,-1\na,b,1,-1,5\nb,c,1,9,9\nc,b,1,2,-1\n"),
                         {"ab": 3, "ba": 5, "bc": 9, "cb": 2})
        self.assertNotIn("one-way", self.said("n.csv"))
        self.assertEqual(self.costs(header + "a,b,1,-1,5\nb,c,1,-1,-1\n"), {"ab": 5, "ba": 5})
        self.assertRegex(self.said("n.csv"), r"(?s)warning: .* left out.*warning: .* one-way, such as b to a \(line 2")
        self.refuses("one-way", "info", "n.csv", "--asymmetric", "error")
        self.write("n.gml", "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 cost -1 reverse_cost 2 ] ]")
        self.assertEqual(set(self.ways("n.gml").values()), {(None, None, 2)})
        self.assertIn("one-way, such as 2 to 1", self.said("n.gml"))
        self.refuses("cost cannot be -1", "info", self.write("n.csv", "source,target,km,cost\na,b,1,-1\n"))

    def test_costs_that_differ_by_direction_are_no_lengths(self) -> None:
        for text in ("source,target,cost\na,b,1\nb,a,5\n", "source,target,cost,reverse_cost\na,b,1,5\n",
                     "source,target,cost,reverse_cost\na,b,1,-1\na,b,-1,5\n"):
            self.assertEqual(self.costs(text), {"ab": 1, "ba": 5})
            self.assertEqual(self.rows("info", "n.csv", table="links")[0]["length_km"], "")
            self.assertIn("not also read as lengths", self.said("n.csv"))
            self.assertNotIn("was read as the length", self.said("n.csv"))
            self.assertEqual(self.costs(self.sdnscope("export", "n.csv", "--to", "-").stdout), {"ab": 1, "ba": 5})
        self.write("n.csv", "source,target,cost,reverse_cost\na,b,-1,5\n")
        self.assertEqual(self.rows("info", "n.csv", "--unit", "km", table="links")[0]["length_km"], "5")

    def test_a_log_pools_only_its_delays(self) -> None:
        text = "source,target,delay_ms,cost\na,b,1,3\na,b,2,3\nb,a,9,7\n"
        self.assertEqual(self.costs(text, "--parallel", "median"), {"ab": 3, "ba": 7})

    def test_the_file_beside_a_matrix_may_list_each_direction(self) -> None:
        self.write("m.csv", "km,a,b\na,0,5\nb,5,0\n")
        self.write("m.link-columns.csv", UPLINK)
        self.assertEqual(self.ways("m.csv"), {("a", "b"): (100, 6, 2), ("b", "a"): (20, 2, 8)})
        self.refuses("20 back", "info", "m.csv", "--asymmetric", "error")
        self.assertIn("left out", self.sdnscope("export", "m.csv", "--to", "-", "--as", "matrix").stderr)

    def test_an_undirected_link_of_a_directed_graph(self) -> None:
        links = [{"source": "b", "target": "a", "directed": False, "bw": 10, "reverse_bw": 2},
                 {"source": "a", "target": "b", "bw": 1}]
        self.write("n.json", json.dumps({"directed": True, "nodes": [{"id": "a"}, {"id": "b"}], "links": links}))
        self.assertEqual(self.ways("n.json"), {("a", "b"): (3, None, None), ("b", "a"): (10, None, None)})

    def test_rocketfuel_weights(self) -> None:
        self.write("weights.intra", "Rome,+IT2 Bern,+CH1 2.5\nBern,+CH1 Rome,+IT2 4\n")
        self.assertEqual({a[0]: values[2] for (a, _), values in self.ways("weights.intra").items()},
                         {"R": 2.5, "B": 4})

    def test_a_controllers_cables_are_summed_by_direction(self) -> None:
        def listing(source: int, port: int, mbps: int, metric: int) -> object:
            return {"src": {"device": f"of:{source:016}", "port": str(port)}, "type": "DIRECT", "state": "ACTIVE",
                    "dst": {"device": f"of:{3 - source:016}", "port": str(3 - port)},
                    "annotations": {"bandwidth": str(mbps), "metric": str(metric)}}

        links = [listing(1, 1, 100, 1), listing(2, 2, 10, 9), listing(2, 1, 20, 3), listing(1, 2, 200, 5)]
        for order in (links, links[::-1]):
            self.write("n.json", json.dumps({"links": order}))
            self.assertEqual({a[-1]: values for (a, _), values in self.ways("n.json").items()},
                             {"1": (300, None, 1), "2": (30, None, 3)})
            (link,) = self.rows("info", "n.json", table="links")
            self.assertEqual((link["source_port"], link["target_port"]), ("1", "2"))

    @needs_shared
    def test_repetita(self) -> None:
        path = SHARED / "traffic" / "steering" / "synth50.graph"
        lines = [line.split() for line in path.read_text().splitlines()]
        names = [line[0] for line in lines[2:2 + int(lines[0][1])]]
        wanted = {(names[int(line[1])], names[int(line[2])]): (float(line[4]) / 1000, None, float(line[3]))
                  for line in lines if len(line) == 6 and line[0] != "label"}
        self.assertEqual(self.ways(path), wanted)
        self.refuses(" back (line ", "info", path, "--asymmetric", "error")

    @unittest.skipUnless(importlib.util.find_spec("networkx") and importlib.util.find_spec("pandas"),
                         "NetworkX or pandas is absent")
    def test_python_graphs(self) -> None:
        script = """if True:
            import networkx, sdnscope
            graph = networkx.DiGraph([("b", "a", {"cost": 8, "length": 1}), ("a", "b", {"cost": 2, "length": 1})])
            print(*sdnscope.info(graph, table="links").loc[0, ["cost", "reverse_cost"]].astype(int))
            sdnscope.info(networkx.Graph([("a", "b", {"cost": 1, "reverse_cost": 2, "length": 1})]))"""
        paths = {"PYTHONPATH": str(ROOT / "analyzer" / "python"), "SDNSCOPE": PROGRAM}
        done = subprocess.run([sys.executable, "-B", "-c", script], capture_output=True, text=True,
                              cwd=self.folder, env={**os.environ, **paths})
        self.assertEqual(done.stdout, "2 8\n", done.stderr)
        self.assertEqual(done.stderr.count("pass a DiGraph"), 1)


class OlderStores(Files):
    # In the words of both releases.
    NOTES = {"where a link's two directions differ in cost, the larger was kept": True,
             "columns not used: owner, Reverse_Capacity": True,
             "where a link's two directions differ in source_port, the smaller was kept": False,
             "columns not used: owner, reverse_dns": False}

    def test_a_merged_topology_warns_until_it_is_imported_again(self) -> None:
        older = [release for release in releases(PROGRAM) if release.interface["store"]["user_version"] < 3]
        self.assertTrue(older)
        for release in older:
            for note, warns in self.NOTES.items():
                for text in (UPLINK, release.bench.files["core.csv"]):
                    self.setUp()
                    for name, content in release.bench.files.items():
                        self.write(name, content)
                    quoted = note.replace("'", "''")
                    restore(f"""PRAGMA synchronous = OFF; {release.bench.dump};
                                INSERT INTO topology_notes (topology_id, position, note)
                                SELECT id, 99, '{quoted}' FROM topologies WHERE name = 'core';""",
                            self.folder / STORE)
                    for command in ("info", "analyze", "info"):
                        self.assertEqual(LOST in self.sdnscope(command, "core", "--quiet").stderr, warns, note)
                    self.sdnscope("import", self.write("core.csv", text), "--replace")
                    self.assertNotIn(LOST, self.said("core"))
                    self.assertEqual(sql(self.folder / STORE, "SELECT count(reverse_cost) FROM links"),
                                     [(int(text == UPLINK),)])


if __name__ == "__main__":
    main()
