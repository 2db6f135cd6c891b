"""Fragile numbers come with a caution, wherever they go."""

import os
import random
import re
import sqlite3
import statistics
import subprocess
import unittest
from contextlib import closing
from html import unescape
from typing import List, Sequence

from harness import PROGRAM, ROOT, Case, Word, main, row_where

OUTSIDE = "lies outside the runs' range"
FEW_RUNS = "can be expected to hold"
UNMOVED = "lengths did not move"
UNEVEN = "so uneven"
EXTENSION = "our own extension"
PAIR = ("--controller", "Chicago", "--controller", "Seattle")
ONE_BIG_SOURCE = ("source,target,rate_mbps\nSeattle,Miami,1000\nChicago,Boston,1\n"
                  "Boston,Miami,1\nDenver,Dallas,1\n")
SYSTEM_PYTHON = "/usr/bin/python3"


class Cautions(Case):
    def said(self, label: str, fragment: str, *words: Word) -> List[str]:
        return [line[len(label) + 2:] for line in self.sdnscope(*words).stderr.splitlines()
                if line.startswith(label + ": ") and fragment in line]

    def silent(self, fragment: str, *words: Word) -> None:
        self.assertNotIn(fragment, self.sdnscope(*words).stderr)

    def grid(self) -> str:
        links = [(node, node + 1) for node in range(36) if node % 6 < 5]
        links += [(node, node + 6) for node in range(30)]
        self.write("grid.csv", "source,target,length_km\n" +
                   "".join(f"n{a:02},n{b:02},100\n" for a, b in links))
        return "grid.csv"


class GivenOutsideRange(Cautions):
    def test_depth_gives_both_values_and_counts_the_others(self) -> None:
        words = ("depth", self.grid(), "--header", "segments")
        error = ("--length-error", "0.001%")
        given, runs = self.rows(*words), self.rows(*words, *error)
        (warning,) = self.said("warning", OUTSIDE, *words, *error)
        self.assertIn(f"the reduction at depth 1 is {float(given[0]['reduction_pct']):.5g} % as given, "
                      f"but {float(runs[0]['range_low_pct']):.5g} to "
                      f"{float(runs[0]['range_high_pct']):.5g} %", warning)
        columns = [("reduction_pct", "range_{}_pct"), ("hop_by_hop_mean_ms", "hop_by_hop_range_{}_ms"),
                   ("source_routed_mean_ms", "source_routed_range_{}_ms")]
        outside = sum(not float(run[ends.format("low")]) * 0.9999 <= float(row[value])
                      <= float(run[ends.format("high")]) * 1.0001
                      for row, run in zip(given, runs) for value, ends in columns)
        self.assertIn(f"in {outside} of {3 * len(given)} figures", warning)

    def test_each_analysis_warns_once(self) -> None:
        options = (self.grid(), "--header", "segments", "--max-depth", 1, "--length-error", "0.001%",
                   "--runs", 20)
        for command, *more in (["analyze"], ["sweep"], ["scale"],
                               ["place", "-k", "1", "--objective", "source-routed-mean"]):
            with self.subTest(command):
                self.assertEqual(len(self.said("warning", OUTSIDE, command, *options, *more)), 1)
        self.assertEqual(len(self.said("warning", OUTSIDE, "study", *options)), 4)

    def test_runs_that_draw_the_ties(self) -> None:
        options = (self.grid(), "--ties", "random", "--runs", 5)
        self.assertTrue(self.said("warning", FEW_RUNS, "analyze", *options))
        self.assertTrue(self.said("warning", OUTSIDE, "analyze", *options))

    def test_neither_rounding_nor_ordinary_scatter_warns(self) -> None:
        for command, *more in (["analyze"], ["sweep"], ["scale"], ["depth"], ["place", "-k", "2"]):
            for errors in (["--size-error", "0%"], ["--runs", "100"], ["--length-error", "10%"]):
                with self.subTest(command=command, errors=errors):
                    self.silent("warning", command, "os3e", *more, *errors)


class FewRuns(Cautions):
    def claim(self, label: str, *words: Word) -> Sequence[int]:
        (line,) = self.said(label, FEW_RUNS, *words)
        return [int(number) for number in re.findall(r"about (\d+) %.*--runs (\d+)", line)[0]]

    def check_coverage(self, values: List[float], runs: int, claimed_pct: float) -> None:
        """Ranges of some of the runs, against the others."""
        draw = random.Random(runs)
        shares = []
        for _ in range(1500):
            drawn = draw.sample(values, runs + 40)
            low, *_, high = statistics.quantiles(drawn[:runs], n=40, method="inclusive")
            shares.append(sum(low <= value <= high for value in drawn[runs:]) / 40)
        self.near(100 * statistics.mean(shares), claimed_pct, 4 if runs < 30 else 1.5)

    def test_the_share_that_analyses_claim_is_measured(self) -> None:
        words = ("analyze", "os3e", "--length-error", "10%", "--runs")
        values = [float(row["reduction_pct"]) for row in self.rows(*words, 1000, table="runs")]
        low, *_, high = statistics.quantiles(values[:10], n=40, method="inclusive")
        printed = row_where(self.rows(*words, 10, table="reduction"), metric="mean")
        self.near(printed["range_low_pct"], low, 1e-5)
        self.near(printed["range_high_pct"], high, 1e-5)
        for runs in (2, 5, 10, 30):
            share, needed = self.claim("warning", *words, runs)
            self.check_coverage(values, runs, share)
        self.check_coverage(values, needed, 93)

    def test_the_share_that_simulate_claims_is_measured(self) -> None:
        self.write("line.csv", "source,target,km\na,b,100\nb,c,300\nc,d,700\nd,e,200\n")
        words = ("simulate", "line.csv", "--duration", 0.5, "--scheme", "hop-by-hop")
        share, _ = self.claim("note", *words)
        rows = self.rows(*words, "--runs", 300, table="runs")
        self.check_coverage([float(row["delay_ms"]) for row in rows], 10, share)
        self.silent(FEW_RUNS, *words, "--runs", 100)

    def test_the_runs_asked_for_are_just_enough(self) -> None:
        for level in ("80%", "95%", "99.9%"):
            words = ("analyze", "abilene", "--confidence", level, "--runs")
            _, needed = self.claim("warning", *words, 2)
            self.assertLessEqual(needed, 100)
            self.claim("warning", *words, needed - 1)
            self.silent(FEW_RUNS, *words, needed)

    def test_only_commands_with_ranges_warn(self) -> None:
        for command in ("sweep", "scale", "depth", "study"):
            self.claim("warning", command, "abilene", "--runs", 5)
        self.silent(FEW_RUNS, "place", "abilene", "-k", 2, "--runs", 5)

    def test_few_runs_say_little_of_a_placement(self) -> None:
        self.assertTrue(self.said("warning", "cannot show how often", "place", "abilene", "-k", 2, "--runs", 29))
        self.silent("cannot show how often", "place", "abilene", "-k", 2, "--runs", 30)

    def test_runs_alone_move_no_length(self) -> None:
        for words in (("analyze", "abilene"), ("place", "abilene", "-k", "2")):
            self.assertTrue(self.said("note", UNMOVED, *words, "--runs", 5))
            self.silent(UNMOVED, *words, "--runs", 5, "--length-error", "1km")
            self.silent(UNMOVED, *words, "--runs", 5, "--length-bias", "1%")


class UnevenSources(Cautions):
    def test_one_large_source(self) -> None:
        flows = ("--flows", self.write("big.csv", ONE_BIG_SOURCE))
        for command in ("analyze", "scale", "depth", "study", "sweep"):
            (warning,) = self.said("warning", UNEVEN, command, "os3e", *flows)
            self.assertIn("the 4 sources are worth about 1.0 equal ones", warning)
        self.silent(UNEVEN, "analyze", "os3e", *flows, "--runs", 100)

    def test_few_even_sources(self) -> None:
        even = self.write("even.csv", ONE_BIG_SOURCE.replace("1000", "1.5"))
        self.silent(UNEVEN, "analyze", "os3e", "--flows", even)
        self.silent(UNEVEN, "analyze", "abilene", "--flows", "gravity")

    def test_a_part_may_be_uneven_alone(self) -> None:
        self.write("line.csv", "source,target,mi\na,b,10\nb,c,900\nc,d,10\nd,e,10\n")
        self.write("f.csv", "source,target,rate_mbps\na,b,99\nb,a,1\nc,d,99\nd,e,99\ne,c,99\n")
        (warning,) = self.said("warning", UNEVEN, "scale", "line.csv", "--flows", "f.csv",
                               "--center", "a", "--radii", "50,2000")
        self.assertIn("the 2 sources within 50 miles", warning)


class OwnExtension(Cautions):
    def test_several_given_controllers(self) -> None:
        for command, *more in (["analyze"], ["scale"], ["scale", "--radii", "5000"], ["depth"],
                               ["study"], ["failures"], ["simulate", "--duration", "0.1", "--runs", "1"],
                               ["traffic", "--flows", "gravity", "--waypoints", "1"]):
            with self.subTest(command):
                self.assertEqual(len(self.said("note", EXTENSION, command, "os3e", *more, *PAIR)), 1)
                self.silent(EXTENSION, command, "os3e", *more, *PAIR[:2])

    def test_placements_that_are_timed_hop_by_hop(self) -> None:
        for words in (("place", "abilene"), ("score", "abilene", "--method", "greedy"),
                      ("score", "abilene", "os3e", "--method", "greedy")):
            timed = (*words, "--objective", "hop-by-hop-mean")
            self.assertEqual(len(self.said("note", EXTENSION, *timed, "-k", "1..2")), 1)
            self.silent(EXTENSION, *timed, "-k", 1)
            self.silent(EXTENSION, *words, "--objective", "latency-mean", "-k", 2)
        self.assertTrue(self.said("note", EXTENSION, "place", "abilene", "-k", 2, "--objective",
                                  "latency-mean", "--at-most", "hop-by-hop-worst=900"))


class Everywhere(Cautions):
    """One warning of the session, one of a part's results, and two notes."""

    def study(self) -> Sequence[Word]:
        return ("study", "os3e", *PAIR, "--runs", 2, "--confidence", "10%", "--no-figures")

    def test_terminal_page_store_and_report(self) -> None:
        first = self.sdnscope(*self.study(), "--out", "first")
        again = self.sdnscope("report", "last", "--db", "first/study.db", "--out", "again",
                              "--no-figures")
        with closing(sqlite3.connect(self.folder / "first" / "study.db")) as store:
            stored = "\n".join(store.iterdump()).replace("''", "'")
        for fragment in (FEW_RUNS, OUTSIDE, EXTENSION, UNMOVED):
            lines = [line for line in first.stderr.splitlines() if fragment in line]
            self.assertTrue(lines, fragment)
            for line in lines:
                text = line.split(": ", 1)[1]
                self.assertIn(text, stored)
                self.assertEqual(again.stderr.splitlines().count(line), 1)
                for folder in ("first", "again"):
                    page = (self.folder / folder / "index.html").read_text(encoding="utf-8")
                    self.assertIn(text, unescape(page.split('<div id="findings">')[0]))

    def test_report_repeats_what_was_said_of_the_file(self) -> None:
        self.write("net.csv", "source,target,km\nOslo,Bergen,300\noslo,Bergen,0\nBergen,Bodo,800\n")
        warnings = self.said("warning", "", "analyze", "net.csv", "--db", "s.db")
        self.assertTrue(warnings)
        self.assertCountEqual(self.said("warning", "", "report", "last", "--db", "s.db"), warnings)

    def test_compare_passes_on_the_warnings_of_its_analyses(self) -> None:
        self.write("net.csv", "source,target,km\na,b,100\nb,c,300\n")
        self.write("net.nodes.csv", "name,weight\na,0\nb,0\nc,0\n")
        (warning,) = self.said("warning", "weight is 0", "compare", "net.csv", "abilene", "--out",
                               "out", "--no-figures")
        self.assertIn(warning, unescape((self.folder / "out" / "index.html").read_text("utf-8")))

    def test_python(self) -> None:
        if subprocess.run([SYSTEM_PYTHON, "-c", "import pandas"], capture_output=True).returncode:
            raise unittest.SkipTest("pandas is absent")
        self.sdnscope(*self.study(), "--db", "s.db")
        script = ("import sdnscope\n"
                  "for result in (sdnscope.study('os3e', controller=['Chicago', 'Seattle'], runs=2,\n"
                  "                              confidence='10%'),\n"
                  "               sdnscope.report('last', db='s.db')):\n"
                  "    print(*result.warnings, *result.notes)\n")
        done = subprocess.run([SYSTEM_PYTHON, "-B", "-c", script], cwd=self.folder, check=True,
                              capture_output=True, encoding="utf-8",
                              env={**os.environ, "SDNSCOPE": PROGRAM,
                                   "PYTHONPATH": str(ROOT / "analyzer" / "python")})
        study, report = done.stdout.splitlines()
        for fragment in (FEW_RUNS, OUTSIDE, EXTENSION, UNMOVED):
            self.assertIn(fragment, study)
            self.assertIn(fragment, report)
        self.assertIn("SdnscopeWarning: the network as given " + OUTSIDE, done.stderr)


if __name__ == "__main__":
    main()
