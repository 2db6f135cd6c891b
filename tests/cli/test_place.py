"""`place` against published optima; its checkpoints; and MPI."""

import os
import re
import shutil
import sqlite3
import subprocess
import time
import unittest
from contextlib import closing
from pathlib import Path

from harness import PROGRAM, ROOT, SANITIZED, SHARED, Case, main, needs_shared, plain_build_only
from harness import read_csv, row_where

AS_PUBLISHED = ("--routing", "length", "--control-bytes", "0")
BOTH = ("--objective", "latency-mean,latency-worst")
HAS_MPI = shutil.which("mpirun") and (Path(PROGRAM).parent / "sdnscope-mpi.so").exists()


class Place(Case):
    def objectives(self) -> list[str]:
        return [row["objective"] for row in self.rows("place", "os3e", "-k2", "--objective", "all")]

    def test_help_errors_completion_and_the_manual_name_every_objective(self) -> None:
        refusal = self.sdnscope("place", "os3e", "-k2", "--objective", "x", status=2).stderr
        names = re.findall(r"any of ([\w|-]+)", refusal)[0].split("|")
        defined = {name for path in (ROOT / "analyzer/placement/objectives").glob("*.c")
                   for name in re.findall(r'\.name = "(.*?)"', path.read_text(encoding="utf-8"))}
        self.assertCountEqual(names, defined)
        general = self.objectives()
        self.assertEqual([name for name in names if name in general], general)
        helped = re.search(r"all, or any of (.*?)\n +--", self.sdnscope("place", "--help").stdout, re.S)
        assert helped
        self.assertEqual(re.sub(r"\(.*?\)|\s", "", helped[1], flags=re.S).split(","), names)
        self.assertIn(f"'{' '.join(names)}'", self.sdnscope("completion").stdout)
        manual = (ROOT / "docs/placement.md").read_text(encoding="utf-8")
        for name in names:
            self.assertIn(f"`{name}`", manual)

    def test_limits_from_the_command_line(self) -> None:
        (best,) = self.rows("place", "os3e", "--at-most", "cut-off=0", "--lone-nodes", "ignore")
        self.assertEqual((best["k"], best["proven"], best["status"]), ("7", "1", "found"))
        rows = self.rows("place", "os3e", "-k", "2..3", "--at-most", "latency-worst=9000us")
        self.assertEqual([row["status"] for row in rows], ["impossible", "found"])
        self.refuses("impossible", "place", "os3e", "-k2", "--at-most", "latency-worst=9", status=1)
        self.refuses("OBJECTIVE=VALUE", "place", "os3e", "--at-most", "cut-off", status=2)

    @needs_shared
    def test_hellers_figures(self) -> None:
        ours = self.rows("place", SHARED / "placement/os3e-heller.csv", "-k", "1..8", *BOTH,
                         "--method", "exhaustive", *AS_PUBLISHED)
        for row in read_csv(SHARED / "placement/os3e-heller-expected.csv"):
            found = row_where(ours, k=row["k"], objective=row["objective"])
            self.assertEqual(found["placements"], row["placements"])
            for column in ("best", "mean", "worst"):
                self.near(found[column], float(row[column]), 1e-6 * float(row[column]))

    @needs_shared
    @plain_build_only
    def test_or_library_optima(self) -> None:
        for row in read_csv(SHARED / "placement/pmed-expected.csv"):
            mean, worst = self.rows("place", SHARED / f"placement/{row['instance']}.csv", "-k",
                                    row["k"], *BOTH, *AS_PUBLISHED)
            self.near(float(mean["best"]) * int(row["nodes"]), float(row["latency_sum_ms"]), 1e-6)
            self.near(worst["best"], float(row["latency_worst_ms"]), 1e-9)
            self.assertEqual((mean["proven"], worst["proven"]), ("1", "1"))

    def test_evaluate_agrees_with_analyze(self) -> None:
        scored = self.rows("place", "os3e", "--evaluate", "Seattle,Chicago,Miami")
        self.assertEqual([row["objective"] for row in scored], self.objectives())
        slow = self.rows("analyze", "os3e", "--controller", "Seattle|Chicago", "--controller", "miami")[0]
        row = row_where(scored, objective="hop-by-hop-mean")
        self.near(row["evaluated"], float(slow["mean_ms"]), 1e-9)
        self.near(row["gap_pct"], 100 * (float(row["evaluated"]) / float(row["best"]) - 1), 1e-8)

    def test_impossible_requests(self) -> None:
        self.refuses("from 1", "place", "os3e", "-k", 0, status=2)
        self.refuses("only 34 nodes", "place", "os3e", "-k", 35)
        self.refuses("only 2 allowed", "place", "os3e", "-k3", "--candidates", "Boston,Miami")
        self.refuses("required", "place", "os3e", "-k1", "--require", "Boston,Miami", status=2)
        self.refuses("no allowed site", "place", "os3e", "--max-latency", 1, "--exclude", "Miami")
        self.refuses("exhaustive", "place", "os3e", "-k2", "--method", "exact", "--objective",
                     "imbalance", status=2)

    def test_a_time_limit_gives_a_bound_and_no_proof(self) -> None:
        (best,) = self.rows("place", "os3e", "-k", 14, "--method", "exact")
        (row,) = self.rows("place", "os3e", "-k", 14, "--method", "exhaustive", "--time-limit", 1e-3)
        self.assertEqual((row["proven"], row["mean"]), ("0", ""))
        self.assertTrue(float(row["bound"]) <= float(best["best"]) <= float(row["best"]))

    def test_without_time_for_its_tables_a_barrier_takes_the_bound_beneath_it(self) -> None:
        self.write("line.csv", "source,target,km\n" + "".join(f"n{i},n{i + 1},10\n" for i in range(520)))
        words = ("place", "line.csv", "--objective", "hop-by-hop-worst")
        (row,) = self.rows(*words, "-k", 3, "--method", "exact", "--time-limit", 1e-6)
        (other,) = self.rows(*words, "--evaluate", row["controllers"].replace("|", ","), "--method", "degree",
                             "--time-limit", 1e-6)
        self.assertEqual((row["best"], row["proven"]), (other["evaluated"], "0"))
        self.assertLessEqual(float(row["bound"]), float(row["best"]))

    def checkpoints(self) -> int:
        with closing(sqlite3.connect(self.folder / "sdnscope.db", timeout=30)) as database:
            return len(database.execute("SELECT key FROM checkpoints").fetchall())

    @plain_build_only
    def test_an_enumeration_resumes_after_a_kill(self) -> None:
        words = ("place", "os3e", "-k", 11, "--method", "exhaustive", *BOTH)
        self.sdnscope(*words, "--out", "whole")
        self.sdnscope("import", "os3e")
        with self.start(*words, "--checkpoint-every", 0, "--threads", 1) as process:
            while self.checkpoints() == 0:
                self.assertIsNone(process.poll())
                time.sleep(0.01)
            process.kill()
        self.assertIn("resuming", self.sdnscope(*words, "--out", "resumed").stderr)
        for name, content in self.files("whole").items():
            self.assertTrue(content == self.files("resumed")[name] or not name.endswith(".csv"), name)
        self.assertEqual(self.checkpoints(), 0)

    @unittest.skipUnless(HAS_MPI and not SANITIZED, "built without MPI, or with the sanitizers")
    def test_ranks_give_the_same_tables(self) -> None:
        # All three ranks are on this machine and talk through shared memory.
        local = {"OMPI_MCA_btl": "self,vader", "OMPI_MCA_rmaps_base_oversubscribe": "1",
                 "OMPI_MCA_oob_tcp_if_include": "lo", "OMPI_MCA_pml": "ob1",
                 "OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
        for k, objectives in (("7..8", "latency-mean,latency-worst"), ("5", "imbalance,cut-off")):
            words = ["place", "os3e", "-k", k, "--method", "exhaustive", "--objective", objectives,
                     "--pareto", "--format", "csv"]
            alone = self.sdnscope(*words, "--out", "alone").stdout
            shared = subprocess.run(["mpirun", "-n", "3", PROGRAM, *words, "--out", "shared", "--db",
                                     "x.db"], cwd=self.folder, env={**os.environ, **local},
                                    stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout
            self.assertEqual(shared, alone)
            for name in ("pareto.csv", "distribution.csv", "assignment.csv"):
                self.assertEqual(self.files("shared")[name], self.files("alone")[name])
        self.assertEqual(len(self.rows("query", "runs", "--db", "x.db")), 2)
        self.assertNotIn("libmpi", subprocess.check_output(["ldd", PROGRAM], encoding="utf-8"))


if __name__ == "__main__":
    main()
