"""`sweep` and `place` with headers of limited depth, against brute force and `analyze`."""

import itertools
import random
from typing import Dict, List, Sequence, Tuple

from harness import Case, Row, Word, main, row_where

NEXT_HOP_SEEDS = (15, 20, 28)  # few networks this small have such a relay, but these do
NODES = 9
INSTALL_MS = 3
OBJECTIVES = ("source-routed-mean", "source-routed-worst")
BOTH = ("--objective", ",".join(OBJECTIVES))
COLUMNS = ("source_routed_mean_ms", "source_routed_worst_ms")
CLOSE = 1e-7


class Drawn:
    """A ring with two chords. Delays are small whole numbers, so that many paths tie."""

    def __init__(self, seed: int) -> None:
        draw = random.Random(seed)
        self.header = "next-hop-segments" if seed in NEXT_HOP_SEEDS else ("ports", "segments")[seed % 2]
        self.depth = 2 if seed % 6 == 0 else 1
        ends = [(a, (a + 1) % NODES) for a in range(NODES)] + [(0, 2), (3, draw.randint(5, 7))]
        self.links = {pair: draw.choice((1, 1, 2, 4)) for pair in ends}
        self.link_ms = {**self.links, **{(b, a): ms for (a, b), ms in self.links.items()}}
        pairs = [(s, t) for s in range(NODES) for t in range(NODES) if s != t]
        self.listed = seed % 4 >= 2
        self.flows = {pair: 1 for pair in pairs}
        if self.listed:
            self.flows = {pair: draw.randint(1, 9) for pair in draw.sample(pairs, 12)}
        self.paths: Dict[Tuple[int, int], List[List[int]]] = {}
        for node in range(NODES):
            self.list_paths([node])
        self.route = {pair: min(paths, key=lambda path: (len(path), self.ms(path), path[::-1]))
                      for pair, paths in self.paths.items()}
        self.relays = {pair: self.find_relays(self.route[pair]) for pair in self.flows}

    def list_paths(self, path: List[int]) -> None:
        self.paths.setdefault((path[0], path[-1]), []).append(path)
        for a, b in self.link_ms:
            if a == path[-1] and b not in path:
                self.list_paths(path + [b])

    def ms(self, path: List[int]) -> int:
        return sum(self.link_ms[link] for link in zip(path, path[1:]))

    def ctl(self, a: int, b: int) -> int:
        return self.ms(self.route[a, b])

    def is_only_cheapest(self, path: List[int]) -> bool:
        return all(other == path or self.ms(other) > self.ms(path) for other in self.paths[path[0], path[-1]])

    def find_relays(self, route: List[int]) -> List[int]:
        if self.header == "ports":
            return route[self.depth + 1:-1:self.depth + 1]
        if self.header == "segments":
            return [route[at] for at in self.segment_ends(route)[self.depth:-1:self.depth]]
        ends = self.segment_ends(route[1:])
        if len(ends) - 1 <= self.depth:
            return []
        rest = route[1 + ends[self.depth]:]
        return [rest[0], *self.find_relays(rest)]

    def segment_ends(self, route: List[int]) -> List[int]:
        ends = [0]
        while ends[-1] < len(route) - 1:
            at = ends[-1]
            reached = [to for to in range(at + 1, len(route)) if self.is_only_cheapest(route[at:to + 1])]
            ends.append(max(reached, default=at + 1))
        return ends

    def scores(self, sites: Sequence[int]) -> Tuple[float, float]:
        master = [min((self.ctl(site, node), site) for site in sites)[1] for node in range(NODES)]
        times = {}
        for (s, t), relays in self.relays.items():
            waits = [2 * (self.ctl(master[s], master[x]) + self.ctl(master[x], x)) + INSTALL_MS for x in relays]
            times[s, t] = 2 * self.ctl(master[s], s) + INSTALL_MS + self.ctl(s, t) + max(waits, default=0)
        mean = sum(rate * times[pair] for pair, rate in self.flows.items()) / sum(self.flows.values())
        return mean, max(times.values())

    def placements(self, k: int) -> Dict[str, Tuple[float, float]]:
        return {"|".join(f"n{site}" for site in sites): self.scores(sites)
                for sites in itertools.combinations(range(NODES), k)}


class BruteForce(Case):
    def words_of(self, drawn: Drawn) -> List[Word]:
        links = "".join(f"n{a},n{b},{ms}\n" for (a, b), ms in drawn.links.items())
        words: List[Word] = [self.write("net.csv", "source,target,delay_ms\n" + links),
                             "--control-bytes", 0, "--data-bytes", 0, "--install-delay", f"{INSTALL_MS}ms",
                             "--max-depth", drawn.depth, "--header", drawn.header]
        if drawn.listed:
            flows = "".join(f"n{s},n{t},{rate}\n" for (s, t), rate in drawn.flows.items())
            words += ["--flows", self.write("flows.csv", "source,target,rate_mbps\n" + flows)]
        return words

    def test_sweep(self) -> None:
        for seed in (*range(12), *NEXT_HOP_SEEDS):
            drawn = Drawn(seed)
            rows = self.rows("sweep", *self.words_of(drawn), table="placements")
            for site, scores in drawn.placements(1).items():
                for column, score in zip(COLUMNS, scores):
                    self.near(row_where(rows, controller=site)[column], score, CLOSE)

    def check_best(self, row: Row, allowed: Dict[str, Tuple[float, float]], must_prove: bool) -> None:
        which = OBJECTIVES.index(row["objective"])
        least = min(scores[which] for scores in allowed.values())
        self.near(row["best"], allowed[row["controllers"]][which], CLOSE)
        self.assertLessEqual(float(row["bound"] or 0), least + CLOSE)
        if must_prove or row["proven"] == "1":
            self.assertEqual(row["proven"], "1")
            self.near(row["best"], least, CLOSE)

    def test_every_method(self) -> None:
        for seed in (*range(6), *NEXT_HOP_SEEDS):
            drawn = Drawn(seed)
            scored = {str(k): drawn.placements(k) for k in (1, 2, 3)}
            for method in ("exhaustive", "exact", "local-search", "greedy", "k-medoids", "random"):
                rows = self.rows("place", *self.words_of(drawn), *BOTH, "-k", "1..3", "--method", method)
                self.assertEqual(len(rows), 6)
                for row in rows:
                    self.check_best(row, scored[row["k"]], method in ("exhaustive", "exact"))

    def test_limits_and_fronts(self) -> None:
        for seed in (*range(8), *NEXT_HOP_SEEDS):
            drawn = Drawn(seed)
            words = ["place", *self.words_of(drawn)]
            scored = drawn.placements(3)
            most = min(worst for _, worst in scored.values())
            allowed = {sites: scores for sites, scores in scored.items() if scores[1] <= most}
            for method in ("exhaustive", "exact"):
                limited = [*words, "-k", 3, "--objective", OBJECTIVES[0], "--method", method, "--at-most"]
                self.check_best(self.rows(*limited, f"{OBJECTIVES[1]}={most}")[0], allowed, True)
                self.refuses("impossible", *limited, f"{OBJECTIVES[1]}={most - 0.5}")
            fewest = min(k for k in (1, 2, 3) if any(worst <= most for _, worst in drawn.placements(k).values()))
            self.assertEqual(self.rows(*words, "--at-most", f"{OBJECTIVES[1]}={most}")[0]["k"], str(fewest))
            points = set(scored.values())
            front = {a for a in points if not any(b != a and b[0] <= a[0] and b[1] <= a[1] for b in points)}
            rows = self.rows(*words, "-k", 3, *BOTH, "--pareto", table="pareto")
            self.assertEqual({scored[row["controllers"]] for row in rows}, front)


class Os3e(Case):
    def test_the_model_table(self) -> None:
        for header, depth, mean in (("ports", 1, 39.145033), ("ports", 3, 32.061791), ("ports", 8, 27.420022),
                                    ("segments", 1, 29.989152), ("segments", 2, 27.497376),
                                    ("next-hop-segments", 1, 28.813083), ("next-hop-segments", 2, 27.439474)):
            rows = self.rows("sweep", "os3e", "--max-depth", depth, "--header", header, table="placements")
            chicago = row_where(rows, controller="Chicago")
            self.near(chicago[COLUMNS[0]], mean, 1e-6)
            self.near(chicago["hop_by_hop_mean_ms"], 47.145, 1e-3)

    def test_sampled_intervals_match_analyze(self) -> None:
        words = ("os3e", "--max-depth", 2, "--sample", 9, "--install-delay", "1ms")
        swept = self.rows("sweep", *words, "--candidates", "Denver", "--rank-by", OBJECTIVES[0], table="placements")[0]
        analysed = self.rows("analyze", *words, "--controller", "Denver", table="summary")[1]
        for column in ("mean_ms", "ci_low_ms", "ci_high_ms"):
            self.near(swept[f"source_routed_{column}"], float(analysed[column]), CLOSE)

    def test_capacities_refuse_a_limit_with_relays(self) -> None:
        words = ("place", "os3e", "-k", 4, "--capacity", 9, "--max-depth", 3)
        self.refuses("wait for relays", *words, "--at-most", f"{OBJECTIVES[1]}=90ms", status=2)

    def test_a_depth_without_effect_warns(self) -> None:
        self.assertIn("a source-routed objective", self.sdnscope("place", "os3e", "-k", 2, "--max-depth", 3).stderr)


if __name__ == "__main__":
    main()
