"""The baselines of `place`, against every loopless path and against NetworkX."""

import importlib.util
import itertools
import random
import unittest
from typing import Callable, Dict, List, Sequence, Tuple

from harness import Case, Word, main
from paths import Route, Small, networks

METHODS = ("farthest-first", "degree", "closeness", "betweenness")


def baseline(method: str, net: Small, distance: Callable[[Route], float], switches: Sequence[str],
             free: Sequence[str], required: Sequence[str], k: int) -> List[str]:
    route = {(a, b): net.best(a, b) for a in net.names for b in net.names}
    chosen = list(required)

    def key(site: str) -> float:
        if method == "degree":
            return -len(net.neighbours(site))
        if method == "closeness":
            return sum(distance(route[site, name]) for name in switches)
        if method == "betweenness":
            return -sum(site in route[a, b][1:-1] for a, b in itertools.permutations(switches, 2))
        if chosen:
            return -min(distance(route[other, site]) for other in chosen)
        return max(distance(route[site, name]) for name in switches)

    while len(chosen) < k:
        chosen.append(min(set(free) - set(chosen), key=lambda site: (round(key(site), 9), site)))
    return sorted(chosen)


class Baselines(Case):
    def placements(self, file: str, method: str, sizes: range, *words: Word) -> List[List[str]]:
        rows = self.rows("place", file, "-k", f"{sizes[0]}..{sizes[-1]}", "--method", method, *words)
        return [row["controllers"].split("|") for row in rows]

    def draw_terms(self, net: Small) -> Tuple[List[str], List[str], List[str]]:
        """The free sites, the required ones, and the options that say so."""
        draw = net.random
        candidates = draw.choice((net.names, draw.sample(net.names, 4)))
        special = draw.sample(candidates, draw.randint(0, 3))
        required, excluded = special[::2], special[1::2]
        if draw.random() < 0.5:
            required, excluded = excluded, required
        named = {"candidates": candidates, "require": required, "exclude": excluded}
        return ([name for name in candidates if name not in special], required,
                [f"--{option}={','.join(names)}" for option, names in named.items() if names])

    def test_small_networks_full_of_ties(self) -> None:
        for trial, net in enumerate(networks(self, 30)):
            switches = [name for name in net.names if trial % 2 or name != net.source]
            self.write("n.nodes.csv", "name,weight,role\n" + "".join(
                f"{name},{net.random.randint(1, 9)},{'switch' if name in switches else 'site'}\n"
                for name in net.names))
            free, required, words = self.draw_terms(net)
            metrics: Dict[str, Callable[[Route], float]] = {
                "": lambda route: net.ms(route, 100), "hops": lambda route: len(route) - 1, "km": net.km}
            metric = list(metrics)[trial % 3]
            words += [f"--metric={metric}"] if metric else []
            sizes = range(max(1, len(required)), len(required) + len(free) + 1)
            for method in METHODS:
                with self.subTest(trial=trial, method=method):
                    self.assertEqual(self.placements("n.csv", method, sizes, *words),
                                     [baseline(method, net, metrics[metric], switches, free, required, k)
                                      for k in sizes])

    @unittest.skipUnless(importlib.util.find_spec("networkx"), "NetworkX is absent")
    def test_centralities_are_those_of_networkx_where_routes_are_unique(self) -> None:
        import networkx
        graph = networkx.relabel_nodes(networkx.connected_watts_strogatz_graph(150, 4, 0.3, seed=1), "n{:03}".format)
        draw = random.Random(1)
        for link in graph.edges.values():
            link["km"] = draw.randint(10**6, 10**9) / 10**6
        self.write("g.csv", "source,target,km\n" + "".join(f"{a},{b},{km}\n" for a, b, km in graph.edges(data="km")))
        scores = {"degree": networkx.degree_centrality(graph),
                  "closeness": networkx.closeness_centrality(graph, distance="km"),
                  "betweenness": networkx.betweenness_centrality(graph, weight="km", normalized=False)}
        for (method, score), threads in itertools.product(scores.items(), (1, 3)):
            ranked = sorted(graph, key=lambda name: (-score[name], name))
            found = self.placements("g.csv", method, range(1, 9), "--routing", "length", "--control-bytes", 0,
                                    "--threads", threads)
            self.assertEqual(found, [sorted(ranked[:k]) for k in range(1, 9)], method)

    def test_a_network_without_lengths(self) -> None:
        self.write("line.csv", "source,target\na,b\nb,c\nc,d\nd,e\n")
        for method, sites in zip(METHODS, ("ac", "bc", "bc", "bc")):
            self.assertEqual(self.placements("line.csv", method, range(2, 3), "--metric", "hops"), [list(sites)])

    def test_farthest_first_takes_no_site_twice_where_lengths_are_0(self) -> None:
        self.write("room.csv", "source,target,km\na,b,0\nb,c,0\nc,d,0\n")
        self.assertEqual(self.placements("room.csv", "farthest-first", range(3, 4), "--control-bytes", 0),
                         [["a", "b", "c"]])


if __name__ == "__main__":
    main()
