"""Sums, metrics, any size, advice on limits, and set-up times under capacities, by brute force."""

import itertools
import random
import re
from typing import Callable, Dict, Iterator, List, Sequence, Tuple

from harness import Case, Word, main

PLAIN = ("--routing", "length", "--control-bytes", 0, "--data-bytes", 0)
METHODS = ("auto", "exhaustive", "exact", "local-search", "greedy", "k-medoids", "random",
           "farthest-first", "degree", "closeness", "betweenness")
KM_PER_MS = 200
Sites = Tuple[int, ...]


class Drawn:
    """A ring with chords, whose shortest routes are unique."""

    def __init__(self, seed: int, size: int) -> None:
        draw = random.Random(seed)
        self.nodes = range(size)
        pairs = {(a, a + 1) for a in range(size - 1)} | {(0, size - 1), (0, size // 2), (1, size - 2)}
        self.km = {pair: round(draw.uniform(100, 1900), 3) for pair in sorted(pairs)}
        self.weights = [draw.randint(1, 4) for _ in self.nodes]
        self.costs = [draw.randint(0, 12) for _ in self.nodes]
        far: List[int] = []
        best = {(a, b): (0.0, [a]) if a == b else (1e9, far) for a in self.nodes for b in self.nodes}
        for (a, b), km in self.km.items():
            best[a, b], best[b, a] = (km, [a, b]), (km, [b, a])
        for via, a, b in itertools.product(self.nodes, repeat=3):
            if best[a, via][0] + best[via, b][0] < best[a, b][0] - 1e-9:
                best[a, b] = (best[a, via][0] + best[via, b][0], best[a, via][1] + best[via, b][1][1:])
        self.routes = {pair: route for pair, (_, route) in best.items()}
        self.measures = {"ms": {pair: km / KM_PER_MS for pair, (km, _) in best.items()},
                         "km": {pair: km for pair, (km, _) in best.items()},
                         "mi": {pair: km / 1.609344 for pair, (km, _) in best.items()},
                         "hops": {pair: len(route) - 1.0 for pair, route in self.routes.items()}}

    def placements(self, sizes: Sequence[int]) -> Iterator[Sites]:
        for k in sizes:
            yield from itertools.combinations(self.nodes, k)

    def scores(self, sites: Sites, metric: str = "ms") -> Dict[str, float]:
        ctl = self.measures[metric]
        latency = [min(ctl[site, node] for site in sites) for node in self.nodes]
        total = sum(weight * ms for weight, ms in zip(self.weights, latency))
        return {"latency-total": total, "latency-mean": total / sum(self.weights),
                "latency-worst": max(latency), "site-cost": sum(self.costs[site] for site in sites),
                "inter-controller-worst": max(ctl[a, b] for a in sites for b in sites)}

    def score(self, objective: str, sites: Sites, metric: str = "ms") -> float:
        scores = self.scores(sites, metric)
        terms = [term.rpartition("*") for term in objective.split("+")]
        return sum(float(factor or 1) * scores[name] for factor, _, name in terms)

    def setup_times(self, masters: Sites, waited: Callable[[List[int]], List[int]]) -> List[float]:
        ms = self.measures["ms"]
        return [2 * ms[masters[s], s] + ms[s, t] +
                max((2 * (ms[masters[s], masters[x]] + ms[masters[x], x])
                     for x in waited(self.routes[s, t])), default=0)
                for s, t in itertools.permutations(self.nodes, 2)]


def sites_of(row: Dict[str, str]) -> Sites:
    return tuple(int(name[1:]) for name in row["controllers"].split("|"))


class Placing(Case):
    def save(self, net: Drawn) -> List[Word]:
        self.write("net.csv", "source,target,km\n" +
                   "".join(f"n{a},n{b},{km}\n" for (a, b), km in net.km.items()))
        self.write("net.nodes.csv", "name,weight,site_cost\n" +
                   "".join(f"n{i},{net.weights[i]},{net.costs[i]}\n" for i in net.nodes))
        return ["place", "net.csv", *PLAIN]

    def check(self, row: Dict[str, str], value: float, least: float, is_exact: bool) -> None:
        self.near(row["best"], value, 1e-6)
        self.assertLessEqual(float(row["bound"]), least + 1e-6, row)
        self.assertTrue(row["proven"] == "1" or not is_exact, row)
        if row["proven"] == "1":
            self.near(row["best"], least, 1e-6)


class Sums(Placing):
    OBJECTIVES = ("latency-total+site-cost", "3*latency-mean+0.5*site-cost", "latency-worst+0.2*site-cost",
                  "latency-worst+0.25*inter-controller-worst", "0.5*latency-mean+0.5*latency-worst+site-cost",
                  "site-cost")

    def test_every_method_takes_a_sum_at_a_fixed_size_and_at_any(self) -> None:
        for seed, (size, method) in enumerate(itertools.product(("3", "any"), METHODS)):
            net = Drawn(seed, 8)
            required = ["--require", "n2"] if seed % 2 else []
            allowed = [sites for sites in net.placements(range(1, 9) if size == "any" else [3])
                       if 2 in sites or not required]
            rows = self.rows(*self.save(net), *required, "-k", size, "--method", method,
                             "--objective", ",".join(self.OBJECTIVES))
            self.assertEqual(tuple(row["objective"] for row in rows), self.OBJECTIVES)
            for row in rows:
                name = row["objective"]
                self.assertIn(sites_of(row), allowed)
                self.assertEqual(row["k"], str(len(sites_of(row))))
                self.check(row, net.score(name, sites_of(row)),
                           min(net.score(name, sites) for sites in allowed), method in METHODS[:3])

    def test_the_bound_of_a_sum_adds_up_its_terms(self) -> None:
        net = Drawn(1, 8)
        (row,) = self.rows(*self.save(net), "-k", 3, "--method", "random",
                           "--objective", "2*latency-worst+site-cost")
        least = [min(net.score(name, sites) for sites in net.placements([3]))
                 for name in ("2*latency-worst", "site-cost")]
        self.near(row["bound"], sum(least), 1e-6)

    def test_a_budget(self) -> None:
        for seed, method in itertools.product(range(4), METHODS[:3]):
            net = Drawn(seed, 8)
            budget = sum(net.costs) // 3
            within = [sites for sites in net.placements(range(1, 9))
                      if net.score("site-cost", sites) <= budget]
            (row,) = self.rows(*self.save(net), "-k", "any", "--at-most", f"site-cost={budget}",
                               "--method", method)
            self.assertIn(sites_of(row), within)
            self.check(row, net.score("latency-mean", sites_of(row)),
                       min(net.score("latency-mean", sites) for sites in within), True)

    def test_spellings_and_refusals(self) -> None:
        words = ("place", "os3e", "-k", 2, "--objective")
        (row,) = self.rows(*words, "latency-worst + site-cost * 2e+1")
        self.assertEqual((row["objective"], row["unit"]), ("latency-worst+20*site-cost", "mixed"))
        for bad, reason in (("latency-mean+", "no objective"), ("-1*latency-mean", "from 0"),
                            ("latency-mean+3", "each term"), ("latency-mean*imbalance", "multiply")):
            self.refuses(reason, *words[:-1], f"--objective={bad}", status=2)
        self.refuses("every site", "place", "os3e", "-k", "any", status=2)
        self.refuses("--pareto", "place", "os3e", "-k", "any", "--pareto", status=2)
        self.assertNotIn("site-cost", [row["objective"] for row in self.rows(*words, "all")])

    def test_a_checkpoint_is_not_taken_for_another_cost(self) -> None:
        words = ("place", "os3e", "-k", 2, "--method", "exhaustive", "--db", "s.db", "--objective",
                 "latency-worst+site-cost", "--checkpoint-every", 0, "--site-cost")
        cheap, dear = (float(self.rows(*words, cost)[0]["best"]) for cost in (1, 11))
        self.near(dear - cheap, 20, 1e-6)


class Metrics(Placing):
    def test_each_metric_matches_brute_force(self) -> None:
        for seed, metric in enumerate(("hops", "km", "mi") * 2):
            net = Drawn(seed, 8)
            words = [*self.save(net), "-k", 2, "--metric", metric, "--method", METHODS[1 + seed // 3],
                     "--objective", "latency-mean,latency-worst+inter-controller-worst"]
            for row in self.rows(*words):
                name = row["objective"]
                self.assertEqual(row["unit"], metric)
                self.check(row, net.score(name, sites_of(row), metric),
                           min(net.score(name, sites, metric) for sites in net.placements([2])), True)
            self.assertIn(f"latency_{metric}", self.rows(*words, table="assignment")[0])

    def test_hops_on_os3e_and_without_lengths(self) -> None:
        mean, worst = self.rows("place", "os3e", "-k", 3, "--metric", "hops",
                                "--objective", "latency-mean,latency-worst")
        self.near(mean["best"], 58 / 34, 1e-9)
        self.near(worst["best"], 3, 0)
        self.write("bare.csv", "source,target\na,b\nb,c\nc,d\nd,e\n")
        (row,) = self.rows("place", "bare.csv", "-k", 1, "--metric", "hops")
        self.assertEqual((row["best"], row["controllers"]), ("1.2", "c"))
        self.refuses("no known length", "place", "bare.csv", "-k", 1, "--metric", "km")

    def test_score_warns_of_a_file_in_another_metric(self) -> None:
        self.write("best.csv", self.sdnscope("place", "os3e", "-k", 2, "--metric", "hops", "--format", "csv").stdout)
        words = ("score", "os3e", "--placements", "best.csv", "--strict")
        self.refuses("--metric hops", *words)
        self.assertEqual(self.rows(*words, "--metric", "hops")[0]["gap_pct"], "0")

    def test_a_limit_is_in_the_metric_and_a_time_is_refused(self) -> None:
        words = ("place", "os3e", "--metric", "mi")
        for most in ("1000", "1609.344km"):
            (limit,) = self.rows(*words, "--at-most", f"latency-worst={most}", table="limits")
            self.near(limit["at_most"], 1000, 1e-9)
        self.refuses("is a time", *words, "-k", 2, "--objective", "hop-by-hop-mean", status=2)
        self.refuses("is a time", *words, "--max-latency", 5, status=2)


class Advice(Placing):
    def test_advice_names_only_what_would_be_accepted(self) -> None:
        tight = ("place", "os3e", "-k", 4, "--capacity", 9, "--at-most", "latency-worst=8", "--time-limit", 1e-6)
        for objectives, takes_exact in (("latency-mean", True), ("hop-by-hop-mean", False),
                                        ("latency-mean,hop-by-hop-worst", False)):
            said = self.sdnscope(*tight, "--objective", objectives, status=1).stderr
            self.assertIn("a longer --time-limit", said)
            self.assertEqual("--method exact" in said, takes_exact, said)
            self.sdnscope(*tight, "--objective", objectives, "--method", "exact", status=1 if takes_exact else 2)
        self.assertNotIn("--method", self.sdnscope(*tight, "--runs", 2, status=2).stderr)
        fixed = self.sdnscope("place", "os3e", "--evaluate", "Denver", "--at-most", "latency-worst=1", status=1)
        self.assertNotIn("drop -k", fixed.stderr)

    def test_restarts_are_called_idle_only_where_the_solver_takes_none(self) -> None:
        for objective, method, is_idle in (("latency-mean", "local-search", True),
                                           ("latency-total+site-cost", "local-search", True),
                                           ("imbalance", "local-search", False), ("hop-by-hop-mean", "exact", False)):
            for command in ("place", "score"):
                done = self.sdnscope(command, "abilene", "-k", 2, "--objective", objective, "--method", method,
                                     "--restarts", 3)
                self.assertEqual("--restarts" in done.stderr, is_idle, (command, objective))

    def test_the_least_value_can_be_given_back_as_the_limit(self) -> None:
        for seed, name in enumerate(("latency-mean", "latency-worst", "inter-controller-worst") * 2):
            net = Drawn(seed, 8)
            words = [*self.save(net), "-k", 2, "--at-most"]
            said = self.sdnscope(*words, f"{name}=0.001", status=1).stderr
            (least,) = re.findall(f"the least {name} is ([0-9.]+) ms", said)
            self.near(least, min(net.score(name, sites) for sites in net.placements([2])), 1e-4)
            self.assertEqual(self.rows(*words, f"{name}={least}")[0]["status"], "found")

    def test_the_latex_summary_counts_the_placements_that_its_mean_leaves_out(self) -> None:
        words = ("score", "os3e", "--method", "degree", "-k", "3..5", "--no-figures", "--out")
        self.sdnscope(*words, "plain")
        self.sdnscope(*words, "limited", "--at-most", "latency-worst=9")
        self.assertEqual([b"without" in self.files(out)["summary.tex"].lower() for out in ("plain", "limited")],
                         [False, True])

    def test_an_impossible_size_has_a_row_under_capacities(self) -> None:
        rows = self.rows("place", "os3e", "-k", "3..4", "--capacity", 9)
        self.assertEqual([(row["k"], row["status"], row["best"] != "") for row in rows],
                         [("3", "impossible", False), ("4", "found", True)])

    def test_a_repeated_evaluate_is_one_placement_and_points_to_score(self) -> None:
        words = ("place", "os3e", "--objective", "latency-mean", "--evaluate", "Chicago")
        self.assertEqual(self.rows(*words, "--evaluate", "Seattle")[0]["k"], "2")
        self.assertIn("sdnscope score", self.sdnscope(*words, "--evaluate", "Seattle").stderr)
        self.assertNotIn("sdnscope score", self.sdnscope(*words).stderr)


class SetupTimesUnderCapacities(Placing):
    def test_the_search_and_its_bound_against_every_choice_of_masters(self) -> None:
        schemes: List[Tuple[str, List[Word], Callable[[List[int]], List[int]]]] = [
            ("hop-by-hop", [], lambda route: route[1:]),
            ("source-routed", ["--max-depth", 1], lambda route: route[2:-1:2])]
        for seed, (scheme, options, waited) in itertools.product(range(4), schemes):
            net = Drawn(seed, 6)
            k, capacity = (2, 4) if seed % 2 else (3, 2)
            plans = {masters for sites in net.placements([k]) for masters in itertools.product(sites, repeat=6)
                     if max(map(masters.count, sites)) <= capacity}
            times = {masters: net.setup_times(masters, waited) for masters in plans}
            words = [*self.save(net), "-k", k, "--capacity", capacity, *options,
                     "--objective", f"{scheme}-mean,{scheme}-worst"]
            assignment = self.rows(*words, table="assignment")
            for row in self.rows(*words):
                is_mean = row["objective"].endswith("mean")
                scores = {plan: sum(ms) / len(ms) if is_mean else max(ms) for plan, ms in times.items()}
                masters = tuple(int(a["controller"][1:]) for a in assignment
                                if a["objective"] == row["objective"])
                self.check(row, scores[masters], min(scores.values()), False)
                self.assertLessEqual(scores[masters], 1.02 * min(scores.values()), row)
                self.assertGreater(float(row["bound"]), 0.6 * min(scores.values()), row)

    def test_score_finds_the_best_masters_where_no_single_move_fits(self) -> None:
        for seed in range(8):
            net, draw = Drawn(seed, 7), random.Random(seed)
            requests = [1, 2, 3, *(draw.randint(1, 3) for _ in range(4))]
            capacity = (sum(requests) + 1) // 2
            self.save(net)
            self.write("net.nodes.csv", "name,requests\n" + "".join(f"n{i},{requests[i]}\n" for i in net.nodes))
            self.write("mine.csv", "controllers\n" + "".join(f"n{a}|n{b}\n" for a, b in net.placements([2])))
            for row in self.rows("score", "net.csv", *PLAIN, "--placements", "mine.csv", "--capacity", capacity,
                                 "--objective", "hop-by-hop-worst", "--strict"):
                fitting = [masters for masters in itertools.product(sites_of(row), repeat=7)
                           if all(sum(r for r, m in zip(requests, masters) if m == site) <= capacity
                                  for site in masters)]
                self.near(row["value"], min(max(net.setup_times(masters, lambda route: route[1:]))
                                            for masters in fitting), 1e-6)
                self.assertEqual(row["value_bound"], row["value"])

    def test_score_warns_where_the_masters_are_not_proven(self) -> None:
        self.write("mine.csv", "controllers\nHouston|Nashville|Seattle|Boston\n")
        self.refuses("see value_bound", "score", "os3e", "--placements", "mine.csv", "--capacity", 9,
                     "--objective", "hop-by-hop-mean", "--strict")

    def test_a_baseline_keeps_its_sites_and_gets_the_best_masters(self) -> None:
        words = ("place", "os3e", "-k", 4, "--objective", "latency-mean")
        (free,) = self.rows(*words, "--method", "degree")
        (held,) = self.rows(*words, "--method", "degree", "--capacity", 9)
        (given,) = self.rows(*words, "--evaluate", free["controllers"], "--capacity", 9)
        self.assertEqual((held["controllers"], held["best"]), (free["controllers"], given["evaluated"]))
        self.assertLessEqual(float(held["bound"]), float(given["best"]))

    def test_exact_is_refused_as_it_could_not_prove(self) -> None:
        self.refuses("auto or local-search", "place", "os3e", "-k", 4, "--capacity", 9, "--objective",
                     "hop-by-hop-mean", "--method", "exact", status=2)


if __name__ == "__main__":
    main()
