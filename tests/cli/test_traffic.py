"""`sdnscope traffic` against published loads, worked examples and every simple path."""

import json
import random
import shutil
from collections import Counter, defaultdict
from fractions import Fraction
from typing import DefaultDict, Dict, Iterator, List, NamedTuple, Optional, Tuple

from harness import SHARED, Case, Row, main, needs_shared, plain_build_only, read_csv

Direction = Tuple[str, str]
Route = Tuple[str, ...]
Flow = Tuple[str, str, int]
Loads = Dict[Direction, float]

TRIANGLE = "source,target,km,bandwidth_mbps\nA,B,1,100\nA,C,1,100\nB,C,1,100\n"
FLOWS = "source,target,rate_mbps\n"


class Link(NamedTuple):
    km: int
    cost: int
    bandwidth: int
    load: int


def directions(route: Route) -> List[Direction]:
    return list(zip(route, route[1:]))


def loads_of(rows: List[Row]) -> Loads:
    loads = {(row["source"], row["target"]): float(row["forward_mbps"]) for row in rows}
    loads.update({(row["target"], row["source"]): float(row["backward_mbps"]) for row in rows})
    return loads


class Naive:
    """A small random network, full of ties, that chooses among all its simple paths."""

    def __init__(self, seed: int) -> None:
        draw = random.Random(seed)
        self.nodes = list("ABCDEFG"[:draw.randint(4, 7)])
        pairs = [(node, draw.choice(self.nodes[:i])) for i, node in enumerate(self.nodes) if i]
        pairs += [self.pair(draw) for _ in range(6)]
        self.links: Dict[Direction, Link] = {}
        for a, b in pairs:
            self.links[a, b] = self.links[b, a] = Link(
                draw.randint(0, 3), draw.randint(1, 2), draw.choice([40, 60, 100]), draw.choice([0, 0, 10]))
        self.capacity = {node: draw.choice([200, 400]) for node in self.nodes}
        self.entries = {node: draw.randint(2, 9) for node in self.nodes}
        self.flows: List[Flow] = [(*self.pair(draw), 10 * draw.randint(1, 5)) for _ in range(18)]
        self.carried: DefaultDict[Direction, float] = defaultdict(float)
        self.through: "Counter[str]" = Counter()

    def pair(self, draw: random.Random) -> Direction:
        a, b = draw.sample(self.nodes, 2)
        return a, b

    def routes(self, start: Route, target: str) -> Iterator[Route]:
        if start[-1] == target:
            yield start
            return
        for node in self.nodes:
            if (start[-1], node) in self.links and node not in start:
                yield from self.routes((*start, node), target)

    def used(self, direction: Direction) -> int:
        return self.links[direction].load + int(self.carried[direction])

    def room(self, route: Route) -> int:
        return min(max(self.links[direction].bandwidth - self.used(direction), 0) for direction in directions(route))

    def rank(self, routing: str, route: Route) -> Tuple[Fraction, ...]:
        km = sum(self.links[direction].km for direction in directions(route))
        cost = sum(self.links[direction].cost for direction in directions(route))
        load = sum((Fraction(self.used(direction), self.links[direction].bandwidth)
                    + Fraction(self.through[direction[0]], self.capacity[direction[0]]) for direction in directions(route)), Fraction())
        ranks: Dict[str, List[Fraction | int]] = {
            "hops": [len(route), km], "length": [km], "bar": [-self.room(route), cost], "extended": [load],
            "spf": [cost, -self.room(route), -min(self.entries[node] for node in route[1:])]}
        return tuple(map(Fraction, [*ranks[routing], len(route)]))

    def place(self, flow: Flow, routing: str, reserve: bool) -> Optional[Route]:
        source, target, rate = flow
        fitting = [route for route in self.routes((source,), target) if not reserve or self.room(route) >= rate]
        if not fitting:
            return None
        best = min(fitting, key=lambda route: (self.rank(routing, route), route[::-1]))
        for direction in directions(best):
            self.carried[direction] += rate
        for node in best:
            self.through[node] += rate
            self.entries[node] = max(self.entries[node] - 1, 0)
        return best

    def split(self, node: str, target: str, rate: float, routing: str) -> None:
        if node == target:
            return
        ranked = [(self.rank(routing, route)[0], route) for route in self.routes((node,), target)]
        shortest = [route for measure, route in ranked if measure == min(ranked)[0]]
        fewest = min(map(len, shortest))
        # A link of length 0 counts only where it leads to fewer links.
        next_hops = {route[1] for route in shortest
                     if routing != "length" or self.links[node, route[1]].km > 0 or len(route) == fewest}
        for hop in next_hops:
            self.carried[node, hop] += rate / len(next_hops)
            self.split(hop, target, rate / len(next_hops), routing)


class Traffic(Case):
    def run_naive(self, naive: Naive, *options: str) -> Dict[str, List[Row]]:
        self.write("net.csv", "source,target,km,cost,bandwidth_mbps,load_mbps\n" + "".join(
            f"{a},{b},{','.join(map(str, link))}\n" for (a, b), link in naive.links.items() if a < b))
        self.write("net.nodes.csv", "name,capacity_mbps,free_entries\n" + "".join(
            f"{node},{naive.capacity[node]},{naive.entries[node]}\n" for node in naive.nodes))
        self.write("flows.csv", FLOWS + "".join(f"{a},{b},{rate}\n" for a, b, rate in naive.flows))
        self.sdnscope("traffic", "net.csv", "--flows", "flows.csv", "--out", "out", "--no-figures", *options)
        return {name: read_csv(self.folder / "out" / f"{name}.csv") for name in ("links", "summary", "flows")}

    def same_loads(self, naive: Naive, tables: Dict[str, List[Row]]) -> None:
        loads = loads_of(tables["links"])
        self.assertEqual(set(loads), set(naive.links))
        shares = {}
        for direction, link in naive.links.items():
            self.near(loads[direction], naive.carried[direction], 1e-8)
            shares[direction] = 100 * (naive.carried[direction] + link.load) / link.bandwidth
        for row in tables["links"]:
            a, b = row["source"], row["target"]
            self.near(row["utilisation_pct"], max(shares[a, b], shares[b, a]), 1e-8)
        column = [float(row["utilisation_pct"]) for row in tables["links"]]
        self.assertEqual(column, sorted(column, reverse=True))
        (summary,) = tables["summary"]
        self.near(summary["max_utilisation_pct"], max(shares.values()), 1e-8)
        self.near(summary["mean_utilisation_pct"], sum(shares.values()) / len(shares), 1e-8)
        self.near(summary["offered_mbps"], sum(flow[2] for flow in naive.flows), 1e-8)
        self.assertEqual(int(summary["overloaded_links"]), sum(share > 100 for share in column))
        work = sum(float(row["rate_mbps"]) * float(row["hops"] or 0) for row in tables["flows"])
        self.near(work, sum(naive.carried.values()), 1e-6)
        self.near(summary["mean_hops"], work / float(summary["placed_mbps"]), 1e-8)

    def test_single_paths_match_brute_force(self) -> None:
        refused = 0
        for seed in range(8):
            for routing in ("hops", "length", "spf", "bar", "extended"):
                for reserve in (False, True):
                    with self.subTest(seed=seed, routing=routing, reserve=reserve):
                        naive = Naive(seed)
                        tables = self.run_naive(naive, "--routing", routing, *["--reserve"] * reserve)
                        paths = ["|".join(naive.place(flow, routing, reserve) or ()) for flow in naive.flows]
                        found = [row["path"] for row in tables["flows"]]
                        if routing in ("hops", "length") and not reserve:
                            self.assertEqual(sorted(found), sorted(set(paths)))
                        else:
                            self.assertEqual(found, paths)
                        self.assertEqual(int(tables["summary"][0]["refused"]), paths.count(""))
                        self.same_loads(naive, tables)
                        refused += paths.count("")
        self.assertGreater(refused, 20)

    def test_ecmp_matches_brute_force(self) -> None:
        for seed in range(10):
            for routing in ("hops", "length", "spf"):
                with self.subTest(seed=seed, routing=routing):
                    naive = Naive(seed)
                    tables = self.run_naive(naive, "--routing", routing, "--ecmp")
                    for flow in naive.flows:
                        naive.split(*flow, routing)
                    self.same_loads(naive, tables)

    @needs_shared
    def test_ecmp_matches_topohub(self) -> None:
        for path in (SHARED / "traffic/germany50.json", SHARED / "topologies/topohub/polska.json"):
            published = json.loads(path.read_text(encoding="utf-8"))
            name = {node["id"]: node["name"] for node in published["nodes"]}
            loads = loads_of(self.rows("traffic", path, "--flows", "included", "--both-ways", "--ecmp"))
            self.assertEqual(len(loads), 2 * len(published["edges"]))
            for edge in published["edges"]:
                a, b = name[edge["source"]], name[edge["target"]]
                self.near(100 * loads[a, b] / max(loads.values()), edge["ecmp_fwd"]["org"], 0.01)
                self.near(100 * loads[b, a] / max(loads.values()), edge["ecmp_bwd"]["org"], 0.01)

    def test_reserving_keeps_the_directions_apart(self) -> None:
        self.write("net.csv", TRIANGLE)
        self.write("flows.csv", FLOWS + "A,B,60\n" * 3 + "A,B,40\n")
        rows = self.rows("traffic", "net.csv", "--flows", "flows.csv", "--both-ways", "--reserve", table="flows")
        self.assertEqual([row["path"] for row in rows], ["A|B", "B|A", "A|C|B", "B|C|A", "", "", "A|B", "B|A"])
        self.assertEqual(rows[4]["status"], "refused")

    def test_decimal_rates_fill_a_link_exactly(self) -> None:
        self.write("net.csv", "source,target,km,bandwidth_mbps\nA,B,1,0.3\n")
        self.write("flows.csv", FLOWS + "A,B,0.1\nA,B,0.2\nA,B,0.001\n")
        (row,) = self.rows("traffic", "net.csv", "--flows", "flows.csv", "--reserve", table="summary")
        self.assertEqual((row["placed"], row["refused"], row["overloaded_links"]), ("2", "1", "0"))

    def test_gravity_on_os3e_crosses_its_4876_hops(self) -> None:
        for options in ((), ("--ecmp",), ("--reserve", "--rate", "10Gbps")):
            loads = loads_of(self.rows("traffic", "os3e", "--flows", "gravity", *options))
            self.near(sum(loads.values()), 4876, 1e-6)

    def test_spf_without_bandwidths_goes_by_cost(self) -> None:
        self.write("net.csv", "source,target,km,cost\nA,B,1,5\nA,C,1,1\nB,C,1,1\n")
        self.write("flows.csv", FLOWS + "A,B,7\n")
        (row,) = self.rows("traffic", "net.csv", "--flows", "flows.csv", "--routing", "spf", table="flows")
        self.assertEqual(row["path"], "A|C|B")

    def test_unknown_lengths_do_by_hops(self) -> None:
        self.write("net.csv", "source,target\nA,B\nA,C\nB,D\nC,D\n")
        self.write("flows.csv", FLOWS + "A,D,8\n")
        words = ("traffic", "net.csv", "--flows", "flows.csv")
        self.assertEqual(loads_of(self.rows(*words))["B", "D"], 8)
        self.assertEqual(loads_of(self.rows(*words, "--ecmp"))["B", "D"], 4)
        self.refuses("--default-length", *words, "--routing", "length")
        self.refuses("--default-length", *words, "--routing", "spf")

    def test_refusals(self) -> None:
        words = ("traffic", "os3e", "--flows", "gravity")
        self.refuses("needs --flows", "traffic", "os3e", status=2)
        self.refuses("drop one", *words, "--ecmp", "--reserve", status=2)
        self.refuses("not bar", *words, "--ecmp", "--routing", "bar", status=2)
        self.refuses("--reserve needs the column bandwidth_mbps", *words, "--reserve")
        self.refuses("capacity_mbps", *words, "--routing", "extended", "--rate", "1Gbps")

    @needs_shared
    @plain_build_only
    def test_gravity_on_the_world(self) -> None:
        words = ("traffic", SHARED / "topologies/topohub/world.json", "--flows", "gravity")
        (single,) = self.rows(*words, table="summary")
        (split,) = self.rows(*words, "--ecmp", table="summary")
        self.assertEqual(int(single["flows"]), 3815 * 3814)
        self.near(split["mean_hops"], float(single["mean_hops"]), 1e-8)
        self.refuses("too many to place one by one", *words, "--reserve", "--rate", "1Gbps")

    def test_the_map_is_drawn_and_rebuilt_from_the_store(self) -> None:
        self.sdnscope("traffic", self.awkward_ring(), "--flows", "gravity", "--db", "s.db", "--out", "first")
        self.sdnscope("report", "last", "--db", "s.db", "--out", "again")
        first, again = self.files("first"), self.files("again")
        for name in ("links.csv", "flows.csv", "fig-traffic.csv", "fig-traffic.gp"):
            self.assertEqual(first[name], again[name])
        links = read_csv(self.folder / "first/links.csv")
        drawn = read_csv(self.folder / "first/fig-traffic.csv")
        self.assertEqual(len(drawn), len(links))
        self.assertEqual(float(drawn[-1]["load_mbps"]), max(loads_of(links).values()))
        if shutil.which("gnuplot"):
            self.assertIn(b"Mbit/s", first["fig-traffic.svg"])


if __name__ == "__main__":
    main()
