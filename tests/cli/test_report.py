"""Figures, LaTeX, the folder's safety, `report`, `compare` and completion."""

import csv
import re
import shutil
import subprocess
import unittest
from pathlib import Path
from typing import Dict
from xml.etree import ElementTree

from harness import AWKWARD_NAMES, ROOT, Case, main, matching, read_csv, row_where

FIGURES = ("map masters cdf sources destinations state flow-tables scale-factor scale-radius "
           "ratio-factor ratio-radius placements-mean placements-worst tradeoff tradeoff-cdf "
           "controllers pareto").split()


def needs(*programs: str) -> bool:
    return all(shutil.which(program) for program in programs)


class Report(Case):
    def tool(self, *words: object, folder: str = ".") -> str:
        return subprocess.run([str(word) for word in words], cwd=self.folder / folder, check=True,
                              capture_output=True, encoding="utf-8", errors="replace").stdout

    def results(self, folder: str) -> Dict[str, bytes]:
        """All but what holds a time of day."""
        return {name: content for name, content in self.files(folder).items()
                if not name.endswith((".pdf", ".db", "-files"))}

    @unittest.skipUnless(needs("gnuplot", "pdftotext"), "needs gnuplot and Poppler")
    def test_a_front_of_one_objective_and_its_leader_has_no_figure(self) -> None:
        self.sdnscope("place", "abilene", "-k", 3, "--objective", "reaction-mean", "--pareto", "--out", "front",
                      "--no-figures")
        self.assertIn("pareto.csv", self.files("front"))
        self.assertNotIn("fig-pareto.csv", self.files("front"))

    def test_names_appear_as_themselves_in_figures(self) -> None:
        self.sdnscope("study", self.awkward_ring(), "--out", "out", "--max-controllers", 12,
                      "--from", AWKWARD_NAMES[-1])
        for name in FIGURES:
            script = (self.folder / "out" / f"fig-{name}.gp").read_text(encoding="utf-8")
            self.assertNotRegex(script, "`|pwned|Malm")
            self.assertTrue((self.folder / "out" / f"fig-{name}.pdf").exists(), name)
        for figure in ("sources", "placements-mean", "masters"):
            tree = ElementTree.parse(self.folder / "out" / f"fig-{figure}.svg")
            shown = ["".join(text.itertext()) for text in tree.iter("{http://www.w3.org/2000/svg}text")]
            printed = self.tool("pdftotext", "-raw", f"out/fig-{figure}.pdf", "-")
            for name in AWKWARD_NAMES:
                self.assertIn(name, shown, figure)
                self.assertIn(name.split()[0], printed, figure)
        self.assertEqual([name for name in self.files() if "pwned" in name], [])

    @unittest.skipUnless(needs("gnuplot"), "needs gnuplot")
    def test_the_smallest_and_flattest_networks_still_draw(self) -> None:
        for rows in ("A,B,5\n", "A,B,0\nB,C,0\n", "A,B,1\nB,C,1\nC,A,1\n"):
            self.write("net.csv", "source,target,km\n" + rows)
            for sizes in ((), ("--data-bytes", "0", "--control-bytes", "0")):
                done = self.sdnscope("study", "net.csv", "--out", "out", "--quiet", *sizes)
                self.assertEqual(done.stderr, "", rows)
        self.sdnscope("generate", "waxman", "--nodes", 120, "--to", "big.csv")
        self.assertEqual(self.sdnscope("study", "big.csv", "--out", "out", "--quiet").stderr, "")

    @unittest.skipUnless(needs("gnuplot"), "needs gnuplot")
    def test_without_gnuplot_the_scripts_can_be_run_later(self) -> None:
        self.sdnscope("study", "abilene", "--out", "out")
        drawn = self.files("out")["fig-cdf.svg"]
        done = self.sdnscope("study", "abilene", "--out", "out", env={"PATH": "/nonexistent"})
        self.assertIn("gnuplot fig-*.gp", done.stderr)
        self.assertNotIn("fig-cdf.svg", self.files("out"))
        self.tool("gnuplot", "fig-cdf.gp", folder="out")
        self.assertEqual(self.files("out")["fig-cdf.svg"], drawn)

    @unittest.skipUnless(needs("pdflatex", "pdftotext", "gnuplot"), "needs pdfLaTeX and Poppler")
    def test_the_walk_throughs_paper_compiles(self) -> None:
        self.sdnscope("study", self.awkward_ring(), "--out", "norway", "--controller", "a_b", "--runs", 5)
        guide = (ROOT / "docs" / "walk-through.md").read_text(encoding="utf-8")
        (paper,) = re.findall(r"(?s)title=paper.tex\n(.*?)```", guide)
        every_table = "".join(f"\\clearpage\\input{{norway/{path.stem}}}\n"
                              for path in matching(self.folder / "norway", "*-*.tex"))
        self.write("paper.tex", paper.replace("\\end{document}", every_table + "\\end{document}"))
        self.tool("pdflatex", "-halt-on-error", "-no-shell-escape", "paper.tex")
        text = self.tool("pdftotext", "paper.pdf", "-")
        reduction = read_csv(self.folder / "norway" / "analyze-reduction.csv")[0]["reduction_pct"]
        for shown in (f"{float(reduction):.1f}", "<b>", "50%", "$(x)", "{a}#&"):
            self.assertIn(shown, text)

    @unittest.skipUnless(needs("pdflatex"), "needs pdfLaTeX")
    def test_tables_of_several_objectives_fit_an_article(self) -> None:
        words = ("abilene", "-k", "2..3", "--objective", "all", "--no-figures", "--out")
        self.sdnscope("score", *words, "scored", "--method", "greedy,farthest-first")
        self.sdnscope("place", *words, "placed")
        self.write("paper.tex", r"\documentclass{article}\usepackage{booktabs}\begin{document}"
                                r"\noindent\input{scored/summary}\clearpage\noindent\input{placed/best}\end{document}")
        self.assertNotIn(r"Overfull \hbox", self.tool("pdflatex", "-halt-on-error", "-no-shell-escape", "paper.tex"))

    def test_a_report_is_rebuilt_from_the_store(self) -> None:
        self.write("net.csv", "source,target,km\nA,B,100\nB,C,\nA,C,70\nC,D,5\nX,Y,1\n")
        words = ("study", "net.csv", "--largest-component", "--default-length", "9km", "--runs", 3)
        self.sdnscope(*words, "--out", "first")
        first = self.results("first")
        self.sdnscope(*words, "--out", "first")
        self.assertEqual(self.results("first"), first)
        (self.folder / "net.csv").unlink()
        self.sdnscope("report", 1, "--db", "first/study.db", "--out", "second")
        self.assertEqual(self.results("second"), first)
        self.refuses("no run 9", "report", 9, "--db", "first/study.db")

    def test_users_files_are_never_lost(self) -> None:
        self.sdnscope("sweep", "abilene", "--runs", 2, "--out", "out")
        self.write("out/mine.txt", "mine")
        self.write("out/fig-map.gp", "restyled")
        before = self.files("out")
        self.sdnscope("sweep", "abilene", "--out", "out", "--table", "robustness", status=2)
        self.assertEqual(self.files("out"), before)
        self.assertIn("fig-map.gp.~1~", self.sdnscope("sweep", "abilene", "--out", "out").stderr)
        after = self.files("out")
        self.assertEqual((after["mine.txt"], after["fig-map.gp.~1~"]), (b"mine", b"restyled"))
        self.assertNotIn("robustness.csv", after)
        self.write("out/study.db", "not a store, and long enough to be looked at closely" * 9)
        before = self.files("out")
        self.sdnscope("study", "abilene", "--out", "out", status=1)
        self.assertEqual(self.files("out"), before)

    def test_the_example_report_is_current(self) -> None:
        def cells(path: Path) -> "list[str]":
            return [cell for row in csv.reader(path.read_text().splitlines()) for cell in row]

        self.sdnscope("study", "os3e", "--out", "out", "--no-figures")
        kept = matching(ROOT / "reports" / "os3e", "*.csv")
        self.assertGreater(len(kept), 10)
        for path in kept:
            fresh = cells(self.folder / "out" / path.name)
            self.assertEqual(len(cells(path)), len(fresh), f"{path.name}: run ./run example")
            for old, new in zip(cells(path), fresh):
                if old != new:
                    self.near(old, float(new), 1e-9 * abs(float(new)))

    def test_compare_goes_on_past_a_bad_file(self) -> None:
        self.write("bad.csv", "source,target,km\nA,B,-1\n")
        self.sdnscope("export", "os3e", "--to", "twin.json")
        rows = self.rows("compare", "os3e", "bad.csv", "abilene", "twin.json", "--out", "out")
        self.assertEqual([row["same_as"] for row in rows], ["", "", "os3e"])
        self.assertEqual((rows[0]["best_mean_site"], rows[0]["best_worst_site"]), ("Chicago", "Kansas City"))
        self.near(rows[0]["worst_reduction_pct"], 32.5, 0.05)
        self.assertIn("negative", row_where(read_csv(self.folder / "out/failed.csv"), file="bad.csv")["error"])
        mean = read_csv(self.folder / "out/summary.csv")[0]
        a, b = (float(row["mean_reduction_pct"]) for row in rows[:2])
        # t(0.975, 1) is 12.706.
        self.near(mean["ci_high_pct"], (a + b) / 2 + 12.706 * abs(a - b) / 2, 1e-3)
        self.assertIn("fig-reduction.gp", self.files("out"))
        self.refuses("none of the networks", "compare", "bad.csv")

    def test_completion(self) -> None:
        self.write("done.bash", self.sdnscope("completion").stdout)
        for line, expected in (("sw", "sweep"), ("place os3e --pare", "--pareto"), ("info os", "os3e"),
                               ("sweep os3e --table tr", "tradeoff"), ("info --quiet do", "done.bash")):
            script = (f"source done.bash; COMP_WORDS=(sdnscope {line}); "
                      'COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _sdnscope; echo "${COMPREPLY[@]}"')
            self.assertEqual(self.tool("bash", "-c", script).strip(), expected)


class Headline(Case):
    def test_the_default_controller_is_a_candidate(self) -> None:
        rows = self.rows("study", "os3e", "--candidates", "Boston,Miami")
        self.assertEqual({row["site"] for row in rows if row["key"].endswith(("_mean", "mean_reduction"))}, {"Boston"})

    def test_no_ratio_of_sampled_slopes_per_mile(self) -> None:
        rows = self.rows("scale", "os3e", "--sample", 5, table="slopes")
        self.assertEqual([row["reduction_pct"] == "" for row in rows], [False, True])


if __name__ == "__main__":
    main()
