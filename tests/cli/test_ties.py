"""Tied routes: --ties against every order of the nodes, and their count against all paths."""

import itertools
import math
import random
import re
import statistics
from collections import Counter
from typing import Dict, Iterator, List, Sequence, Set, Tuple

from harness import Case, Word, main, row_where

Links = Dict[Tuple[str, str], int]
Route = Tuple[str, ...]
Words = Tuple[Word, ...]

MS_PER_KM = 1 / 200
# Two squares that share the link from B to E.
LADDER: Links = {(ends[0], ends[1]): 100 for ends in ("AB", "BC", "DE", "EF", "AD", "BE", "CF")}
PURE = ("--data-bytes", 0, "--control-bytes", 0)
RANDOM = ("--ties", "random")
EXTREMES = ("--confidence", "99.9999%")


def grid(side: int, names: Sequence[str]) -> Links:
    across = {(names[i], names[i + 1]): 100 for i in range(side * side) if (i + 1) % side}
    return {**across, **{(names[i], names[i + side]): 100 for i in range(side * (side - 1))}}


def nodes_of(links: Links) -> List[str]:
    return sorted({node for link in links for node in link})


def length_of(links: Links, route: Route) -> int:
    return sum(links[(a, b)] if (a, b) in links else links[(b, a)] for a, b in zip(route, route[1:]))


def extensions(links: Links, route: Route) -> Iterator[Route]:
    yield route
    for link in links:
        for near, far in (link, link[::-1]):
            if near == route[-1] and far not in route:
                yield from extensions(links, (*route, far))


def best_routes(links: Links, routing: str = "hops") -> Dict[Tuple[str, str], List[Route]]:
    """All the equally good routes of each pair, picked from all loopless paths."""
    def measure(route: Route) -> Tuple[int, int]:
        hops, length = len(route), length_of(links, route)
        return (hops, length) if routing == "hops" else (length, hops)

    best = {}
    for source in nodes_of(links):
        routes = list(extensions(links, (source,)))
        for target in set(nodes_of(links)) - {source}:
            least = min(measure(route) for route in routes if route[-1] == target)
            best[(source, target)] = [r for r in routes if r[-1] == target and measure(r) == least]
    return best


def routes_by_order(links: Links) -> Iterator[List[Route]]:
    """Each pair's route, for every order of the nodes. Predecessors are settled from the end."""
    best = best_routes(links)
    for order in itertools.permutations(nodes_of(links)):
        yield [min(tied, key=lambda route: [order.index(node) for node in reversed(route)])
               for tied in best.values()]


def loads_of(routes: List[Route]) -> "Counter[Tuple[str, str]]":
    return Counter(arc for route in routes for arc in zip(route, route[1:]))


def mean_times(links: Links, site: str, depth: int = 99) -> List[Tuple[float, float]]:
    """Hop by hop and source routed with port labels, for every order."""
    control = {target: 2 * length_of(links, tied[0])
               for (source, target), tied in best_routes(links).items() if source == site}
    control[site] = 0

    def mean(routes: List[Route], waits: slice) -> float:
        return MS_PER_KM * statistics.mean(
            control[route[0]] + length_of(links, route) + max((control[x] for x in route[waits]), default=0)
            for route in routes)

    return [(mean(routes, slice(1, None)), mean(routes, slice(depth + 1, -1, depth + 1)))
            for routes in routes_by_order(links)]


class TiesCase(Case):
    def network(self, links: Links, name: str = "net.csv") -> str:
        rows = "".join(f"{a},{b},{km},{km},1000\n" for (a, b), km in links.items())
        self.write(name, "source,target,km,cost,bandwidth_mbps\n" + rows)
        return name

    def all_pairs(self, links: Links) -> Tuple[str, str]:
        pairs = itertools.permutations(nodes_of(links), 2)
        self.write("flows.csv", "source,target,rate_mbps\n" + "".join(f"{a},{b},1\n" for a, b in pairs))
        return ("--flows", "flows.csv")

    def spans(self, low: str, high: str, values: Sequence[float]) -> None:
        self.near(low, min(values), 1e-3)
        self.near(high, max(values), 1e-3)


class EveryOrder(TiesCase):
    def test_runs_take_each_value_as_often_as_the_orders_do(self) -> None:
        runs = 3000
        expected = Counter(round(times[0], 6) for times in mean_times(LADDER, "A"))
        self.assertGreater(len(expected), 1)
        for routing in ("hops", "length", "spf", "bar"):
            rows = self.rows("analyze", self.network(LADDER), "--controller", "A", "--routing", routing,
                             *PURE, *RANDOM, "--runs", runs, table="runs")
            found = Counter(round(float(row["hop_by_hop_mean_ms"]), 6) for row in rows)
            self.assertEqual(set(found), set(expected), routing)
            for value, orders in expected.items():
                share = orders / math.factorial(6)
                self.near(found[value], runs * share, 4 * math.sqrt(runs * share * (1 - share)))

    def test_ranges_of_scale_and_depth(self) -> None:
        common = (self.network(LADDER), *PURE, *RANDOM, "--runs", 1000, *EXTREMES)
        hop_by_hop, relayed = zip(*mean_times(LADDER, "A", depth=1))
        self.assertLess(min(relayed), max(relayed))
        row = self.rows("depth", *common, "--controller", "A")[0]
        self.spans(row["source_routed_range_low_ms"], row["source_routed_range_high_ms"], relayed)
        row = self.rows("scale", *common, "--controller", "A", "--factors", 1)[0]
        self.spans(row["hop_by_hop_range_low_ms"], row["hop_by_hop_range_high_ms"], hop_by_hop)

    def test_place_and_sweep_see_the_runs_of_analyze(self) -> None:
        links = grid(4, "ABCDEFGHIJKLMNOP")
        common = (self.network(links), *RANDOM, "--runs", 8)
        by_site = [[float(row["hop_by_hop_mean_ms"])
                    for row in self.rows("analyze", *common, "--controller", site, table="runs")]
                   for site in nodes_of(links)]
        placed = self.rows("place", *common, "-k", 1, "--objective", "hop-by-hop-mean", table="runs")
        self.assertEqual(len(placed), 8)
        for row, means in zip(placed, zip(*by_site)):
            self.near(row["best"], min(means), 1e-6)
        for swept in self.rows("sweep", *common, table="robustness"):
            alone = self.rows("analyze", *common, "--controller", swept["controller"], table="reduction")[0]
            for column in ("range_low_pct", "range_high_pct"):
                self.near(swept[column], float(alone[column]), 1e-6)

    def test_ranges_of_traffic(self) -> None:
        loads = [loads_of(routes) for routes in routes_by_order(LADDER)]
        plain = ("traffic", self.network(LADDER), *self.all_pairs(LADDER))
        for more in ((), ("--reserve",), ("--routing", "length")):
            words: Words = (*plain, *more, *RANDOM, "--runs", 1000, *EXTREMES)
            for row, by_name in zip(self.rows(*words), self.rows(*plain, *more)):
                self.assertEqual(list(row.items())[:len(by_name)], list(by_name.items()))
                arc = (row["source"], row["target"])
                self.spans(row["forward_range_low_mbps"], row["forward_range_high_mbps"], [x[arc] for x in loads])
                self.spans(row["backward_range_low_mbps"], row["backward_range_high_mbps"],
                           [x[arc[::-1]] for x in loads])
                self.spans(row["utilisation_range_low_pct"], row["utilisation_range_high_pct"],
                           [max(x[arc], x[arc[::-1]]) / 10 for x in loads])
            (summary,) = self.rows(*words, table="summary")
            peaks = [max(x.values()) for x in loads]
            self.spans(summary["max_load_range_low_mbps"], summary["max_load_range_high_mbps"], peaks)
            self.spans(summary["max_utilisation_range_low_pct"], summary["max_utilisation_range_high_pct"],
                       [peak / 10 for peak in peaks])
            self.spans(summary["mean_hops_range_low"], summary["mean_hops_range_high"], [50 / 30])

    def test_simulated_runs_take_both_sides_of_a_square(self) -> None:
        square = {(ends[0], ends[1]): 100 for ends in ("AB", "AC", "BD", "CD")}
        self.write("one.csv", "source,target,rate_mbps\nA,D,0.1\n")
        words = ("simulate", self.network(square), "--flows", "one.csv", "--controller", "C", "--scheme",
                 "hop-by-hop", "--duration", 1, "--runs", 20)

        def setups(*more: Word) -> Set[float]:
            return {round(float(row["mean_ms"]), 1) for row in self.rows(*words, *more, table="runs")}

        # 1 ms to ask, 1 ms to cross, and a round trip to B (2 ms) or else to D (1 ms).
        self.assertEqual(setups(), {4.0})
        self.assertEqual(setups(*RANDOM), {3.0, 4.0})


class Runs(TiesCase):
    def test_renaming_changes_the_value_but_not_its_distribution(self) -> None:
        names = [f"n{i:02}" for i in range(36)]
        found = []
        for naming in (names, random.Random(1).sample(names, 36)):
            words = ("analyze", self.network(grid(6, naming)), "--controller", naming[14], "--header",
                     "segments", "--max-depth", 2)
            found.append((self.rows(*words, table="reduction")[0],
                          self.rows(*words, *RANDOM, "--runs", 600, table="reduction")[0]))
        (named, drawn), (renamed, redrawn) = found
        self.assertGreater(float(named["reduction_pct"]) - float(renamed["reduction_pct"]), 5)
        self.near(drawn["reduction_pct"], float(redrawn["reduction_pct"]), 0.4)
        for column in ("range_low_pct", "range_high_pct"):
            self.near(drawn[column], float(redrawn[column]), 1)

    def test_the_order_moves_no_other_draw_and_implies_100_runs(self) -> None:
        self.assertEqual(self.rows("analyze", "os3e", *RANDOM, table="runs"),
                         self.rows("analyze", "os3e", "--runs", 100, table="runs"))

    def test_threads_change_nothing_and_the_seed_does(self) -> None:
        links = grid(7, [f"n{i}" for i in range(49)])
        net = self.network(links)
        calls: List[Words] = [
            ("analyze", net), ("sweep", net, "--table", "reduction"), ("simulate", net, "--duration", 0.2),
            ("traffic", net, *self.all_pairs(links))]
        for words in calls:
            one, three, reseeded = (self.rows(*words, *RANDOM, "--threads", threads, "--seed", seed)
                                    for threads, seed in ((1, 1), (3, 1), (1, 2)))
            self.assertEqual(one, three)
            self.assertNotEqual(one, reseeded)

    def test_traffic_needs_no_lengths(self) -> None:
        self.write("bare.csv", "source,target\n" + "".join(f"{a},{b}\n" for a, b in LADDER))
        rest = (*self.all_pairs(LADDER), *RANDOM)
        self.assertEqual(self.rows("traffic", "bare.csv", *rest), self.rows("traffic", self.network(LADDER), *rest))

    def test_a_peak_outside_its_range_is_warned_of(self) -> None:
        links = grid(6, [f"n{i:02}" for i in range(36)])
        done = self.sdnscope("traffic", self.network(links), *self.all_pairs(links), *RANDOM)
        self.assertRegex(done.stderr, r"warning: .* 9\.9 %, outside its range")

    def test_parts_draw_their_own_orders_so_their_slope_has_no_range(self) -> None:
        words = ("scale", self.network(LADDER), "--center", "A", "--radii", "130,200", "--runs", 5)
        for more, has_range in (((), True), (RANDOM, False)):
            row = row_where(self.rows(*words, *more, table="slopes"), per="radius_mi")
            self.assertEqual(any(row[column] for column in row if "range" in column), has_range)

    def test_refusals(self) -> None:
        net = self.network(LADDER)
        traffic = ("traffic", net, *self.all_pairs(LADDER))
        self.refuses("nothing to settle", *traffic, "--ecmp", *RANDOM, status=2)
        self.refuses("one set of routes", *traffic, "--waypoints", 1, *RANDOM, status=2)
        self.refuses("add --ties random", *traffic, "--runs", 5, status=2)
        self.refuses("not both", "analyze", net, "--sample", 3, *RANDOM, status=2)
        for command in ("state", "failures", "policies", "compare", "score", "multicast", "domains"):
            self.refuses("has no --runs", command, net, *RANDOM, status=2)


class Count(TiesCase):
    def test_multicast_counts_the_routes_of_its_tree(self) -> None:
        words = ("multicast", self.write("square.csv", "source,target,km\nA,B,1\nB,D,1\nA,C,1\nC,D,1\n"), "--from", "A")
        self.assertIn("warning: routes tie for 1 of the 2 ", self.sdnscope(*words, "--to", "B,D").stderr)
        self.assertNotIn("routes tie", self.sdnscope(*words, "--to", "B").stderr)

    def test_against_all_paths(self) -> None:
        draw = random.Random(5)
        warned = set()
        for _ in range(15):
            names = draw.sample("ABCDEFG", 7)
            pairs = {(names[draw.randrange(i)], names[i]) for i in range(1, 7)}
            pairs |= set(draw.sample(list(itertools.combinations(names, 2)), 4))
            links = {pair: draw.choice((100, 100, 200)) for pair in sorted(pairs)}
            for routing in ("hops", "length", "spf"):
                tied = sum(len(routes) > 1 for routes in best_routes(links, routing).values())
                said = self.sdnscope("analyze", self.network(links), "--routing", routing).stderr
                many = tied >= 0.05 * 42
                self.assertEqual(re.findall(r"warning: routes tie for (\d+) of the 42", said), [str(tied)] * many)
                warned.add(many)
        self.assertEqual(warned, {False, True})

    def test_a_large_grid_is_sampled(self) -> None:
        side = 30
        net = self.network(grid(side, [f"n{i}" for i in range(side * side)]))
        untied_pct = 100 * 2 * (side - 1) / (side * side - 1)  # along a row or a column
        self.assertIn(f"about {100 - untied_pct:.0f} % of the flows", self.sdnscope("state", net).stderr)

    def test_one_heavy_tied_flow_is_many(self) -> None:
        links = grid(4, "ABCDEFGHIJKLMNOP")
        light = "".join(f"{a},{b},1\n{b},{a},1\n" for a, b in links)
        for rate, warns in ((1, False), (48, True)):
            self.write("flows.csv", f"source,target,rate_mbps\nA,P,{rate}\n{light}")
            said = self.sdnscope("traffic", self.network(links), "--flows", "flows.csv").stderr
            self.assertEqual("1 of the 49 flows (2 %, with 50 % of the rate)" in said, warns)
            self.assertEqual("routes tie" in said, warns)

    def test_each_command_warns_until_ties_is_given(self) -> None:
        net = self.network(LADDER)
        by_routes = ("-k", 1, "--objective", "hop-by-hop-mean")
        calls: List[Words] = [
            ("analyze",), ("sweep",), ("scale",), ("depth",), ("study",), ("state",), ("failures",),
            ("policies",), ("compare",), ("simulate", "--duration", 1), ("place", *by_routes),
            ("place", "-k", 1, "--method", "betweenness"), ("score", "--method", "greedy", *by_routes),
            ("traffic", *self.all_pairs(LADDER))]
        for words in calls:
            said = self.sdnscope(words[0], net, *words[1:]).stderr
            self.assertEqual(len(re.findall(r"warning: routes tie for 12 of the 30 .*--ties random", said)), 1, words)
            self.assertEqual("--ecmp" in said, words[0] == "traffic")
            said = self.sdnscope(words[0], net, *words[1:], "--ties", "name").stderr
            self.assertIn("note: routes tie for 12 of the 30", said)
            self.assertNotRegex(said, "warning: (routes tie|--ties)")

    def test_strict(self) -> None:
        self.refuses("stopped by --strict", "analyze", self.network(LADDER), "--strict")
        self.sdnscope("analyze", "net.csv", "--strict", "--ties", "name")

    def test_no_warning_where_ties_play_no_part(self) -> None:
        net = self.network(LADDER)
        calls: List[Words] = [
            ("place", net, "-k", 2), ("traffic", net, *self.all_pairs(LADDER), "--ecmp"),
            ("study", "os3e"), ("analyze", "os3e", "--routing", "length")]
        for words in calls:
            self.assertNotIn("routes tie", self.sdnscope(*words).stderr)


if __name__ == "__main__":
    main()
