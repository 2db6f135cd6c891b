"""`failures` with nodes, several failures at once and traffic, against every loopless path."""

import itertools
from typing import Dict, List, NamedTuple, Optional, Set, Tuple

from harness import Case, Row, main, read_csv, row_where
from paths import Pair, Route, Small, links_of, networks

Ends = Tuple[str, str]
WAYS = ("hop_by_hop", "source_routed", "local_repair")
DETECTION, DECISION, INSTALL = 7, 3, 2
DELAYS = ("--detection-delay", DETECTION, "--controller-delay", DECISION, "--install-delay", INSTALL)


class Outage(NamedTuple):
    nodes: List[str]
    links: List[Pair]

    def name(self) -> str:
        return "|".join(sorted(self.nodes) + sorted(" to ".join(sorted(link)) for link in self.links))

    def spares(self, route: Route) -> bool:
        return not set(route) & set(self.nodes) and not set(links_of(route)) & set(self.links)


class State:
    """The routes and masters under one outage."""

    def __init__(self, net: Small, controllers: List[str], outage: Outage, given: Dict[str, str]) -> None:
        self.net, self.outage = net, outage
        self.route = {(a, b): net.best(a, b, outage.spares) for a in net.names for b in net.names}
        self.master: Dict[str, str] = {
            name: min((site for site in controllers if self.route[site, name]), default="",
                      key=lambda site: (round(self.ctl(site, name), 9), site)) for name in net.names}
        self.master.update({name: site for name, site in given.items() if self.route[site, name]})

    def ctl(self, site: str, name: str) -> float:
        return self.net.ms(self.route[site, name], 100)

    def relayed(self, site: str, name: str) -> float:
        return self.ctl(site, self.master[name]) + self.ctl(self.master[name], name)

    def fate(self, old: Route) -> str:
        if old[0] in self.outage.nodes or old[-1] in self.outage.nodes:
            return "end-failed"
        if not self.route[old[0], old[-1]]:
            return "no-path"
        if self.outage.spares(old):
            return "untouched" if self.master[old[0]] else "unmanaged"
        return "rerouted" if self.master[old[0]] else "no-controller"

    def times(self, old: Route) -> Dict[str, float]:
        if self.fate(old) not in ("rerouted", "no-controller"):
            return {}
        whole = max(i for i in range(len(old)) if self.outage.spares(old[:i + 1]))
        stops = [name for name in old[whole:] if self.route[old[0], name]]
        legs = [leg if frozenset(leg) in links_of(old) and self.outage.spares(leg) else self.route[leg]
                for leg in zip(stops, stops[1:])]
        times = {"local_repair": DETECTION + sum(map(self.net.ms, legs))}
        master, new, reporter = self.master[old[0]], self.route[old[0], old[-1]], old[whole]
        if master:
            report = self.ctl(self.master[reporter], reporter) + self.ctl(self.master[reporter], master)
            fast = DETECTION + report + DECISION + INSTALL + self.ctl(master, old[0]) + self.net.ms(new)
            times["source_routed"] = fast
            times["hop_by_hop"] = fast + INSTALL + 2 * max(self.relayed(master, name) for name in new[1:])
        return times


class Outages(Case):
    def draw_traffic(self, net: Small, switches: List[str]) -> Tuple[Dict[Ends, float], List[str]]:
        weight = {name: net.random.randint(1, 4) for name in net.names}
        self.write("n.nodes.csv", "name,weight,role\n" + "".join(
            f"{name},{weight[name]},{'switch' if name in switches else 'site'}\n" for name in net.names))
        pairs = [(a, b) for a, b in itertools.permutations(switches, 2)]
        kind = net.random.choice(("all", "gravity", "file", "both-ways"))
        if kind == "all":
            return {pair: 1 for pair in pairs}, []
        if kind == "gravity":
            return {(a, b): weight[a] * weight[b] for a, b in pairs}, ["--flows", "gravity"]
        rows: List[Tuple[str, str, int]] = [(*net.random.choice(pairs), net.random.randint(1, 9)) for _ in range(12)]
        self.write("f.csv", "source,target,rate_mbps\n" + "".join(f"{a},{b},{rate}\n" for a, b, rate in rows))
        if kind == "both-ways":
            rows += [(b, a, rate) for a, b, rate in rows]
        rates = {(a, b): float(sum(row[2] for row in rows if row[:2] == (a, b))) for a, b, _ in rows}
        return rates, ["--flows", "f.csv"] + ["--both-ways"] * (kind == "both-ways")

    def check_times(self, mean: str, worst: str, timed: List[Tuple[float, float]]) -> None:
        if not timed:
            self.assertEqual((mean, worst), ("", ""))
            return
        self.near(mean, sum(rate * ms for rate, ms in timed) / sum(rate for rate, _ in timed), 1e-6)
        self.near(worst, max(ms for _, ms in timed), 1e-6)

    def check_flows(self, row: Row, lost: List[Row], fates: Dict[Ends, str], rates: Dict[Ends, float]) -> None:
        gone = {pair: fate for pair, fate in fates.items() if fate in ("end-failed", "no-path", "no-controller")}
        self.assertEqual([((one["source"], one["destination"]), one["reason"]) for one in lost], sorted(gone.items()))
        total, counts = sum(rates.values()), list(fates.values())
        for one in lost:
            self.near(one["share_pct"], 100 * rates[one["source"], one["destination"]] / total, 1e-6)
        self.near(row["lost_pct"], 100 * sum(rates[pair] for pair in gone) / total, 1e-6)
        self.assertEqual((int(row["flows_lost"]), int(row["flows_hit"])),
                         (len(gone), len(gone) + counts.count("rerouted")))
        for fate in "end-failed", "no-path", "no-controller", "unmanaged":
            self.assertEqual(int(row["flows_" + fate.replace("-", "_")]), counts.count(fate))

    def check_masters(self, row: Row, listed: List[Row], before: State, after: State, switches: List[str]) -> None:
        changes = [(name, before.master[name], after.master[name]) for name in switches
                   if name not in after.outage.nodes and before.master[name] != after.master[name]]
        self.assertEqual([(one["switch"], one["old_controller"], one["new_controller"]) for one in listed], changes)
        for one, (name, old, new) in zip(listed, changes):
            self.near(one["old_latency_ms"], before.ctl(old, name), 1e-6)
            if new:
                self.near(one["new_latency_ms"], after.ctl(new, name), 1e-6)
        orphans = sum(not new for _, _, new in changes)
        self.assertEqual((int(row["masters_changed"]), int(row["switches_without_controller"])),
                         (len(changes) - orphans, orphans))

    def test_any_outage_by_hand(self) -> None:
        seen: Set[str] = set()
        for trial, net in enumerate(networks(self, 60)):
            draw = net.random
            site: Optional[str] = draw.choice((None, draw.choice(net.names)))
            switches = [name for name in net.names if name != site]
            rates, words = self.draw_traffic(net, switches)
            controllers = draw.sample(net.names, draw.randint(1, 3))
            nodes = draw.sample(net.names, draw.randint(0, 2))
            if trial % 4 == 0:  # chance alone seldom leaves a large part without a controller
                controllers = nodes = [max(net.names, key=lambda name: len(net.neighbours(name)))]
            links = draw.sample(list(net.links), draw.randint(0 if nodes else 1, 3))
            words += [f"--node={name}" for name in nodes] + ["--link=" + ",".join(sorted(link)) for link in links]
            given: Dict[str, str] = {}
            if trial % 3 == 2:
                given = {name: draw.choice(controllers) for name in switches}
                self.write("m.csv", "switch,controller\n" + "".join(f"{a},{b}\n" for a, b in given.items()))
                words += ["--masters", "m.csv"]
            outages = [Outage([name], []) for name in nodes] + [Outage([], [link]) for link in links]
            if draw.random() < 0.6:
                outages, words = [Outage(nodes, links)], [*words, "--together"]
            table = {name: self.rows("failures", "n.csv", "--controller", ",".join(controllers), *DELAYS, *words,
                                     table=name) for name in ("outages", "summary", "lost", "masters")}
            self.assertEqual(len(table["outages"]), len(outages))
            before = State(net, controllers, Outage([], []), given)
            timed: Dict[str, List[Tuple[float, float]]] = {way: [] for way in WAYS}
            for outage in outages:
                after = State(net, controllers, outage, given)
                row = row_where(table["outages"], failed=outage.name())
                lost, masters = ([one for one in table[name] if one["failed"] == outage.name()]
                                 for name in ("lost", "masters"))
                fates = {pair: after.fate(before.route[pair]) for pair in rates}
                seen |= set(fates.values())
                self.check_flows(row, lost, fates, rates)
                self.check_masters(row, masters, before, after, switches)
                parts = {frozenset(b for b in net.names if after.route[a, b]) for a in net.names} - {frozenset()}
                self.assertEqual((int(row["parts"]), int(row["controllers_lost"])),
                                 (len(parts), len(set(controllers) & set(outage.nodes))))
                times = {pair: after.times(before.route[pair]) for pair in rates}
                for way in WAYS:
                    own = [(rates[pair], ms[way]) for pair, ms in times.items() if way in ms]
                    self.check_times(row[way + "_mean_ms"], row[way + "_worst_ms"], own)
                    timed[way] += own
            hit = sum(int(row["flows_hit"]) for row in table["outages"])
            for way, row in zip(WAYS, table["summary"]):
                self.check_times(row["mean_ms"], row["worst_ms"], timed[way])
                self.assertEqual((int(row["flows_recovered"]), int(row["flows_cut_off"])),
                                 (len(timed[way]), hit - len(timed[way])))
        self.assertLessEqual({"end-failed", "no-path", "no-controller", "unmanaged", "rerouted"}, seen)

    def test_every_node_in_turn_and_at_once(self) -> None:
        rows = self.rows("failures", "os3e", "--controller", "Chicago", "--node", "all")
        self.assertEqual([row["flows_end_failed"] for row in rows], ["66"] * 34)
        self.assertEqual(row_where(rows, failed="Chicago")["switches_without_controller"], "33")
        (row,) = self.rows("failures", "os3e", "--node", "all", "--together")
        self.assertEqual((row["flows_lost"], row["parts"]), (str(34 * 33), "0"))

    def test_a_few_outages_have_the_rows_that_they_have_among_many(self) -> None:
        """A few are counted while the sources are routed in rounds, and many with all routes kept."""
        self.sdnscope("generate", "gabriel", "--nodes", 600, "--to", "n.csv")
        ends = [list(row.values())[:2] for row in read_csv(self.folder / "n.csv")[:100]]
        links = [f"--link={a},{b}" for a, b in ends]
        common = ("failures", "n.csv", "--controller", ends[0][0], f"--node={ends[0][1]}")
        for table in ("outages", "links"):
            few, many = (self.rows(*common, *links[:count], table=table) for count in (4, 100))
            self.assertEqual(len(few), 5 if table == "outages" else 4)
            for row in few:
                self.assertIn(row, many)

    def test_together_needs_something_to_fail(self) -> None:
        self.refuses("--link or --node", "failures", "os3e", "--together", status=2)


if __name__ == "__main__":
    main()
