"""What the figures other than maps are drawn from, and the rows of a simulation's LaTeX."""

import itertools
import math
import re
import shutil
import subprocess
from typing import List, Set

from harness import ROOT, Case, Row, main, matching, read_csv

SHORT_RUN = ("--duration", "0.3", "--runs", "1", "--traffic", "constant")
LINE = {"A": 0, "B": 200, "C": 600, "D": 1400, "E": 3000}  # km from A


class Figures(Case):
    def out(self, folder: str, *words: str) -> None:
        self.sdnscope(*words, "--out", folder, "--no-figures")

    def table(self, folder: str, name: str) -> List[Row]:
        return read_csv(self.folder / folder / f"{name}.csv")

    def text(self, folder: str, name: str) -> str:
        return (self.folder / folder / name).read_text(encoding="utf-8")

    def line(self) -> str:
        links = "".join(f"{a},{b},{LINE[b] - LINE[a]}\n" for a, b in zip(LINE, list(LINE)[1:]))
        return str(self.write("line.csv", "source,target,km\n" + links))

    def test_every_figure_names_columns_that_its_table_has(self) -> None:
        network = self.line()
        self.write("flows.csv", "source,target,mbps\nA,E,1\n")
        runs = [("analyze", network), ("state", network), ("sweep", network), ("depth", network),
                ("scale", "abilene"), ("policies", network), ("failures", "os3e"),
                ("compare", network, "abilene"),
                ("place", network, "-k", "1..2", "--pareto"), ("traffic", network, "--flows", "flows.csv"),
                ("traffic", network, "--flows", "flows.csv", "--waypoints", "1"),
                ("score", network, "--method", "degree", "-k", "2"),
                ("simulate", network, *SHORT_RUN, "--load", "1,2"),
                ("simulate", network, *SHORT_RUN, "--sources", "2,4"),
                ("simulate", network, *SHORT_RUN, "--candidates", "A,B")]
        for index, words in enumerate(runs):
            self.out(f"{words[0]}-{index}", *words)
        source = (ROOT / "analyzer/report/figures.c").read_text(encoding="utf-8")
        rows = re.findall(r"(?s)\{\.name = .*?\},\n", source)
        self.assertEqual(len(rows), source.count(".gather = "))
        for row in rows:
            figure = dict(re.findall(r'\.(\w+) =\s+"([^"]*)"', row))
            with self.subTest(figure["name"]):
                drawn = list(self.folder.glob(f"{figure['command']}-*/fig-{figure['name']}.csv"))
                self.assertTrue(drawn, "no run gave this figure")
                columns = self.table(drawn[0].parent.name, figure["table"])[0]
                for field in figure.keys() & {"x", "first", "second", "swept"}:
                    self.assertIn(figure[field], columns)

    def test_a_small_cloud_holds_every_placement(self) -> None:
        self.out("out", "place", self.line(), "-k", "2", "--pareto", "--control-bytes", "0")
        cloud = self.table("out", "cloud")
        pairs = list(itertools.combinations(LINE, 2))
        self.assertEqual([tuple(re.findall("[A-E]", row["controllers"])) for row in cloud], pairs)
        km = [[min(abs(at - LINE[site]) for site in pair) for at in LINE.values()] for pair in pairs]
        ms_per_km = float(cloud[0]["latency_worst_ms"]) / max(km[0])
        for row, distances in zip(cloud, km):
            self.near(row["latency_mean_ms"], ms_per_km * sum(distances) / len(LINE), 1e-3)
            self.near(row["latency_worst_ms"], ms_per_km * max(distances), 1e-3)
        for words in ("All 10 placements", "Mean latency (ms)", "Worst latency (ms)"):
            self.assertIn(f'"{words}"', self.text("out", "fig-pareto.gp"))

    def test_a_cloud_keeps_to_required_sites_and_limits(self) -> None:
        words = ("place", self.line(), "-k", "2", "--pareto")
        self.out("required", *words, "--require", "C", "--exclude", "A")
        self.assertEqual(["".join(re.findall("[A-E]", row["controllers"])) for row in self.table("required", "cloud")],
                         ["BC", "CD", "CE"])
        self.out("limited", *words, "--at-most", "inter-controller-worst=2.5ms")
        self.assertEqual(["".join(re.findall("[A-E]", row["controllers"])) for row in self.table("limited", "cloud")],
                         ["AB", "BC"])
        self.assertIn("All 2 placements within the limits", self.text("limited", "fig-pareto.gp"))

    def test_a_large_cloud_is_a_seeded_sample_that_says_so(self) -> None:
        samples: List[Set[str]] = []
        for index, seed in enumerate("112"):
            self.out(f"out{index}", "place", "os3e", "-k", "3", "--pareto", "--seed", seed)
            samples.append({row["controllers"] for row in self.table(f"out{index}", "cloud")})
        self.assertEqual(len(samples[0]), 2000)
        self.assertEqual(samples[0], samples[1])
        self.assertNotEqual(samples[0], samples[2])
        cloud = self.table("out0", "cloud")
        self.assertEqual({(row["sampled"], float(row["possible"])) for row in cloud}, {("1", math.comb(34, 3))})
        self.assertIn("Random sample of 2000 placements", self.text("out0", "fig-pareto.gp"))
        mean_of_all = float(self.table("out0", "best")[0]["mean"])
        self.near(sum(float(row["latency_mean_ms"]) for row in cloud) / len(cloud), mean_of_all, 0.02 * mean_of_all)

    def test_every_objective_has_a_title_in_plain_words(self) -> None:
        names = {name for path in matching(ROOT / "analyzer/placement/objectives", "*.c")
                 for name in re.findall(r'\.name = "(.*?)"', path.read_text(encoding="utf-8"))}
        self.assertIn("latency-mean", names)
        for name in sorted(names):
            self.out("out", "place", self.line(), "-k", "2..3", "--objective", name)
            self.assertRegex(self.text("out", "fig-controllers.gp"), r'titles\[1\] = "[A-Z]\w+ \w', name)

    def test_a_sum_has_a_title_in_words_and_a_unit_only_where_its_terms_share_one(self) -> None:
        words = ("place", self.line(), "-k", "2..3", "--objective")
        self.out("one", *words, "latency-total+site-cost")
        self.assertIn('y_title = "Total latency + cost of the sites"', self.text("one", "fig-controllers.gp"))
        self.out("two", *words, "latency-mean+2.5*site-cost,latency-worst+inter-controller-worst", "--pareto")
        script = self.text("two", "fig-pareto.gp")
        self.assertIn('x_title = "Mean latency + 2.5 × cost of the sites"', script)
        self.assertIn(r'y_title = "Worst latency\n + worst latency between controllers (ms)"', script)

    def test_the_density_counts_the_flows_in_each_bin(self) -> None:
        self.out("out", "analyze", "abilene")
        flows = self.table("out", "flows")
        for scheme in ("hop_by_hop", "source_routed"):
            total = 0.0
            for row in self.table("out", "fig-density"):
                low, high = float(row["from_ms"]), float(row["to_ms"])
                share = float(row[f"{scheme}_pct_per_ms"]) * (high - low)
                self.near(share, 100 * sum(low < float(flow[f"{scheme}_ms"]) <= high for flow in flows) / len(flows), 1e-3)
                total += share
            self.near(total, 100, 1e-2)

    def test_flow_tables_against_the_active_flows(self) -> None:
        self.out("out", "simulate", self.line(), *SHORT_RUN, "--sources", "2,5")
        largest = self.table("out", "fig-simulated-largest-table")
        self.assertEqual([float(row["flows"]) for row in largest], [8, 20])
        # Under source routing a switch holds only the flows that it starts.
        self.near(largest[1]["source_routed_max_entries"], 4, 0)
        for swept, drawn in zip(self.table("out", "sweep"), self.table("out", "fig-simulated-table-reductions")):
            for kind in ("mean", "max"):
                ratio = float(swept[f"source_routed_{kind}_entries"]) / float(swept[f"hop_by_hop_{kind}_entries"])
                self.near(drawn[f"{kind}_entries_reduction_pct"], 100 - 100 * ratio, 1e-2)

    def test_a_simulation_s_latex_tells_its_rows_apart(self) -> None:
        self.write("flows.csv", "source,target,mbps\ns11,s41,1\n")
        for column, words in (("load_mbps", ("--load", "1,2")), ("sources", ("--sources", "2,4")),
                              ("controllers", ("--candidates", "Denver,Chicago")),
                              ("routing", ("--multicast", "--from", "Seattle", "--to", "Atlanta,Chicago")),
                              ("routing", ("--balance", "--flows", "flows.csv"))):
            self.out("out", "simulate", "four-domains" if "--balance" in words else "abilene", *SHORT_RUN, *words)
            body = self.text("out", "summary.tex").split("\\midrule\n")[1].splitlines()[:-2]
            rows = [line.rstrip("\\ ").split(" & ") for line in body]
            self.assertEqual(len({(row[0], row[-1]) for row in rows}), len(self.table("out", "summary")), words)
            for row, expected in zip(rows, self.table("out", "summary")):
                self.assertTrue(row[-1].startswith(expected[column]), (row, words))

    def test_networks_are_named_and_the_pdf_fits_a_column(self) -> None:
        if not shutil.which("gnuplot") or not shutil.which("pdfinfo"):
            self.skipTest("needs gnuplot and pdfinfo")
        self.sdnscope("compare", self.line(), "abilene", "os3e", "--out", "out")
        for name in ("line", "abilene", "os3e"):
            self.assertIn(f">{name}<", self.text("out", "fig-reduction.svg"))
        said = subprocess.check_output(["pdfinfo", self.folder / "out" / "fig-reduction.pdf"], text=True)
        article_column_bp = 229.5 * 72 / 72.27
        self.assertLess(float(re.findall(r"Page size: +([\d.]+)", said)[0]), article_column_bp)

    def test_each_policy_has_a_named_bar(self) -> None:
        if not shutil.which("gnuplot"):
            self.skipTest("needs gnuplot")
        self.sdnscope("policies", self.line(), "--out", "out")
        self.near(self.table("out", "fig-policy-hops")[0]["mean_hops"], 2, 0)
        for figure in ("hops", "cost"):
            for row in self.table("out", "policies"):
                self.assertIn(f">{row['policy']}<", self.text("out", f"fig-policy-{figure}.svg"))


if __name__ == "__main__":
    main()
