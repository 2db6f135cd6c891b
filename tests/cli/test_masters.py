"""--masters in `scale` and `study`. test_outages.py has it in `failures`."""

import itertools
from statistics import mean
from typing import Dict, List, Set, Tuple

from harness import Case, Row, main, read_csv
from paths import Route, Small, links_of, networks


def mean_times(net: Small, names: List[str], given: Dict[str, str], factor: float) -> Tuple[float, float]:
    """Hop by hop and source routed, on the part with these nodes."""
    route = {(a, b): net.best(a, b, lambda way: set(way) <= set(names)) for a in names for b in names}

    def ms(way: Route, size: int) -> float:
        return sum(factor * net.links[pair].km / 200 + size * 8e-3 / net.links[pair].bandwidth
                   for pair in links_of(way))

    def ctl(site: str, name: str) -> float:
        return ms(route[site, name], 100)

    sites = sorted(set(given.values()) & set(names)) or [
        min(names, key=lambda site: round(sum(ctl(site, name) for name in names), 9))]
    master = {name: given[name] if given[name] in names else min(sites, key=lambda site: round(ctl(site, name), 9))
              for name in names}
    flows = list(itertools.permutations(names, 2))
    fast = mean(2 * ctl(master[a], a) + ms(route[a, b], 1000) for a, b in flows)
    barrier = mean(max(2 * (ctl(master[a], master[x]) + ctl(master[x], x)) for x in route[a, b][1:]) for a, b in flows)
    return fast + barrier, fast


class Masters(Case):
    def draw_masters(self, net: Small) -> Dict[str, str]:
        sites = net.random.sample(net.names, 3)
        given = {name: net.random.choice(sites) for name in net.names}
        self.write("m.csv", "switch,controller\n" + "".join(f"{a},{b}\n" for a, b in given.items()))
        return given

    def check(self, row: Row, times: Tuple[float, float]) -> None:
        self.near(row["hop_by_hop_mean_ms"], times[0], 1e-6)
        self.near(row["source_routed_mean_ms"], times[1], 1e-6)

    def plan(self) -> str:
        text = self.sdnscope("place", "os3e", "-k", 4, "--capacity", 9, "--table", "assignment", "--format", "csv").stdout
        self.write("m.csv", text)
        return text

    def test_factors_keep_the_masters(self) -> None:
        for net in networks(self, 10):
            given = self.draw_masters(net)
            for row in self.rows("scale", "n.csv", "--masters", "m.csv", "--factors", "0.5,1,3"):
                self.check(row, mean_times(net, net.names, given, float(row["factor"])))

    def test_a_radius_keeps_the_masters_inside_it(self) -> None:
        seen: Set[str] = set()
        for net in networks(self, 30):
            given = self.draw_masters(net)
            for km in 500, 900, 5000:
                disc = {name for name in net.names if net.km(net.best(net.source, name)) <= km}
                names = [name for name in sorted(disc) if net.best(net.source, name, lambda way: set(way) <= disc)]
                if len(names) < 2:
                    continue
                words = ("scale", "n.csv", "--masters", "m.csv", "--center", net.source, "--radii", f"{km}km")
                self.check(self.rows(*words)[0], mean_times(net, names, given, 1))
                moved = sum(given[name] not in names for name in names)
                said = self.sdnscope(*words).stderr
                if not set(given.values()) & set(names):
                    seen.add("no controller")
                    self.assertIn("no controller of --masters lies within", said)
                elif moved:
                    seen.add("moved")
                    self.assertIn(f"lacks the given master of {moved} of its switches", said)
                else:
                    self.assertNotIn("given master", said)
        self.assertIn("moved", seen)

    def test_runs_of_scale_keep_the_masters(self) -> None:
        self.plan()
        words = ("os3e", "--masters", "m.csv", "--runs", 5, "--length-error", "10%")
        (row,) = self.rows("scale", *words, "--factors", 1)
        slow, fast = (float(one["mean_ms"]) for one in self.rows("analyze", *words))
        self.check(row, (slow, fast))

    def test_each_stage_of_a_study_agrees_with_its_command(self) -> None:
        sites = ("--candidates", "Miami,Boston,Denver")
        said = self.sdnscope("study", "os3e", "--masters", "/dev/stdin", *sites, "--out", "out", input=self.plan()).stderr
        self.assertIn("sweep, place and the page's map", said)
        self.assertIn("--masters holds in", (self.folder / "out/index.html").read_text(encoding="utf-8"))
        for command, table in ("analyze", "summary"), ("analyze", "masters"), ("scale", "scale"), ("depth", "depths"):
            self.assertEqual(read_csv(self.folder / f"out/{command}-{table}.csv"),
                             self.rows(command, "os3e", "--masters", "m.csv", table=table))
        self.assertEqual(read_csv(self.folder / "out/sweep-placements.csv"), self.rows("sweep", "os3e", *sites))

    def test_other_controllers_are_refused(self) -> None:
        self.plan()
        for words in ("failures",), ("scale",), ("study", "--out", "out"):
            self.refuses("drop --controller", *words, "os3e", "--masters", "m.csv", "--controller", "Miami", status=2)


if __name__ == "__main__":
    main()
