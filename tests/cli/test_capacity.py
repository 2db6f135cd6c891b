"""`place` with capacities, against brute force and published optima."""

import itertools
import random
from typing import Dict, List, Tuple

from harness import SHARED, Case, Word, main, matching, needs_shared

PLAIN = ("--routing", "length", "--control-bytes", 0, "--data-bytes", 0)
OBJECTIVES = ["latency-mean", "latency-worst", "source-routed-mean", "source-routed-worst"]


class Drawn:
    """Six nodes on a ring with a chord. The last is a data centre, and no switch."""

    def __init__(self, seed: int) -> None:
        draw = random.Random(seed)
        self.links = [(a, (a + 1) % 6, draw.randint(1, 9)) for a in range(6)] + [(0, 3, 4)]
        self.requests = [draw.randint(1, 6) / 2 for _ in range(5)]
        self.weights = [draw.randint(1, 4) for _ in range(5)]
        self.capacities = [draw.randint(3, 6) for _ in range(6)]
        self.flows = {(s, t): draw.randint(1, 9)
                      for s, t in draw.sample(list(itertools.permutations(range(5), 2)), 4)}
        self.ms = [[0 if a == b else 999 for a in range(6)] for b in range(6)]
        for a, b, ms in self.links:
            self.ms[a][b] = self.ms[b][a] = ms
        for via, a, b in itertools.product(range(6), repeat=3):
            self.ms[a][b] = min(self.ms[a][b], self.ms[a][via] + self.ms[via][b])

    def fits(self, masters: Tuple[int, ...]) -> bool:
        return all(sum(r for r, m in zip(self.requests, masters) if m == site) <= self.capacities[site]
                   for site in set(masters))

    def scores(self, masters: Tuple[int, ...]) -> Dict[str, float]:
        latency = [self.ms[master][switch] for switch, master in enumerate(masters)]
        times = {(s, t): 2 * latency[s] + self.ms[s][t] for s, t in self.flows}
        return dict(zip(OBJECTIVES, (
            sum(w * ms for w, ms in zip(self.weights, latency)) / sum(self.weights), max(latency),
            sum(rate * times[pair] for pair, rate in self.flows.items()) / sum(self.flows.values()),
            max(times.values()))))

    def plans(self) -> List[Tuple[int, ...]]:
        return list(filter(self.fits, itertools.product(range(6), repeat=5)))


class Capacity(Case):
    def save(self, net: Drawn) -> List[Word]:
        self.write("net.csv", "source,target,delay_ms\n" +
                   "".join(f"n{a},n{b},{ms}\n" for a, b, ms in net.links))
        self.write("net.nodes.csv", "name,role,weight,requests,controller_capacity\n" + "".join(
            f"n{i},switch,{net.weights[i]},{net.requests[i]},{net.capacities[i]}\n" for i in range(5))
            + f"n5,site,,,{net.capacities[5]}\n")
        self.write("flows.csv", "source,target,rate_mbps\n" +
                   "".join(f"n{s},n{t},{rate}\n" for (s, t), rate in net.flows.items()))
        return ["place", "net.csv", "--flows", "flows.csv", *PLAIN]

    def triangle(self, requests: Tuple[float, float, float]) -> List[Word]:
        self.write("net.csv", "source,target,delay_ms\nA,B,1\nB,C,2\nA,C,4\n")
        self.write("net.nodes.csv", "name,requests\nA,%s\nB,%s\nC,%s\n" % requests)
        return ["place", "net.csv", *PLAIN]

    def test_every_objective_matches_brute_force(self) -> None:
        for seed in range(6):
            net = Drawn(seed)
            words = [*self.save(net), "-k", "1..4", "--require", "n1", "--exclude", "n2",
                     "--objective", ",".join(OBJECTIVES)]
            plans = [(len({1, *plan}), net.scores(plan)) for plan in net.plans() if 2 not in plan]
            best, assignment = self.rows(*words), self.rows(*words, table="assignment")
            fewest = min(k for k, _ in plans)
            self.assertEqual([row["status"] for row in best],
                             ["impossible"] * 4 * (fewest - 1) + ["found"] * 4 * (5 - fewest))
            for row in best[4 * (fewest - 1):]:
                name = row["objective"]
                self.near(row["best"], min(s[name] for k, s in plans if k <= int(row["k"])), 1e-6)
                self.assertEqual((row["proven"], row["bound"]), ("1", row["best"]))
                masters = tuple(int(a["controller"][1]) for a in assignment
                                if (a["k"], a["objective"]) == (row["k"], name) and a["latency_ms"])
                self.assertTrue(net.fits(masters))
                self.near(row["best"], net.scores(masters)[name], 1e-6)

    def test_fewest_under_a_limit_and_evaluate_match_brute_force(self) -> None:
        for seed in range(6):
            net = Drawn(seed)
            words = self.save(net)
            plans = [(set(plan), net.scores(plan)) for plan in net.plans()]
            for name in ("latency-worst", "source-routed-worst"):
                limit = sorted(s[name] for _, s in plans)[len(plans) // 50]
                k, mean = min((len(sites), s["latency-mean"]) for sites, s in plans if s[name] <= limit)
                (row,) = self.rows(*words, "--at-most", f"{name}={limit}")
                self.assertEqual((row["k"], row["proven"]), (str(k), "1"))
                self.near(row["best"], mean, 1e-6)
            for row in self.rows(*words, "--evaluate", "n0|n2|n3|n5"):
                self.near(row["evaluated"], min(s[row["objective"]] for sites, s in plans
                                                if sites <= {0, 2, 3, 5}), 1e-6)

    def test_direct_links_draw_no_advice_to_route_by_length(self) -> None:
        # Rounded down, 1 to 3 is 3 directly and 2 by way of node 2.
        self.write("cap.txt", "1 2\n3 1 20\n1 0 0 5\n2 1.9 0 6\n3 3.8 0 2\n")
        for capacity in ("20", "none"):
            notes = self.sdnscope("place", "cap.txt", "-k", 1, "--unit", "ms", "--capacity", capacity).stderr
            self.assertIn("a detour can be shorter", notes)
            self.assertNotIn("--routing length", notes)

    def test_sites_count_in_neither_failover_nor_max_latency(self) -> None:
        for seed in range(6):
            net = Drawn(seed)
            self.save(net)
            words: List[Word] = ["place", "net.csv", *PLAIN, "--capacity", "none"]
            worst = {sites: max(min(net.ms[site][switch] for site in sites) for switch in range(5))
                     for k in range(1, 7) for sites in itertools.combinations(range(6), k)}
            failover = min(max(worst[left] for left in itertools.combinations(sites, 2))
                           for sites in itertools.combinations(range(6), 3))
            (row,) = self.rows(*words, "-k", 3, "--objective", "failover-worst", "--failures", 1)
            self.near(row["best"], failover, 1e-6)
            k, least = min((len(sites), ms) for sites, ms in worst.items() if ms <= 4)
            (row,) = self.rows(*words, "--max-latency", "4ms", table="best")
            self.assertEqual((row["k"], row["proven"]), (str(k), "1"))
            self.near(row["best"], least, 1e-6)

    def test_ample_capacity_changes_nothing(self) -> None:
        words = ("place", "os3e", "-k", "1..4", "--objective", ",".join(OBJECTIVES))
        for free, held in zip(self.rows(*words), self.rows(*words, "--capacity", 34)):
            self.near(held["best"], float(free["best"]), 1e-6)
            self.assertEqual(held["proven"], "1")

    def test_loads(self) -> None:
        rows = self.rows(*self.triangle((0.1, 0.3, 0.2)), "--capacity", 0.3, table="controllers")
        self.assertEqual(sorted(row["switches"] for row in rows), ["1", "2"])
        for row in rows:
            self.near(row["load"], 0.3, 1e-9)
            self.near(row["utilisation_pct"], 100, 1e-6)

    def test_impossible_says_why(self) -> None:
        words = self.triangle((4, 4, 4))
        self.refuses("impossible: too few controllers", *words, "-k", 1, "--capacity", 6)
        self.refuses("cannot be packed", *words, "-k", 2, "--capacity", 6)
        self.refuses("A alone sends 4", *words, "--capacity", 3)
        self.refuses("near enough", *words, "--capacity", 8, "--exclude", "C", "--max-latency", 1)
        self.refuses("--evaluate is impossible", *words, "--capacity", 6, "--evaluate", "A")
        self.assertIn("k = 2 is impossible", self.sdnscope(*words, "-k", "2..3", "--capacity", 6).stderr)

    def test_none_found_is_not_impossible(self) -> None:
        self.refuses("none found", "place", "os3e", "-k", 4, "--capacity", 9, "--at-most",
                     "latency-worst=8", "--time-limit", 1e-6)

    def test_refusals(self) -> None:
        words = ("place", "os3e", "-k", 3, "--capacity")
        self.refuses("not with imbalance", *words, 20, "--objective", "imbalance", status=2)
        self.refuses("not latency-mean", *words, 20, "--at-most", "latency-mean=9", status=2)
        self.refuses("--pareto", *words, 20, "--pareto", status=2)
        self.refuses("auto or exact", *words, 20, "--method", "exhaustive", status=2)
        for bad in ("0", "nan", "12x"):
            self.refuses("above 0", *words, bad, status=2)

    def test_none_ignores_the_column(self) -> None:
        words = [*self.save(Drawn(0)), "-k", 1]
        self.refuses("impossible", *words)
        self.assertEqual(len(self.rows(*words, "--capacity", "none")), 1)

    def test_analyze_takes_the_masters_back(self) -> None:
        words = ("place", "os3e", "-k", 3, "--capacity", 12, "--objective", "source-routed-mean")
        self.write("masters.csv", self.sdnscope(*words, "--table", "assignment", "--format", "csv").stdout)
        summary = self.rows("analyze", "os3e", "--masters", "masters.csv")
        self.near(summary[1]["mean_ms"], float(self.rows(*words)[0]["best"]), 1e-6)

    @needs_shared
    def test_published_optima(self) -> None:
        for path in matching(SHARED / "placement" / "capacitated", "*.txt")[:6]:
            _, optimum, n, k = map(int, path.read_text().split()[:4])
            (row,) = self.rows("place", path, "-k", k, "--unit", "ms", "--control-bytes", 0)
            self.near(row["best"], optimum / n, 1e-6)
            self.assertEqual(row["proven"], "1")


if __name__ == "__main__":
    main()
