"""Seeded small networks full of ties, with every loopless path listed by brute force."""

import itertools
import random
from fractions import Fraction
from typing import Callable, Dict, FrozenSet, Iterator, List, NamedTuple, Optional, Sequence, Tuple

from harness import SANITIZED, Case

Route = Tuple[str, ...]
Pair = FrozenSet[str]


class Link(NamedTuple):
    km: int
    cost: int
    bandwidth: int
    load: int


class Node(NamedTuple):
    capacity: int
    load: int
    entries: int
    domain: str


def links_of(route: Sequence[str]) -> List[Pair]:
    return [frozenset(pair) for pair in zip(route, route[1:])]


def route_of(cell: str) -> Route:
    return tuple(cell.split("|"))


class Small:
    def __init__(self, seed: int) -> None:
        self.random = draw = random.Random(seed)
        self.names = list("abcdefgh"[:draw.randint(4, 8)])
        pairs = {frozenset((name, draw.choice(self.names[:i]))) for i, name in enumerate(self.names) if i}
        pairs |= {frozenset(pair) for pair in itertools.combinations(self.names, 2) if draw.random() < 0.35}
        self.links: Dict[Pair, Link] = {
            pair: Link(draw.choice((200, 400, 600)), draw.randint(0, 3), draw.choice((10, 20)),
                       draw.choice((0, 5, 10))) for pair in sorted(pairs, key=sorted)}
        self.nodes = {name: Node(draw.choice((10, 30)), draw.choice((0, 5, 10)), draw.randint(1, 3),
                                 draw.choice("PQRS")) for name in self.names}
        self.source, self.target = draw.sample(self.names, 2)

    def save(self, case: Case) -> None:
        case.write("n.csv", "source,target,km,cost,bandwidth_mbps,load_mbps\n" + "".join(
            ",".join(map(str, (*sorted(pair), *link))) + "\n" for pair, link in self.links.items()))
        case.write("n.nodes.csv", "name,capacity_mbps,load_mbps,free_entries,domain\n" + "".join(
            ",".join(map(str, (name, *node))) + "\n" for name, node in self.nodes.items()))

    def neighbours(self, name: str) -> List[str]:
        return [other for other in self.names if frozenset((name, other)) in self.links]

    def routes(self, source: str, target: str) -> List[Route]:
        found: List[Route] = []
        open_routes: List[Route] = [(source,)]
        while open_routes:
            route = open_routes.pop()
            if route[-1] == target:
                found.append(route)
            else:
                open_routes += [(*route, name) for name in self.neighbours(route[-1]) if name not in route]
        return found

    def best(self, source: str, target: str, allowed: Callable[[Route], bool] = bool) -> Route:
        """The model's route: hops, then length, then each predecessor's name. Empty if there is none."""
        return min(filter(allowed, self.routes(source, target)), default=(),
                   key=lambda route: (len(route), self.km(route), route[::-1]))

    def km(self, route: Route) -> int:
        return sum(self.links[pair].km for pair in links_of(route))

    def cost(self, route: Route) -> int:
        return sum(self.links[pair].cost for pair in links_of(route))

    def width(self, route: Route) -> int:
        return min(self.links[pair].bandwidth - self.links[pair].load for pair in links_of(route))

    def entries(self, route: Route) -> int:
        return min(self.nodes[name].entries for name in route[1:])

    def load(self, route: Route) -> Fraction:
        return sum((Fraction(self.links[pair].load, self.links[pair].bandwidth) for pair in links_of(route)),
                   Fraction())

    def weight(self, route: Route) -> Fraction:
        return sum((Fraction(self.nodes[name].load, self.nodes[name].capacity) for name in route[:-1]),
                   self.load(route))

    def ms(self, route: Route, size: int = 1000) -> float:
        return sum(self.links[pair].km / 200 + size * 8e-3 / self.links[pair].bandwidth
                   for pair in links_of(route))


def networks(case: Case, count: int, under_sanitizers: Optional[int] = None) -> Iterator[Small]:
    """The sanitizers see a fifth of the networks, and at least one, unless their count is given."""
    if SANITIZED:
        count = under_sanitizers or max(count // 5, 1)
    for seed in range(count):
        small = Small(seed)
        small.save(case)
        yield small
