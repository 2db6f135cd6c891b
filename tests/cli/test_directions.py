"""Links whose directions differ in cost, bandwidth and load, against every loopless path."""

import itertools
from collections import defaultdict
from fractions import Fraction
from typing import DefaultDict, Dict, List, Tuple
from unittest import mock

import test_recovery_and_trees
import test_relays
import test_route
import test_simulate
from harness import SHARED, Case, Row, main, needs_shared, read_csv, row_where
from paths import Link, Route, Small, networks, route_of

Way = Tuple[str, str]
HEADING = "source,target,km,cost,bandwidth_mbps,load_mbps,reverse_cost,reverse_bandwidth_mbps,reverse_load_mbps\n"


def ways_of(route: Route) -> List[Way]:
    return list(zip(route, route[1:]))


class TwoWay(Small):
    """`ways` has each direction's values. `links` keeps the smaller bandwidth, which delays take."""

    def __init__(self, seed: int) -> None:
        super().__init__(seed)
        draw = self.random
        self.ways: Dict[Way, Link] = {}
        for pair, link in self.links.items():
            a, b = draw.sample(sorted(pair), 2)
            back = Link(link.km, draw.randint(0, 3), draw.choice((10, 20, 40)), draw.choice((0, 5, 10)))
            self.ways[a, b], self.ways[b, a] = link, back
            self.links[pair] = link._replace(bandwidth=min(link.bandwidth, back.bandwidth))

    def save(self, case: Case) -> None:
        super().save(case)
        case.write("n.csv", HEADING + "".join(",".join(map(str, (a, b, *self.ways[a, b], *self.ways[b, a][1:]))) + "\n"
                                              for a, b in list(self.ways)[::2]))

    def cost(self, route: Route) -> int:
        return sum(self.ways[way].cost for way in ways_of(route))

    def width(self, route: Route) -> int:
        return min(self.ways[way].bandwidth - self.ways[way].load for way in ways_of(route))

    def load(self, route: Route) -> Fraction:
        return sum((Fraction(self.ways[way].load, self.ways[way].bandwidth) for way in ways_of(route)), Fraction())


class OnTwoWayNetworks(Case):
    def setUp(self) -> None:
        super().setUp()
        patch = mock.patch("paths.Small", TwoWay)
        patch.start()
        self.addCleanup(patch.stop)


class Paths(OnTwoWayNetworks, test_route.Paths):
    pass


class AllPairs(OnTwoWayNetworks, test_route.AllPairs):
    pass


class Multicast(OnTwoWayNetworks, test_recovery_and_trees.Multicast):
    pass


class Failures(OnTwoWayNetworks, test_recovery_and_trees.Failures):
    pass


class Domains(OnTwoWayNetworks, test_recovery_and_trees.Domains):
    def test_a_flow_loads_only_its_own_direction(self) -> None:
        self.write("n.csv", HEADING + "a,b,1,1,100,10,1,10,1\n")
        self.write("n.nodes.csv", "name,domain\na,P\nb,Q\n")
        self.write("f.csv", "source,target,rate_mbps\na,b,50\nb,a,2\n")
        words = ("domains", "n.csv", "--flows", "f.csv")
        row = self.rows(*words, table="links")[0]
        self.assertEqual((row["load_mbps"], row["reverse_load_mbps"], row["utilisation_pct"]), ("60", "3", "60"))
        self.near(self.rows(*words, table="balance")[0]["mean_utilisation_pct"], (60 + 30) / 2, 1e-9)
        (row,) = self.rows(*words, table="graph")
        self.assertEqual((row["bandwidth_mbps"], row["reverse_bandwidth_mbps"], row["reverse_load_mbps"]),
                         ("100", "10", "1"))
        self.assertIn("only the direction that it travels", self.sdnscope(*words).stderr)


class Labels(OnTwoWayNetworks, test_relays.Labels):
    def test_every_flows_segments(self) -> None:
        for net in networks(self, 25):
            for row in self.rows("depth", "n.csv", "--header", "segments", table="flows"):
                self.assertEqual(int(row["labels"]), len(test_relays.segments(net, net.best(row["source"], row["destination"]))))


class Loads(Case):
    def flows(self, net: TwoWay) -> List[Tuple[str, str, int]]:
        net.save(self)
        flows = [(a, b, net.random.randint(1, 6)) for a, b in itertools.permutations(net.names, 2)]
        net.random.shuffle(flows)
        self.write("f.csv", "source,target,rate_mbps\n" + "".join(f"{a},{b},{rate}\n" for a, b, rate in flows))
        return flows

    def check_links(self, net: TwoWay, rows: List[Row], carried: DefaultDict[Way, float]) -> None:
        self.assertEqual(len(rows), len(net.links))
        for row in rows:
            there, back = (row["source"], row["target"]), (row["target"], row["source"])
            self.near(row["forward_mbps"], carried[there], 1e-8)
            self.near(row["backward_mbps"], carried[back], 1e-8)
            self.near(row["utilisation_pct"], max(100 * (carried[way] + net.ways[way].load) / net.ways[way].bandwidth
                                                  for way in (there, back)), 1e-7)
            for way, prefix in (there, ""), (back, "reverse_"):
                self.near(row[prefix + "bandwidth_mbps"], net.ways[way].bandwidth, 0)
                self.near(row[prefix + "background_mbps"], net.ways[way].load, 0)

    def test_ecmp_splits_among_the_cheapest_next_hops(self) -> None:
        for net in map(TwoWay, range(15)):
            net.ways = {way: link._replace(cost=1 + link.cost % 2) for way, link in net.ways.items()}
            carried: DefaultDict[Way, float] = defaultdict(float)

            def send(source: str, target: str, rate: float) -> None:
                routes = net.routes(source, target)
                least = min(map(net.cost, routes))
                next_hops = {route[1] for route in routes if route[1:] and net.cost(route) == least}
                for name in next_hops:
                    carried[source, name] += rate / len(next_hops)
                    send(name, target, rate / len(next_hops))
            for flow in self.flows(net):
                send(*flow)
            self.check_links(net, self.rows("traffic", "n.csv", "--flows", "f.csv", "--routing", "spf", "--ecmp"), carried)

    def test_each_reservation_takes_the_best_route_that_has_room(self) -> None:
        for net, policy in zip(map(TwoWay, range(20)), itertools.cycle(("spf", "bar"))):
            flows = self.flows(net)
            words = ("traffic", "n.csv", "--flows", "f.csv", "--routing", policy, "--reserve")
            carried: DefaultDict[Way, float] = defaultdict(float)

            def room(route: Route) -> float:
                return min(net.ways[way].bandwidth - net.ways[way].load - carried[way] for way in ways_of(route))

            def rank(route: Route) -> Tuple[float, float]:
                return (net.cost(route), -room(route)) if policy == "spf" else (-room(route), net.cost(route))
            for (source, target, rate), row in zip(flows, self.rows(*words, table="flows")):
                fitting = [route for route in net.routes(source, target) if room(route) >= rate]
                self.assertEqual(row["status"], "placed" if fitting else "refused")
                if fitting:
                    self.assertEqual(rank(route_of(row["path"])), min(map(rank, fitting)))
                    for way in ways_of(route_of(row["path"])):
                        carried[way] += rate
            self.check_links(net, self.rows(*words), carried)

    @needs_shared
    def test_the_peaks_of_repetita(self) -> None:
        folder = SHARED / "traffic" / "steering"
        for expected in read_csv(folder / "expected.csv"):
            name, routing = expected["network"], "hops" if expected["costs"] == "hops" else "spf"
            (row,) = self.rows("traffic", folder / f"{name}.graph", "--flows", folder / f"{name}.demands",
                               "--routing", routing, "--ecmp", table="summary")
            self.near(row["max_utilisation_pct"], float(expected["ecmp_pct"]), 1e-4)


class Rules(Case):
    def test_the_way_back_needs_the_bandwidth_too(self) -> None:
        self.write("n.csv", HEADING + "a,b,200,1,10,0,1,5,1\n")
        words = ("rules", "n.csv", "--scheme", "hop-by-hop", "--from", "a", "--to", "b", "--out", "out", "--min-bandwidth")
        self.refuses("only 4 Mbit/s free", *words, 6, "--both-ways")
        self.sdnscope(*words, 6)
        self.sdnscope(*words, 4, "--both-ways")


class Simulated(test_simulate.Simulation):
    """From a to b, 1 ms away, there are 10 Mbit/s, and back there are 5, of which 1 is taken."""

    def setUp(self) -> None:
        super().setUp()
        self.write("link.csv", HEADING + "a,b,200,1,10,0,1,5,1\n")

    def test_packets_go_at_their_own_directions_rate(self) -> None:
        found = self.simulate("link.csv", *self.flows("a,b,2,0,", "b,a,2,0,"), "--controller", "a", "--runs", 1,
                              "--scheme", "hop-by-hop", "--data-bytes", 1250, "--traffic", "constant",
                              "--warm-up", 1, "--duration", 11)
        for source, delay_ms, used_pct in ("a", 1 + 10 / 10, 100 * 2 / 10), ("b", 1 + 10 / 4, 100 * 3 / 5):
            self.near(row_where(found["flows"], source=source)["delay_ms"], delay_ms, 1e-9)
            self.near(row_where(found["links"], source=source)["utilisation_pct"], used_pct, 0.1)

    def test_control_messages_do_too(self) -> None:
        words = ("link.csv", *self.flows("a,b,0.001,0,1"), "--controller", "b", "--runs", "1", "--duration", "2",
                 "--scheme", "hop-by-hop", "--data-bytes", "1250", "--control-bytes", "125", "--control", "in-band")
        (row,) = self.simulate(*words)["flows"]
        self.near(row["mean_ms"], (1 + 1 / 10) + (1 + 1 / 5) + (1 + 10 / 10), 1e-9)
        self.near(row["analysis_ms"], 2 * (1 + 1 / 5) + (1 + 10 / 5), 1e-9)
        self.assertIn("calculated delays take the smaller", self.sdnscope("simulate", *words).stderr)

    def test_a_controller_sees_each_directions_own_load(self) -> None:
        self.write("n.csv", HEADING + "a,b,200,1,10,0,1,12,0\na,c,200,1,8,0,1,8,0\nb,c,200,1,8,0,1,8,0\n")
        found = self.simulate("n.csv", *self.flows("a,b,9,0,", "b,a,1,2,", "a,b,1,2,"), "--controller", "a", "--runs", 1,
                              "--scheme", "hop-by-hop", "--routing", "bar", "--traffic", "constant", "--poll", 1,
                              "--duration", 4)
        self.assertEqual({(row["source"], row["target"]) for row in found["links"] if float(row["utilisation_pct"]) > 0},
                         {("a", "b"), ("b", "a"), ("a", "c"), ("c", "b")})


if __name__ == "__main__":
    main()
