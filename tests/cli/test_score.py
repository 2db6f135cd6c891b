"""score against brute force, and the files and networks that users give it."""

import csv
import doctest
import io
import itertools
import os
import random
import shutil
import statistics
import sys
import unittest
from importlib.util import find_spec
from typing import Callable, Dict, Iterable, List, Sequence

import test_workbooks
from harness import AWKWARD_NAMES, PROGRAM, ROOT, Case, Row, main, read_csv, row_where

Distances = Dict[str, Dict[str, float]]
PLAIN = ["--routing", "length", "--control-bytes", "0"]
OBJECTIVES: Dict[str, Callable[[List[float]], float]] = {"latency-mean": statistics.mean,
                                                         "latency-worst": max}
T_FOR_THREE_DEGREES = 3.182446305


def value_of(distances: Distances, sites: Iterable[str], objective: str) -> float:
    return OBJECTIVES[objective]([min(row[site] for site in sites) for row in distances.values()])


def best_of(distances: Distances, k: int, objective: str) -> float:
    return min(value_of(distances, sites, objective) for sites in itertools.combinations(distances, k))


class Scoring(Case):
    def table(self, name: str, rows: Iterable[Sequence[object]]) -> str:
        text = io.StringIO()
        csv.writer(text).writerows(rows)
        self.write(name, text.getvalue())
        return name

    def network(self, name: str, size: int) -> Distances:
        draw = random.Random(name)
        nodes = [f"n{i}" for i in range(size)]
        pairs = {(draw.choice(nodes[:i]), nodes[i]) for i in range(1, size)}
        pairs |= {pair for pair in itertools.combinations(nodes, 2) if draw.random() < 0.15}
        links = [(a, b, draw.randint(1, 9)) for a, b in sorted(pairs)]
        self.table(f"{name}.csv", [("source", "target", "delay_ms"), *links])
        distances = {a: {b: 0 if a == b else float("inf") for b in nodes} for a in nodes}
        for a, b, delay in links:
            distances[a][b] = distances[b][a] = delay
        for via, a, b in itertools.product(nodes, repeat=3):
            distances[a][b] = min(distances[a][b], distances[a][via] + distances[via][b])
        return distances

    def check(self, row: Row, distances: Distances) -> None:
        value = value_of(distances, row["controllers"].split("|"), row["objective"])
        best = best_of(distances, int(row["k"]), row["objective"])
        self.near(row["value"], value, 1e-8)
        self.near(row["best"], best, 1e-8)
        self.near(row["gap_pct"], 100 * (value / best - 1), 1e-6)
        self.assertEqual((row["proven"], row["bound"]), ("1", row["best"]))


class Values(Scoring):
    def test_given_placements_and_methods(self) -> None:
        networks = {name: self.network(name, 7 + i) for i, name in enumerate("abcd")}
        draw = random.Random(1)
        given = [(name, label, "|".join(sorted(draw.sample(list(networks[name]), k))))
                 for k in (3, 1, 2) for label in ("mine", "theirs") for name in "cadb"]
        words = ["score", *(f"{name}.csv" for name in networks), *PLAIN, "--placements",
                 self.table("p.csv", [("network", "label", "controllers"), *given]), "-k", "1..3",
                 "--method", "greedy,degree,farthest-first", "--objective", ",".join(OBJECTIVES)]
        rows = self.rows(*words)
        self.assertEqual(len(rows), 2 * (len(given) + 4 * 3 * 3))
        self.assertEqual([(row["network"], row["label"], row["controllers"])
                          for row in rows[:2 * len(given):2]], given)
        for row in rows:
            self.check(row, networks[row["network"]])
        for line in self.rows(*words, table="summary") + self.rows(*words, table="sizes"):
            own = [row for row in rows
                   if all(row[key] == line.get(key, row[key]) for key in ("label", "objective", "k"))]
            gaps = [float(row["gap_pct"]) for row in own]
            means = [statistics.mean(float(row["gap_pct"]) for row in own if row["network"] == name)
                     for name in networks]
            half = T_FOR_THREE_DEGREES * statistics.stdev(means) / 2
            self.assertEqual((int(line["placements"]), line["networks"]), (len(own), "4"))
            self.near(line["mean_gap_pct"], statistics.mean(gaps), 1e-6)
            self.near(line["worst_gap_pct"], max(gaps), 1e-6)
            self.near(line["optimal_pct"], 100 * gaps.count(0) / len(gaps), 1e-6)
            self.near(line["ci_low_pct"], max(0, statistics.mean(gaps) - half), 1e-5)
            self.near(line["ci_high_pct"], statistics.mean(gaps) + half, 1e-5)

    def test_a_given_placement_can_become_the_best(self) -> None:
        self.sdnscope("generate", "waxman", "--nodes", 150, "--to", "w.csv")
        (optimum,) = self.rows("place", "w.csv", "-k", 20)
        other = "|".join(row["name"] for row in self.rows("info", "w.csv", table="nodes")[:20])
        file = self.table("p.csv", [["controllers"], [other], [optimum["controllers"]]])
        poor, good = self.rows("score", "w.csv", "--placements", file, "--time-limit", "0.000001")
        self.near(poor["best"], float(optimum["best"]), 1e-8)
        self.assertEqual((good["best"], good["gap_pct"]), (good["value"], "0"))

    def test_no_gap_to_zero_or_outside_the_limits(self) -> None:
        self.write("line.csv", "source,target,delay_ms\na,b,0\nb,c,4\n")
        file = self.table("p.csv", [["controllers"], ["a|b"], ["a|c"]])
        words = ["score", "line.csv", *PLAIN, "--placements", file]
        self.assertEqual([row["gap_pct"] for row in self.rows(*words)], ["", "0"])
        self.assertEqual(self.rows(*words, table="summary")[0]["without_gap"], "1")
        near, far = self.rows(*words, "--at-most", "inter-controller-worst=1")
        self.assertEqual((near["gap_pct"], far["gap_pct"], far["status"]), ("0", "", "infeasible"))
        self.assertEqual(far["best"], near["value"])

    def test_capacity(self) -> None:
        distances = self.network("a", 6)
        pairs = list(itertools.combinations(distances, 2))
        file = self.table("p.csv", [["controllers"], *(["|".join(pair)] for pair in pairs)])
        values = [min(sum(distances[node][a if node in half else b] for node in distances) / 6
                      for half in itertools.combinations(distances, 3)) for a, b in pairs]
        rows = self.rows("score", "a.csv", *PLAIN, "--placements", file, "--capacity", 3)
        for row, value in zip(rows, values):
            self.near(row["value"], value, 1e-8)
            self.near(row["best"], min(values), 1e-8)

    def test_hops_need_no_lengths(self) -> None:
        self.write("bare.csv", "source,target\na,b\nb,c\n")
        rows = self.rows("score", "os3e", "bare.csv", "--metric", "hops", "--method", "auto", "-k", 3)
        self.near(rows[0]["best"], 58 / 34, 1e-8)
        self.assertEqual((rows[1]["best"], rows[1]["unit"]), ("0", "hops"))

    def test_any_size(self) -> None:
        file = self.table("p.csv", [["controllers"], ["Chicago"]])
        (row,) = self.rows("score", "os3e", *PLAIN, "--placements", file, "-k", "any", "--objective",
                           "latency-total+site-cost", "--site-cost", 20)
        self.assertEqual(row["k"], "1")
        self.near(row["best"], 184.317678, 1e-6)


class Files(Scoring):
    def sites(self, text: str, network: str = "os3e") -> List[str]:
        self.write("p.txt", text)
        return [row["controllers"] for row in self.rows("score", network, "--placements", "p.txt")]

    def test_lists(self) -> None:
        cells = ["Chicago|El Paso", "el paso | CHICAGO", "Chicago, El Paso", "Chicago;El Paso",
                 "['Chicago', 'El Paso']", '["El Paso","Chicago"]', "{'Chicago', 'El Paso'}",
                 "('Chicago', 'El Paso',)", "['Chicago' 'El Paso']", "Chicago El Paso",
                 "[np.str_('Chicago'), np.str_('El Paso')]", "[Chicago, El Paso]"]
        file = self.table("p.csv", [("label", "controllers"), *(("x", cell) for cell in cells)])
        rows = self.rows("score", "os3e", "--placements", file)
        self.assertEqual([row["controllers"] for row in rows], ["Chicago|El Paso"] * len(cells))

    def test_layouts(self) -> None:
        for text in ["controllers\nChicago|El Paso\n", "controllers\nChicago,El Paso\n",
                     "My results\n\nlabel;Controllers\nx;Chicago,El Paso\n",
                     "label\tsites\tseconds\nx\tChicago|El Paso\t0.5\n",
                     ",controllers\n0,Chicago|El Paso\n",
                     '[{"controllers": "Chicago|El Paso"}]',
                     '[{"controllers": ["Chicago", "El Paso"]}]']:
            self.assertEqual(self.sites(text), ["Chicago|El Paso"], text)

    def test_numbers_and_odd_names(self) -> None:
        self.write("n.csv", 'source,target,km\n1,2,5\n2,3,5\n3,"Washington, DC",9\n3,Jackson MS,4\n')
        text = "controllers\n1|2|3\n[1 2 3]\n[np.int64(1), np.int64(2), np.int64(3)]\n3,2,1\n"
        self.assertEqual(self.sites(text, "n.csv"), ["1|2|3"] * 4)
        self.assertEqual(self.sites("label,controllers\nx,1|2|3\ny,3|2|1\n", "n.csv"), ["1|2|3"] * 2)
        self.assertEqual(self.sites("controllers\n1\nWashington, DC, 2, Jackson MS\n", "n.csv"),
                         ["1", "2|Jackson MS|Washington, DC"])

    def test_a_workbook(self) -> None:
        self.write("n.csv", "source,target,km\n1,2,5\n2,3,5\n")
        writer = test_workbooks.Workbooks()
        writer.folder = self.folder
        book = writer.book({"Notes": [["Made on Monday"]],
                            "Runs": [["My results"], [], ["label", "controllers"], [0.5, 2], ["b", "1|3"]]})
        rows = self.rows("score", "n.csv", "--placements", book)
        self.assertEqual([(row["label"], row["controllers"]) for row in rows], [("0.5", "2"), ("b", "1|3")])

    def test_our_own_tables_read_back(self) -> None:
        for form in ("csv", "json"):
            placed = self.sdnscope("place", "os3e", "-k", "1..3", "--objective",
                                   "latency-mean,latency-worst", "--format", form).stdout
            self.write("best.txt", placed)
            rows = self.rows("score", "os3e", "--placements", "best.txt")
            self.assertEqual([row["gap_pct"] for row in rows], ["0"] * 6)
        scored = self.sdnscope("score", "os3e", "abilene", "--method", "degree", "-k", 2, "--format", "csv")
        self.write("s.csv", scored.stdout)
        self.assertEqual(self.sdnscope("score", "os3e", "abilene", "--placements", "s.csv", "--format",
                                       "csv").stdout, scored.stdout)

    def test_a_bad_row_is_named(self) -> None:
        for row, fragment, *options in [
                ["os3e,1,Chicgo", "os3e has no node 'Chicgo'"],
                ["os3e,2,Denver|denver", "the site 'Denver' is listed twice"],
                ["os4e,1,Denver", "the network 'os4e' is not among"],
                ["os3e,1,", "the row names no controllers"],
                ["os3e,3,Denver", "k is 3, but"],
                ["os3e,2,Denver,Miami", "the row has 4 cells"],
                ["os3e,1,Miami", "--exclude forbids", "--exclude", "Miami"],
                ["os3e,1,Miami", "'Miami' is no candidate", "--candidates", "Denver,Boston"],
                ["os3e,1,Miami", "the placement lacks 'Denver'", "--require", "Denver"]]:
            self.write("p.csv", f"network,k,controllers\nos3e,1,Denver\n{row}\n")
            self.refuses(f"p.csv: line 3: {fragment}", "score", "os3e", "--placements", "p.csv", *options)
        self.write("p.csv", "objective,controllers\nlatency-mean,Denver\nspeed,Denver\n")
        self.refuses("p.csv: line 3: there is no objective", "score", "os3e", "--placements", "p.csv")
        self.write("p.csv", "Denver|Miami\nBoston|Miami\n")
        self.refuses("the column controllers", "score", "os3e", "--placements", "p.csv")

    def test_a_label_is_not_merged_with_a_method(self) -> None:
        file = self.table("p.csv", [("method", "controllers"), ("greedy", "Miami")])
        rows = self.rows("score", "os3e", "--placements", file, "--method", "greedy", "-k", 1, table="summary")
        self.assertEqual([row["label"] for row in rows], ["greedy", "greedy (sdnscope)"])


class Runs(Scoring):
    def test_networks_that_are_small_broken_or_repeated(self) -> None:
        self.network("small", 3)
        self.write("parts.csv", "source,target,km\na,b,1\nb,c,1\nx,y,1\n")
        words = ["score", "os3e", "small.csv", "parts.csv", "absent.csv", "os3e", "--method", "degree",
                 "-k", "2..5"]
        said = self.sdnscope(*words, "--quiet").stderr
        for fragment in ("small.csv: it has 3 candidate sites", "left out parts.csv", "left out absent.csv"):
            self.assertIn(fragment, said)
        self.assertEqual(self.sdnscope(*words).stderr.count("--routing length"), 1)
        self.assertEqual([row["file"] for row in self.rows(*words, table="failed")], words[2:5])
        (summary,) = self.rows(*words, table="summary")
        self.assertEqual((summary["placements"], summary["networks"]), ("6", "2"))
        self.assertEqual(self.rows(*words, "--largest-component", table="summary")[0]["networks"], "3")
        self.refuses("--strict", *words, "--strict")
        self.refuses("--largest-component", "score", "parts.csv", "--method", "degree", "-k", 1)
        self.refuses("3 candidate sites", "score", "small.csv", "--method", "degree", "-k", 4)

    def test_options(self) -> None:
        methods = self.sdnscope("place", "--help").stdout.split("--method auto|")[1].split()[0]
        for method in methods.split("|"):
            self.assertIn(method, self.sdnscope("score", "--help").stdout)
        self.refuses("say what to score", "score", "os3e", status=2)
        self.refuses("say how many", "score", "os3e", "--method", "greedy", status=2)
        words = ["score", "os3e", "--placements", self.table("p.csv", [["controllers"], ["Miami"]])]
        for option, value in [("-k", "2"), ("--confidence", "90%"), ("--restarts", "3"), ("--failures", "2")]:
            self.assertIn(f"{option} had no effect", self.sdnscope(*words, option, value).stderr)

    def test_a_run_on_one_network_is_stored(self) -> None:
        words = ["--method", "greedy", "-k", "1..2", "--db", "s.db"]
        rows = self.rows("score", "os3e", *words, "--strict")
        self.assertIn("not recorded", self.sdnscope("score", "os3e", "abilene", *words).stderr)
        self.assertEqual(self.rows("report", "last", "--db", "s.db"), rows)

    def test_the_report_keeps_names_as_text(self) -> None:
        ring = self.awkward_ring()
        file = self.table("p.csv", [("label", "controllers"),
                                    *((name, "a_b|" + name) for name in AWKWARD_NAMES[2:] if name[0] != "%")])
        self.sdnscope("score", ring, "--placements", file, "--out", "out")
        out = self.folder / "out"
        self.assertEqual(row_where(read_csv(out / "summary.csv"), label="</script>")["placements"], "1")
        self.assertIn(r"\{a\}\#\&", (out / "summary.tex").read_text(encoding="utf-8"))
        self.assertEqual((out / "index.html").read_text(encoding="utf-8").count("</script>"), 1)
        self.assertNotIn("pwned", (out / "fig-gaps.gp").read_text(encoding="utf-8"))
        self.assertEqual((out / "fig-gaps.svg").exists(), bool(shutil.which("gnuplot")))
        self.assertEqual(list(self.folder.rglob("pwned")), [])

    def test_the_axis_of_place_names_its_objective(self) -> None:
        self.sdnscope("place", "os3e", "-k", "1..2", "--out", "out", "--no-figures")
        script = (self.folder / "out" / "fig-controllers.gp").read_text(encoding="utf-8")
        self.assertIn('y_title = "Mean latency (ms)"', script)


@unittest.skipUnless(find_spec("pandas") and find_spec("networkx"), "pandas or NetworkX is absent")
class Python(Case):
    def setUp(self) -> None:
        super().setUp()
        os.environ["SDNSCOPE"] = PROGRAM
        sys.path.insert(0, str(ROOT / "analyzer" / "python"))
        self.addCleanup(sys.path.pop, 0)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.folder)

    def test_the_manuals_example(self) -> None:
        outcome = doctest.testfile(str(ROOT / "docs" / "scoring.md"), module_relative=False)
        self.assertEqual((outcome.failed, outcome.attempted > 0), (0, True))

    def test_forms_of_placements(self) -> None:
        import networkx
        import pandas
        import sdnscope
        grid = networkx.grid_2d_graph(2, 3)
        networkx.set_edge_attributes(grid, 100, "length_km")
        sites = [(0, 1), (1, 2)]
        for placements in ([sites], {"mine": sites}, [{"label": "mine", "controllers": set(sites)}],
                           pandas.DataFrame({"controllers": [sites]})):
            self.assertEqual(list(sdnscope.score(grid, placements=placements).controllers), ["(0, 1)|(1, 2)"])
        with self.assertRaisesRegex(sdnscope.UsageError, "a list of placements"):
            sdnscope.score("os3e", placements=["Chicago", "Denver"])
        with self.assertRaisesRegex(sdnscope.UsageError, "names no controllers"):
            sdnscope.score("os3e", placements=[["Chicago"], []])
        with self.assertRaisesRegex(sdnscope.UsageError, r"\(9, 9\), which is no node"):
            sdnscope.score(grid, placements=[[(0, 1)], [(9, 9)]])


if __name__ == "__main__":
    main()
