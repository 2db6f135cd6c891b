"""Waypoint routing as docs/model.md defines it, written apart from the program's own code."""

import heapq
import itertools
import math
import random
from collections import defaultdict
from pathlib import Path
from typing import DefaultDict, Dict, List, NamedTuple, Sequence, Tuple

Pair = Tuple[str, str]
Route = Tuple[str, ...]
Shares = Dict[Pair, float]
# Of each way that a flow may take, the utilisation that it adds to each direction of each link.
Choices = List[List[float]]


class Arc(NamedTuple):
    """One direction of a link."""
    km: int
    cost: int
    bandwidth: float
    load: float


class Network:
    def __init__(self, arcs: Dict[Pair, Arc], flows: Dict[Pair, float], routing: str, ecmp: bool) -> None:
        self.arcs, self.flows, self.routing, self.ecmp = arcs, flows, routing, ecmp
        self.names = sorted({start for start, _ in arcs})
        self.neighbours = {name: [end for start, end in arcs if start == name] for name in self.names}
        self.distances = {name: self.distances_to(name) for name in self.names}
        self.legs: Dict[Pair, Shares] = {}

    def measure(self, pair: Pair) -> int:
        return {"hops": 1, "length": self.arcs[pair].km, "spf": self.arcs[pair].cost}[self.routing]

    def distances_to(self, target: str) -> Dict[str, Tuple[int, int]]:
        """Each node's least measure, and the fewest links that have it."""
        found: Dict[str, Tuple[int, int]] = {}
        queue = [(0, 0, target)]
        while queue:
            distance, hops, name = heapq.heappop(queue)
            if name not in found:
                found[name] = distance, hops
                for other in self.neighbours[name]:
                    heapq.heappush(queue, (distance + self.measure((other, name)), hops + 1, other))
        return found

    def route(self, source: str, target: str) -> Route:
        """The one route by hops or by length, with the model's tie-breaks, from all loopless ones."""
        def rank(route: Route) -> Tuple[int, int, Route]:
            km = sum(self.arcs[pair].km for pair in zip(route, route[1:]))
            return (len(route), km, route[::-1]) if self.routing == "hops" else (km, len(route), route[::-1])

        routes: List[Route] = [(source,)]
        for route in routes:
            if route[-1] != target:
                routes += [(*route, name) for name in self.neighbours[route[-1]] if name not in route]
        return min((route for route in routes if route[-1] == target), key=rank)

    def split(self, source: str, target: str) -> Shares:
        away = self.distances[target]
        arriving = {source: 1.0}
        shares = {}
        while set(arriving) != {target}:
            name = max(arriving, key=away.__getitem__)
            nearer = [other for other in self.neighbours[name] if away[other] < away[name]
                      and away[other][0] + self.measure((name, other)) == away[name][0]]
            share = arriving.pop(name) / len(nearer)
            for other in nearer:
                shares[name, other] = share
                arriving[other] = arriving.get(other, 0) + share
        return shares

    def leg(self, source: str, target: str) -> Shares:
        if (source, target) not in self.legs:
            if self.ecmp:
                self.legs[source, target] = self.split(source, target)
            else:
                route = self.route(source, target)
                self.legs[source, target] = dict.fromkeys(zip(route, route[1:]), 1.0)
        return self.legs[source, target]

    def shares(self, flow: Pair, waypoints: Route) -> Shares:
        total: DefaultDict[Pair, float] = defaultdict(float)
        for ends in zip((flow[0], *waypoints), (*waypoints, flow[1])):
            for pair, share in self.leg(*ends).items():
                total[pair] += share
        return total

    def joined_route(self, flow: Pair, waypoints: Route) -> Route:
        route: Route = flow[:1]
        for stop in (*waypoints, flow[1]):
            route += self.route(route[-1], stop)[1:]
        return route

    def km(self, flow: Pair, waypoints: Route) -> float:
        return sum(share * self.arcs[pair].km for pair, share in self.shares(flow, waypoints).items())

    def loads(self, steered: Dict[Pair, Route]) -> Shares:
        total = dict.fromkeys(self.arcs, 0.0)
        for flow, rate in self.flows.items():
            for pair, share in self.shares(flow, steered.get(flow, ())).items():
                total[pair] += rate * share
        return total

    def utilisation_pct(self, loads: Shares, pair: Pair) -> float:
        return 100 * (loads[pair] + self.arcs[pair].load) / self.arcs[pair].bandwidth

    def peak_pct(self, loads: Shares) -> float:
        return max(self.utilisation_pct(loads, pair) for pair in self.arcs)

    def choices(self, flow: Pair, most: int, max_detour: float) -> Choices:
        """A way that stops at a node twice only adds a loop to another, and is left out."""
        others = [name for name in self.names if name not in flow]
        longest = max_detour * self.km(flow, ()) + 1e-9 if max_detour < math.inf else math.inf
        ways = (self.shares(flow, waypoints) for count in range(most + 1)
                for waypoints in itertools.permutations(others, count) if self.km(flow, waypoints) <= longest)
        distinct = {tuple(100 * self.flows[flow] * way.get(pair, 0) / arc.bandwidth
                          for pair, arc in self.arcs.items()) for way in ways}
        return [list(way) for way in sorted(distinct)]

    def optima_pct(self, most: int, max_detour: float = math.inf) -> Tuple[float, float]:
        """The least peak of whole flows, and that of flows that may split among their ways."""
        background = [100 * arc.load / arc.bandwidth for arc in self.arcs.values()]
        flows = [self.choices(flow, most, max_detour)
                 for flow in sorted(self.flows, key=self.flows.__getitem__, reverse=True)]
        return least_peak(background, flows, math.inf), least_split_peak(background, flows)


def least_peak(used: List[float], flows: Sequence[Choices], best: float) -> float:
    """Tries every choice, and drops one only when it is already no better than `best`."""
    if not flows:
        return max(used)
    if any(all(max(map(float.__add__, used, way)) >= best for way in ways) for ways in flows):
        return best
    for after in sorted((list(map(float.__add__, used, way)) for way in flows[0]), key=max):
        if max(after) < best:
            best = least_peak(after, flows[1:], best)
    return best


def least_split_peak(background: List[float], flows: Sequence[Choices]) -> float:
    """The simplex method finds the largest factor on all traffic that fills no link beyond 100 %."""
    columns = [[pct / 100 for pct in background] + [1.0] * len(flows) + [-1.0]]
    for index, ways in enumerate(flows):
        columns += [[pct / 100 for pct in way] + [-float(i == index) for i in range(len(flows))] + [0.0]
                    for way in ways]
    count = len(background) + len(flows)
    columns += [[float(i == slack) for i in range(count + 1)] for slack in range(count)]
    columns.append([1.0] * len(background) + [0.0] * (len(flows) + 1))
    rows = [list(row) for row in zip(*columns)]
    while min(rows[-1][:-1]) < -1e-9:
        entering = rows[-1].index(min(rows[-1][:-1]))
        # Ties go by the slacks' columns, which keeps the method from cycling.
        leaving = min((row for row in rows[:-1] if row[entering] > 1e-9),
                      key=lambda row: [round(x / row[entering], 10) for x in row[:-count - 2:-1]])
        pivot = [x / leaving[entering] for x in leaving]
        rows = [pivot if row is leaving else [x - row[entering] * y for x, y in zip(row, pivot)] for row in rows]
    return 100 / float(rows[-1][-1])


def small_network(seed: int, routing: str, ecmp: bool) -> Network:
    """Full of ties, and in some networks with links of no length or with background load."""
    draw = random.Random(seed)
    names = "abcdef"[:draw.randint(4, 6)]
    pairs = {(draw.choice(names[:i]), name) for i, name in enumerate(names) if i}
    pairs |= {pair for pair in itertools.combinations(names, 2) if draw.random() < 0.5}
    lengths = draw.choice(((200, 400, 600), (0, 200, 200, 400)))
    loads = draw.choice(((0,), (0, 0, 2, 5)))
    arcs = {}
    for start, end in sorted(pairs):
        km = draw.choice(lengths)
        there, back = (Arc(km, draw.randint(1, 3), draw.choice((10, 20, 40)), draw.choice(loads)) for _ in "12")
        arcs[start, end], arcs[end, start] = there, back
    ends = draw.sample([(a, b) for a in names for b in names if a != b], draw.randint(2, 6))
    return Network(arcs, {flow: draw.randint(1, 12) for flow in ends}, routing, ecmp)


def read_repetita(graph: Path, routing: str = "spf") -> Network:
    """With ECMP, and with the demands beside the graph. Its delays stand in for lengths."""
    lines = [line.split() for line in graph.read_text().splitlines() if line.strip()]
    names = [line[0] for line in lines[2:2 + int(lines[0][1])]]
    arcs = {(names[int(start)], names[int(end)]): Arc(int(delay), int(cost), float(kbps) / 1000, 0)
            for _, start, end, cost, kbps, delay in lines[4 + len(names):]}
    flows: DefaultDict[Pair, float] = defaultdict(float)
    for line in graph.with_suffix(".demands").read_text().splitlines()[2:]:
        _, start, end, kbps = line.split()
        if start != end and float(kbps) > 0:
            flows[names[int(start)], names[int(end)]] += float(kbps) / 1000
    return Network(arcs, dict(flows), routing, True)
