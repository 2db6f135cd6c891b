"""`place --runs`, against every placement as `analyze` times it in the same runs."""

import itertools
from statistics import mean
from typing import Dict, List, Optional, Sequence

from harness import Case, Row, Word, main, row_where
from paths import networks

RUNS = 12
DRAWS = ("--runs", RUNS, "--length-error", "30%", "--length-bias", "10%", "--seed", 5)
Scores = Dict[str, List[Optional[float]]]  # by placement and run; None where it breaks a limit


class Stability(Case):
    def timed(self, names: Sequence[str], *sizes: int) -> Dict[str, List[Row]]:
        return {"|".join(sites): self.rows("analyze", "n.csv", "--controller", ",".join(sites), *DRAWS, table="runs")
                for k in sizes for sites in itertools.combinations(names, k)}

    def check(self, row: Row, scores: Scores) -> None:
        own = scores[row["controllers"]]
        pairs = [(score, min(other for other in run if other is not None))
                 for score, run in zip(own, zip(*scores.values())) if score is not None]
        self.assertEqual((row["runs"], row["proven"]), (str(RUNS), "1"))
        self.near(row["feasible_pct"], 100 * len(pairs) / RUNS, 1e-6)
        self.near(row["stays_best_pct"], 100 * sum(score < best + 1e-8 for score, best in pairs) / RUNS, 1e-6)
        for suffix, regrets in ("", [a - b for a, b in pairs]), ("_pct", [100 * (a / b - 1) for a, b in pairs]):
            self.near(row["mean_regret" + suffix], mean(regrets), 1e-5)
            self.near(row["worst_regret" + suffix], max(regrets), 1e-5)

    def check_all(self, scores: Scores, *words: Word) -> Row:
        nominal = self.rows("place", "n.csv", *words)
        self.assertEqual(self.rows("place", "n.csv", *words, *DRAWS), nominal)
        rows = self.rows("place", "n.csv", *words, *DRAWS, table="stability")
        self.assertEqual(rows[0]["controllers"], nominal[0]["controllers"])
        for row in rows:
            self.check(row, scores)
        runs = self.rows("place", "n.csv", *words, *DRAWS, table="runs")
        self.assertEqual([int(row["run"]) for row in runs], list(range(1, RUNS + 1)))
        for run, row in enumerate(runs):
            feasible = [score for score in (by_run[run] for by_run in scores.values()) if score is not None]
            if not feasible:
                self.assertEqual((row["best"], row["controllers"]), ("", ""))
                continue
            self.near(row["best"], min(feasible), 1e-6)
            self.near(scores[row["controllers"]][run] or 0, min(feasible), 1e-6)
        return rows[-1]

    def test_regret_by_brute_force(self) -> None:
        shares = set()
        for net in networks(self, 10):
            timed = self.timed(net.names, 2)
            for objective, more in (("source-routed-mean", ""), ("hop-by-hop-worst", "--method=exact"),
                                    ("source-routed-worst", "--method=degree"), ("hop-by-hop-mean", "--evaluate=a,b")):
                column = objective.replace("-", "_") + "_ms"
                scores: Scores = {sites: [float(row[column]) for row in rows] for sites, rows in timed.items()}
                row = self.check_all(scores, "-k", 2, "--objective", objective, *more.split())
                self.assertEqual(row["placement"], "evaluated" if "evaluate" in more else "best")
                shares.add(row["stays_best_pct"])
        self.assertGreater(len(shares), 3)

    def test_a_limit_can_break_in_a_run(self) -> None:
        shares = []
        for net in networks(self, 5):
            (least,) = self.rows("place", "n.csv", "-k", 2, "--objective", "source-routed-worst")
            most = 1.1 * float(least["best"])
            scores: Scores = {sites: [float(row["hop_by_hop_mean_ms"]) if float(row["source_routed_worst_ms"]) <= most
                                      else None for row in rows] for sites, rows in self.timed(net.names, 2).items()}
            row = self.check_all(scores, "-k", 2, "--objective", "hop-by-hop-mean", "--at-most",
                                 f"source-routed-worst={most}")
            shares.append(float(row["feasible_pct"]))
        self.assertLess(min(shares), 100)

    def test_any_size_is_chosen_again(self) -> None:
        for net in networks(self, 5):
            names = net.names[:4]
            scores: Scores = {sites: [float(row["source_routed_mean_ms"]) + 0.75 * len(sites.split("|")) for row in rows]
                              for sites, rows in self.timed(names, 1, 2, 3, 4).items()}
            self.check_all(scores, "-k", "any", "--objective", "source-routed-mean+0.75*site-cost", "--candidates",
                           ",".join(names))

    def test_one_site_wins_as_often_as_in_a_sweep(self) -> None:
        words = ("os3e", "--runs", 40, "--length-error", "30%")
        swept = self.rows("sweep", *words, table="robustness")
        rows = self.rows("place", *words, "-k", "1..2", "--objective", "latency-mean,latency-worst", table="stability")
        self.assertEqual([row["k"] for row in rows], ["1", "1", "2", "2"])
        row = row_where(rows, k="1", objective="latency-mean")
        self.near(row["stays_best_pct"], float(row_where(swept, controller=row["controllers"])["latency_mean_best_pct"]), 1e-6)

    def test_a_bias_alone_moves_no_optimum(self) -> None:
        for more in "-k 4 --capacity 9", "--capacity 12", "-k 3 --metric km":
            (row,) = self.rows("place", "os3e", *more.split(), "--runs", 4, "--length-bias", "20%", "--control-bytes", 0,
                               table="stability")
            self.assertEqual((row["stays_best_pct"], row["worst_regret"], row["proven"]), ("100", "0", "1"))

    def test_max_latency_keeps_its_k_and_is_a_limit(self) -> None:
        words = ("place", "os3e", *DRAWS)
        (row,) = self.rows(*words, "--max-latency", 9, table="stability")
        _, limited = self.rows(*words, "--evaluate", row["controllers"], "--objective", "latency-worst", "--at-most",
                               "latency-worst=9", table="stability")
        self.assertEqual({**row, "placement": "evaluated"}, limited)
        self.assertLess(float(row["feasible_pct"]), 100)

    def test_a_search_proves_nothing_and_says_so(self) -> None:
        words = ("place", "os3e", "-k", 3, "--method", "local-search", *DRAWS)
        self.assertIn("may be larger", self.sdnscope(*words).stderr)
        self.assertTrue(all(float(row["regret"]) >= 0 for row in self.rows(*words, table="runs")))

    def test_threads_change_nothing_and_the_seed_does(self) -> None:
        words = ("place", "os3e", "-k", "2..3", "--objective", "latency-worst,imbalance", "--runs", 80, "--length-error", "10%")
        alone = self.rows(*words, "--threads", 1, table="runs")
        self.assertEqual(self.rows(*words, "--threads", 3, table="runs"), alone)
        self.assertNotEqual(self.rows(*words, "--seed", 2, table="runs"), alone)

    def test_names_with_bars(self) -> None:
        self.write("bars.csv", "source,target,km\na|b,c\\,100\nc\\,d,300\nd,|,200\n")
        (row,) = self.rows("place", "bars.csv", "-k", 4, "--runs", 2, table="stability")
        self.assertEqual((row["stays_best_pct"], row["worst_regret_pct"]), ("100", "0"))

    def test_refusals(self) -> None:
        for fragment, more in (("--time-limit", "--time-limit 5"), ("add --length-error", "--metric km"),
                               ("no count of hops", "--metric hops --length-error 10%"), ("--sample", "--sample 5")):
            self.refuses(fragment, "place", "os3e", "-k", 2, "--runs", 3, *more.split(), status=2)


if __name__ == "__main__":
    main()
