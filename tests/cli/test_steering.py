"""`traffic --waypoints` against brute force, a linear programme and loads that are added up anew."""

import html
import itertools
import math
import os
import re
import shutil
import signal
import time
import unittest
from pathlib import Path
from typing import Dict, Iterator, List, Sequence, Tuple

from harness import SANITIZED, SHARED, Case, Row, Word, main, needs_shared, plain_build_only, read_csv, row_where
from steering_model import Network, Pair, Route, read_repetita, small_network

PUBLISHED = SHARED / "traffic" / "steering"
ROUTINGS = (("hops", False), ("hops", True), ("length", False), ("length", True), ("spf", True))
# The two flows fill the link from B to D to 140 %. With A's by way of C, no link is above 80 %.
SQUARE = "source,target,km,bandwidth_mbps\nA,B,200,100\nB,D,200,100\nA,C,400,100\nC,D,400,100\n"
SQUARE_FLOWS = "source,target,rate_mbps\nA,D,80\nB,D,60\n"
ON_SQUARE = ("traffic", "square.csv", "--flows", "square-flows.csv")
CLOSE = 1e-6

Tables = Dict[str, List[Row]]


def waypoints_in(tables: Tables) -> Dict[Pair, Route]:
    return {(row["source"], row["destination"]): tuple(row["waypoints"].split("|")) for row in tables["waypoints"]}


class Steering(Case):
    def setUp(self) -> None:
        super().setUp()
        self.write("square.csv", SQUARE)
        self.write("square-flows.csv", SQUARE_FLOWS)

    def tables(self, *words: Word, out: str = "out") -> Tables:
        self.sdnscope(*words, "--out", out, "--no-figures")
        return {name: read_csv(self.folder / out / f"{name}.csv")
                for name in ("steering", "links", "summary", "flows", "waypoints", "setup")}

    def save(self, network: Network) -> List[Word]:
        """Returns the words that give a command this network, its flows and its routing."""
        lines = ["source,target,km,cost,bandwidth_mbps,load_mbps,reverse_cost,reverse_bandwidth_mbps,reverse_load_mbps"]
        lines += [",".join(map(str, (start, end, *arc, *network.arcs[end, start][1:])))
                  for (start, end), arc in network.arcs.items() if start < end]
        self.write("net.csv", "\n".join(lines) + "\n")
        self.write("flows.csv", "source,target,rate_mbps\n" + "".join(
            f"{start},{end},{rate}\n" for (start, end), rate in network.flows.items()))
        return ["net.csv", "--flows", "flows.csv", "--routing", network.routing]

    def steer(self, network: Network, *options: Word) -> Tables:
        return self.tables("traffic", *self.save(network), *["--ecmp"] * network.ecmp, *options)

    def check_loads(self, network: Network, tables: Tables) -> None:
        steered = waypoints_in(tables)
        (found,) = tables["steering"]
        self.assertEqual(2 * len(tables["links"]), len(network.arcs))
        for prefix, peak, loads in (("", "steered_peak_pct", network.loads(steered)),
                                    ("direct_", "direct_peak_pct", network.loads({}))):
            self.near(found[peak], network.peak_pct(loads), CLOSE)
            for row in tables["links"]:
                there, back = (row["source"], row["target"]), (row["target"], row["source"])
                self.near(row[prefix + "forward_mbps"], loads[there], CLOSE * (1 + loads[there]))
                self.near(row[prefix + "backward_mbps"], loads[back], CLOSE * (1 + loads[back]))
                self.near(row[prefix + "utilisation_pct"],
                          max(network.utilisation_pct(loads, pair) for pair in (there, back)), CLOSE)
        self.near(tables["summary"][0]["max_utilisation_pct"], float(found["steered_peak_pct"]), CLOSE)
        self.assertEqual((int(found["flows"]), int(found["steered_flows"])), (len(network.flows), len(steered)))
        moved = sum(network.flows[flow] for flow in steered)
        self.near(found["steered_mbps"], moved, CLOSE * (1 + moved))
        self.assertCountEqual(tables["waypoints"], [row for row in tables["flows"] if row["waypoints"]])

    def check_none_can_return(self, network: Network, steered: Dict[Pair, Route]) -> None:
        loads = network.loads(steered)
        peak = network.peak_pct(loads)
        for flow, waypoints in steered.items():
            returned = dict(loads)
            for sign, way in ((-1, waypoints), (1, ())):
                for pair, share in network.shares(flow, way).items():
                    returned[pair] += sign * share * network.flows[flow]
            self.assertGreater(network.peak_pct(returned), peak * (1 + 1e-12), flow)

    def check_flows(self, network: Network, tables: Tables, most: int, max_detour: float) -> None:
        steered = waypoints_in(tables)
        self.assertEqual(len(tables["flows"]), len(network.flows))
        for row in tables["flows"]:
            flow = row["source"], row["destination"]
            waypoints = steered.get(flow, ())
            self.assertLessEqual(len(waypoints), most)
            self.near(row["hops"], sum(network.shares(flow, waypoints).values()), CLOSE)
            if not network.ecmp:
                self.assertEqual(row["path"], "|".join(network.joined_route(flow, waypoints)))
            if network.km(flow, ()) > 0:
                self.near(row["detour"], network.km(flow, waypoints) / network.km(flow, ()), CLOSE)
                self.assertLessEqual(float(row["detour"]), max_detour + CLOSE)
            elif max_detour < math.inf:
                self.assertEqual(network.km(flow, waypoints), 0)


class SmallNetworks(Steering):
    def networks(self, first_seed: int, count: int) -> Iterator[Tuple[int, Network]]:
        for seed in range(first_seed, first_seed + (count // 5 if SANITIZED else count)):
            yield seed, small_network(seed, *ROUTINGS[seed % len(ROUTINGS)])

    def check(self, network: Network, options: Sequence[Word], most: int, max_detour: float = math.inf) -> float:
        """Returns the least peak."""
        tables = self.steer(network, *options)
        self.check_loads(network, tables)
        self.check_flows(network, tables, most, max_detour)
        self.check_none_can_return(network, waypoints_in(tables))
        (found,) = tables["steering"]
        whole, split = network.optima_pct(most, max_detour)
        bound = float(found["bound_pct"])
        self.near(found["steered_peak_pct"], whole, CLOSE)
        self.assertEqual(found["proven"], "1")
        self.assertLessEqual(bound, min(whole, split) + CLOSE)
        self.assertGreater(bound, 0.99 * split)
        self.near(found["gap_pct"], 100 * (whole / bound - 1), 100 * CLOSE)
        return whole

    def test_the_peak_is_the_least_and_the_bound_the_linear_optimum(self) -> None:
        lowered = 0
        for seed, network in self.networks(0, 90):
            most = 1 + seed % 3
            with self.subTest(seed):
                lowered += self.check(network, ("--waypoints", most), most) < network.peak_pct(network.loads({}))
        self.assertGreater(lowered, 5)

    def test_with_a_limit_on_the_detour(self) -> None:
        for seed, network in self.networks(1000, 60):
            most, limit = 1 + seed % 3, (1, 1.5, 2, 3)[seed % 4]
            with self.subTest(seed):
                self.check(network, ("--waypoints", most, "--max-detour", limit), most, limit)

    def test_with_a_limit_on_the_depth(self) -> None:
        for seed, network in self.networks(2000, 20):
            depth = 2 + seed % 2
            with self.subTest(seed):
                self.check(network, ("--waypoints", 3, "--max-depth", depth), depth - 1)

    def test_each_further_waypoint_can_help(self) -> None:
        """Only the line from a to e is wide, and a narrow link leads round each of its inner nodes."""
        line = "abcde"
        self.write("net.csv", "source,target,km,bandwidth_mbps\n" + "".join(
            f"{a},{b},{200 if a + b in line else 250},{100 if a + b in line else 10}\n"
            for a, b in itertools.combinations(line, 2)))
        self.write("flows.csv", "source,target,rate_mbps\na,e,10\n")
        words = ("traffic", "net.csv", "--flows", "flows.csv", "--waypoints")
        self.assertEqual(self.rows(*words, 2)[0]["steered_peak_pct"], "100")
        self.assertEqual(waypoints_in(self.tables(*words, 3)), {("a", "e"): ("b", "c", "d")})
        self.assertEqual(self.rows(*words, 3, "--max-depth", 3)[0]["steered_peak_pct"], "100")


class SetUp(Steering):
    def times_ms(self, network: Network, route: Route, masters: Dict[str, str]) -> Dict[str, float]:
        def delay(way: Route, size: int) -> float:
            return sum(network.arcs[a, b].km / 200
                       + size * 8e-3 / min(network.arcs[a, b].bandwidth, network.arcs[b, a].bandwidth)
                       for a, b in zip(way, way[1:]))

        def control(controller: str, switch: str) -> float:
            return delay(network.route(controller, switch), 100)

        first = masters[route[0]]
        source_routed = 2 * control(first, route[0]) + delay(route, 1000)
        barrier = max(2 * (control(first, masters[x]) + control(masters[x], x)) for x in route[1:])
        return {"source-routed": source_routed, "hop-by-hop": source_routed + barrier}

    def check_row(self, network: Network, row: Row, steered: Dict[Pair, Route], masters: Dict[str, str]) -> None:
        def mean(values: Dict[Pair, float]) -> float:
            return sum(network.flows[flow] * values[flow] for flow in values) / sum(map(network.flows.__getitem__, values))

        taken = steered if row["routes"] == "steered" else {}
        routes = {flow: network.joined_route(flow, taken.get(flow, ())) for flow in network.flows}
        times = {flow: self.times_ms(network, route, masters)[row["scheme"]] for flow, route in routes.items()}
        self.near(row["mean_ms"], mean(times), CLOSE)
        self.near(row["worst_ms"], max(times.values()), CLOSE)
        if steered:
            self.near(row["steered_flows_mean_ms"], mean({flow: times[flow] for flow in steered}), CLOSE)
        else:
            self.assertEqual(row["steered_flows_mean_ms"], "")
        self.near(row["mean_hops"], mean({flow: len(route) - 1 for flow, route in routes.items()}), CLOSE)
        if row["scheme"] == "hop-by-hop":
            self.assertEqual((int(row["entries"]), row["mean_segments"], row["max_segments"]),
                             (sum(map(len, routes.values())), "", ""))
        else:
            segments = {flow: len(taken.get(flow, ())) + 1.0 for flow in routes}
            self.assertEqual((int(row["entries"]), int(row["max_segments"])), (len(routes), max(segments.values())))
            self.near(row["mean_segments"], mean(segments), CLOSE)

    def test_both_schemes_on_direct_and_steered_routes(self) -> None:
        for seed in range(12 if SANITIZED else 48):
            network = small_network(3000 + seed, *ROUTINGS[seed % 4])
            control: List[Word] = [word for site in "bda"[:1 + seed % 3] for word in ("--controller", site)]
            if seed % 6 == 1:
                self.write("masters.csv", "switch,controller\n" + "".join(
                    f"{name},{'b' if name in 'bcf' else 'd'}\n" for name in network.names))
                control = ["--masters", "masters.csv"]
            with self.subTest(seed):
                tables = self.steer(network, "--waypoints", 2, *control)
                analysis = ("analyze", *self.save(network), *control)
                masters = dict.fromkeys(network.names, "b")
                if seed % 3:
                    masters = {row["switch"]: row["controller"] for row in self.rows(*analysis, table="masters")}
                self.assertCountEqual([(row["routes"], row["scheme"]) for row in tables["setup"]],
                                      itertools.product(("direct", "steered"), ("hop-by-hop", "source-routed")))
                for row in tables["setup"]:
                    self.check_row(network, row, waypoints_in(tables), masters)
                self.check_direct_rows(tables["setup"], self.rows(*analysis))

    def check_direct_rows(self, setup: List[Row], analysis: List[Row]) -> None:
        for row in analysis:
            direct = row_where(setup, routes="direct", scheme=row["scheme"])
            self.near(direct["mean_ms"], float(row["mean_ms"]), CLOSE)
            self.near(direct["worst_ms"], float(row["max_ms"]), CLOSE)

    def test_the_default_controller_and_the_delays_are_those_of_analyze(self) -> None:
        words = ("abilene", "--flows", "gravity", "--controller-delay", "3ms", "--install-delay", "2ms")
        self.check_direct_rows(self.rows("traffic", *words, "--waypoints", 1, table="setup"),
                               self.rows("analyze", *words))

    def test_without_lengths_there_are_entries_but_no_times(self) -> None:
        self.write("square.csv", "source,target\nA,B\nB,D\nA,C\nC,D\n")
        setup = self.rows(*ON_SQUARE, "--waypoints", 1, table="setup")
        self.assertEqual({row[column] for row in setup for column in row if column.endswith("_ms")}, {""})
        self.assertEqual(row_where(setup, routes="steered", scheme="hop-by-hop")["entries"], "5")
        self.refuses("length", *ON_SQUARE, "--waypoints", 1, "--max-detour", 2)


@needs_shared
@plain_build_only
class Published(Steering):
    def test_loads_follow_from_the_waypoints(self) -> None:
        for name, most in (("Geant2012", 2), ("synth50", 1)):
            graph = PUBLISHED / f"{name}.graph"
            tables = self.tables("traffic", graph, "--flows", graph.with_suffix(".demands"), "--routing", "spf",
                                 "--ecmp", "--waypoints", most)
            network = read_repetita(graph)
            self.check_loads(network, tables)
            self.check_flows(network, tables, most, math.inf)
            self.check_none_can_return(network, waypoints_in(tables))
            (found,) = tables["steering"]
            known = row_where(read_csv(PUBLISHED / "expected.csv"), network=name)
            optimum = float(known["split_optimum_pct"])
            self.near(found["direct_peak_pct"], float(known["ecmp_pct"]), 1e-4)
            self.assertLess(float(found["steered_peak_pct"]), 1.01 * optimum)
            self.assertLessEqual(float(found["bound_pct"]), optimum + 1e-4)


class Operation(Steering):
    def test_threads_change_nothing(self) -> None:
        self.sdnscope("generate", "gabriel", "--nodes", 16 if SANITIZED else 30, "--to", "net.csv")
        words = ("traffic", "net.csv", "--flows", "gravity", "--ecmp", "--waypoints", 2, "--seed", 7, "--threads")
        alone = self.tables(*words, 1)
        self.assertTrue(alone["waypoints"])
        self.assertEqual(self.tables(*words, 2), alone)

    def test_a_search_that_is_cut_short_still_tells_the_truth(self) -> None:
        for seed in range(5):
            network = small_network(seed, *ROUTINGS[seed])
            tables = self.steer(network, "--waypoints", 2, "--time-limit", "1us")
            self.check_loads(network, tables)
            self.check_none_can_return(network, waypoints_in(tables))
            (found,) = tables["steering"]
            whole, split = network.optima_pct(2)
            self.assertLessEqual(float(found["bound_pct"]), split + CLOSE)
            if found["proven"] == "1":
                self.near(found["steered_peak_pct"], whole, CLOSE)

    def test_refusals(self) -> None:
        self.write("masters.csv", "switch,controller\nA,A\nB,A\nC,A\nD,A\n")
        for named, options in (
                ("--waypoints", "--waypoints 0"), ("--waypoints", "--waypoints 4"),
                ("--max-detour", "--waypoints 1 --max-detour 0.9"), ("--max-depth", "--waypoints 1 --max-depth 1"),
                ("--reserve", "--waypoints 1 --reserve"), ("bar", "--waypoints 1 --routing bar"),
                ("extended", "--waypoints 1 --routing extended"), ("--ecmp", "--waypoints 1 --routing spf"),
                ("--waypoints", "--max-detour 2"), ("--waypoints", "--max-depth 2"), ("--waypoints", "--controller A"),
                ("--waypoints", "--masters masters.csv"), ("--waypoints", "--time-limit 1s")):
            with self.subTest(options):
                self.refuses(named, *ON_SQUARE, *options.split(), status=2)
        self.refuses("Nowhere", *ON_SQUARE, "--waypoints", 1, "--controller", "Nowhere")

    def test_ctrl_c_ends_the_search_and_leaves_earlier_output_whole(self) -> None:
        def processor_seconds(pid: int) -> float:
            user_ticks = Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()[11]
            return int(user_ticks) / os.sysconf("SC_CLK_TCK")

        self.tables(*ON_SQUARE, "--waypoints", 1)
        before = self.files("out")
        self.sdnscope("generate", "waxman", "--nodes", 250, "--to", "net.csv")
        with self.start("traffic", "net.csv", "--flows", "gravity", "--ecmp", "--waypoints", 3, "--out", "out") as run:
            while processor_seconds(run.pid) < 0.4:
                self.assertIsNone(run.poll())
                time.sleep(0.01)
            run.send_signal(signal.SIGINT)
            run.communicate()
        self.assertEqual(run.returncode, -signal.SIGINT)
        self.assertEqual(self.files("out"), before)


class Page(Steering):
    def finding(self, section: str, out: str = "out") -> str:
        (markup,) = re.findall(rf'(?s)<section id="{section}".*?</ul>', self.files(out)["index.html"].decode())
        return html.unescape(re.sub("<.*?>", "", markup)).replace("\xa0", " ")

    def test_small_peaks_keep_their_digits(self) -> None:
        self.tables(*ON_SQUARE, "--waypoints", 1, "--rate", "100Gbps")
        self.assertIn("from 0.140 % to 0.0800 %", self.finding("steering"))

    def test_the_finding_and_its_cost(self) -> None:
        self.tables(*ON_SQUARE, "--waypoints", 1, "--controller", "A", "--data-bytes", 0, "--control-bytes", 0)
        self.assertRegex(self.finding("steering"), "(?s)1 of the 2 flows, with 80.0 Mbit/s.* from 140.0 % to 80.0 %"
                                                   ".* 2.00 times.* is proven.* under 70.0 %")
        # A's flow takes 2 ms and then 4, and its barrier 4 ms on both routes. B's takes 3 ms and 4 more.
        hop_by_hop, source_routed = self.finding("steering-cost").strip().splitlines()[-2:]
        self.assertRegex(hop_by_hop, "^Hop by hop.* 5 entries.* 5 with.* 6.43 ms to 7.57 ms.* 6.00 ms to 8.00 ms")
        self.assertRegex(source_routed, "^With source.* 2 entries.* 2.43 ms to 3.57 ms.* 1.00 to 1.57 segments")
        self.assertIn("after steering", self.finding("loads"))

    def test_where_no_flow_moves(self) -> None:
        self.tables(*ON_SQUARE, "--waypoints", 1, "--max-detour", 1)
        self.assertRegex(self.finding("steering"), r"\?\s+No flow is steered.* 140.0 %")

    def test_the_maps_share_their_scales_and_the_curve_is_sorted(self) -> None:
        self.tables(*ON_SQUARE, "--waypoints", 1)
        files = self.files("out")
        for name, drawn in (("traffic-direct", [0, 0, 80, 140]), ("traffic", [0, 60, 80, 80])):
            rows = read_csv(self.folder / "out" / f"fig-{name}.csv")
            self.assertEqual([float(row["utilisation_pct"]) for row in rows], drawn)
            self.assertEqual([float(top) for top in re.findall(rb"most_\w+ = (.*)", files[f"fig-{name}.gp"])], [140, 140])
        self.assertEqual(files["fig-utilisation.csv"], b"rank,direct_pct,steered_pct\n1,140,80\n2,80,80\n3,0,60\n4,0,0\n")
        self.near(float(re.findall(rb"bound_pct = (.*)", files["fig-utilisation.gp"])[0]), 70, 0.05)
        self.sdnscope(*ON_SQUARE, "--out", "out", "--no-figures")
        self.assertEqual({name for name in self.files("out") if name.endswith(".gp")}, {"fig-traffic.gp"})

    @unittest.skipUnless(shutil.which("gnuplot"), "needs gnuplot")
    def test_a_stored_run_gives_the_same_report(self) -> None:
        self.sdnscope("import", "square.csv", "--db", "x.db")
        self.sdnscope("traffic", "square", *ON_SQUARE[2:], "--waypoints", 1, "--db", "x.db", "--out", "out")
        (self.folder / "square-flows.csv").unlink()
        self.sdnscope("report", "last", "--db", "x.db", "--out", "again")
        first, again = self.files("out"), self.files("again")
        for name in first:
            if name.endswith((".csv", ".gp")):
                self.assertEqual(again.get(name), first[name], name)
        for section in ("steering", "steering-cost"):
            self.assertEqual(self.finding(section, "again"), self.finding(section))
        self.assertEqual(re.findall('<figure id="fig-(.*?)"', again["index.html"].decode()),
                         ["traffic-direct", "traffic", "utilisation"])


if __name__ == "__main__":
    main()
