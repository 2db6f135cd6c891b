"""The simulator against the analysis, queueing theory and its own accounts."""

import math
import statistics
from typing import Dict, List

from harness import SANITIZED, Case, Row, Word, main, read_csv, row_where
from paths import networks

SCHEMES = ("hop-by-hop", "source-routed")
PAIR = ("--from", "a", "--to", "b", "--controller", "a", "--scheme", "hop-by-hop", "--data-bytes", "1250")


class Simulation(Case):
    def setUp(self) -> None:
        super().setUp()
        self.write("link.csv", "source,target,km,bandwidth_mbps\na,b,200,10\n")
        self.write("line.csv", "source,target,km\na,b,200\nb,c,400\nc,d,600\n")

    def simulate(self, *words: Word) -> Dict[str, List[Row]]:
        """Every table. In every test, each flow's packets must add up."""
        self.sdnscope("simulate", *words, "--out", "out", "--no-figures")
        tables = {path.stem: read_csv(path) for path in (self.folder / "out").glob("*.csv")}
        for row in tables["runs"] + tables["flows"]:
            self.near(row["sent"], sum(float(row[fate]) for fate in ("delivered", "dropped", "in_flight")), 1e-4)
        return tables

    def flows(self, *rows: str) -> List[str]:
        self.write("flows.csv", "source,target,rate_mbps,start_s,duration_s\n" + "\n".join(rows) + "\n")
        return ["--flows", "flows.csv"]

    def within_error(self, runs: List[Row], column: str, expected: float, precision: float) -> None:
        values = [float(row[column]) for row in runs]
        error = 4 * statistics.stdev(values) / math.sqrt(len(values))
        self.assertLess(error, precision * expected)
        self.near(statistics.mean(values), expected, error)


class Idle(Simulation):
    def compare(self, network: str, *model: Word) -> None:
        analysed = self.rows("analyze", network, *model, table="flows")
        one_each = self.flows(*(f"{row['source']},{row['destination']},0.001,{i},0.5" for i, row in enumerate(analysed)))
        found = self.simulate(network, *model, *one_each, "--duration", len(analysed), "--runs", 1,
                              "--poll", 10000)["flows"]
        for i, row in enumerate(analysed):
            hops = int(row["hops"])
            self.near(found[i]["mean_ms"], float(row["hop_by_hop_ms"]), 1e-7)
            self.near(found[len(analysed) + i]["mean_ms"], float(row["source_routed_ms"]) + hops * (hops + 2) * 8e-6, 1e-7)

    def test_os3e_equals_the_analysis(self) -> None:
        self.compare("os3e", "--controller", "Chicago", "--data-bytes", 1470)

    def test_small_networks_equal_the_analysis(self) -> None:
        for net in networks(self, 25):
            self.write("n.csv", "source,target,km,cost\n" + "".join(
                f"{','.join(pair)},{link.km},{link.cost}\n" for pair, link in net.links.items()))
            (self.folder / "n.nodes.csv").unlink()
            self.compare("n.csv", "--controller", ",".join(net.random.sample(net.names, net.random.randint(1, 3))),
                         "--data-bytes", 1000, "--controller-delay", 3, "--install-delay", 0.7,
                         "--routing", net.random.choice(("hops", "length", "spf")))

    def test_in_band_control_differs_only_by_its_own_queue(self) -> None:
        for row in self.simulate("os3e", "--controller", "Seattle,Chicago,Atlanta", "--control", "in-band",
                                 "--traffic", "constant", "--load", 0.01, "--duration", 45, "--runs", 1)["flows"]:
            self.assertTrue(-1e-7 < float(row["mean_ms"]) - float(row["analysis_ms"]) < 0.03, row)

    def test_messages_and_entries(self) -> None:
        found = self.simulate("line.csv", *self.flows("a,d,0.1176,1,1.05"), "--controller", "a", "--duration", 10,
                              "--idle-timeout", 2)
        self.assertEqual([(row["requests"], row["updates"], row["replies"]) for row in found["controller"]],
                         [("1", "4", "3"), ("1", "1", "0")])
        self.near(found["runs"][0]["control_per_data_pct"], 100 * 8 / (11 * 4), 1e-9)
        for row in found["switches"]:
            used = row["scheme"] == "hop-by-hop" or row["switch"] == "a"
            self.near(row["mean_entries"], 3 / 10 * used, 0.002)

    def test_the_reverse_route_needs_no_request(self) -> None:
        found = self.simulate("line.csv", *self.flows("a,d,1,0,1", "d,a,1,0.5,1"), "--controller", "b",
                              "--duration", 2, "--learn-reverse")
        self.assertEqual([row["requests"] for row in found["controller"]], ["2", "1"])
        self.near(row_where(found["flows"], scheme="source-routed", source="d")["mean_ms"], 6 + 3 * 1475 * 8e-6, 1e-9)


class Queues(Simulation):
    def test_a_link_is_m_d_1(self) -> None:
        for load in (0.3, 0.8):
            found = self.simulate("link.csv", *PAIR, "--traffic", "poisson", "--load", 10 * load, "--warm-up", 1,
                                  "--duration", 101)
            wait = load / (2 * (1 - load))
            self.within_error(found["runs"], "delay_ms", 1 + 1 + wait, 0.04)
            self.within_error(found["runs"], "peak_utilisation_pct", 100 * load, 0.01)
            self.near(found["links"][0]["wait_ms"], wait, 0.04 * wait)

    def test_a_switch_is_m_d_1(self) -> None:
        found = self.simulate("link.csv", *PAIR, "--traffic", "poisson", "--load", 5, "--warm-up", 1, "--duration", 51,
                              "--rate", "10Gbps", "--switch-capacity", 10)
        self.within_error(found["runs"], "delay_ms", 0.5 + 1 + 1.001 + 1, 0.01)

    def test_no_queue_loses_as_erlang_says(self) -> None:
        found = self.simulate("link.csv", *PAIR, "--traffic", "poisson", "--load", 6, "--queue", 0, "--duration", 30)
        self.within_error(found["runs"], "loss_pct", 100 * 0.6 / 1.6, 0.02)

    def test_overload_fills_the_queue(self) -> None:
        (row,) = self.simulate("link.csv", *PAIR, "--traffic", "constant", "--load", 20, "--queue", 50, "--warm-up", 1,
                               "--duration", 41, "--runs", 1)["summary"]
        self.near(row["loss_pct"], 50, 0.01)
        self.near(row["throughput_mbps"], 10, 0.02)
        self.near(row["delay_ms"], 50 + 2, 0.51)
        self.near(row["jitter_ms"], 0, 1e-9)

    def test_throughput_counts_what_was_queued_in_the_warm_up(self) -> None:
        found = self.simulate("link.csv", *PAIR, *("--traffic", "constant", "--load", "20", "--warm-up", "2", "--duration", "3"))
        self.near(found["summary"][0]["throughput_mbps"], 10, 0.02)

    def test_set_ups_that_outlast_the_run_are_timed(self) -> None:
        (row,) = self.simulate("line.csv", *self.flows(*["a,b,0.001,0,0.1"] * 9), "--controller", "a", "--runs", 1,
                               "--scheme", "source-routed", "--controller-delay", 100, "--duration", 0.25)["runs"]
        self.assertEqual((row["setups"], row["setups_past_end"], row["in_flight"]), ("9", "7", "7"))
        self.near(row["mean_ms"], 500 + 1 + 1473 * 8e-6, 1e-9)

    def test_a_files_load_takes_its_share(self) -> None:
        self.write("link.csv", "source,target,km,bandwidth_mbps,load_mbps\na,b,200,10,6\n")
        found = self.simulate("link.csv", *PAIR, *("--traffic", "constant", "--load", 2, "--warm-up", 1, "--duration", 11))
        self.near(found["summary"][0]["delay_ms"], 1 + 2.5, 1e-9)
        self.near(found["links"][0]["utilisation_pct"], 80, 0.1)

    def test_control_overtakes_data(self) -> None:
        found = self.simulate("link.csv", *self.flows("a,b,20,0,", "b,a,0.01,3,0.1"), "--controller", "a",
                              "--control", "in-band", "--duration", 4, "--runs", 1)
        self.assertGreater(float(found["flows"][0]["delay_ms"]), 500)
        late = float(found["flows"][1]["mean_ms"]) - float(found["flows"][1]["analysis_ms"])
        self.assertTrue(0 < late <= 1.176, late)

    def test_the_controller_serves_in_turn_and_the_refused_ask_again(self) -> None:
        found = self.simulate("line.csv", *self.flows(*["a,b,0.001,0,0.1"] * 3), "--controller", "a", "--runs", 1,
                              "--scheme", "source-routed", "--controller-delay", 10, "--controller-queue", 1)
        for row, expected in zip(found["flows"], (11, 21, 1011)):
            self.near(row["mean_ms"], expected + 1473 * 8e-6, 1e-9)
        self.assertEqual(found["controller"][0]["refused"], "1")

    def test_only_so_many_packets_are_held(self) -> None:
        found = self.simulate("line.csv", *self.flows("a,b,11.76,0,1"), "--controller", "d", "--hold", 5, "--runs", 1,
                              "--scheme", "source-routed", "--controller-delay", 0.5)
        self.assertEqual(found["runs"][0]["dropped"], str(13 - 5))


class Tables(Simulation):
    def test_a_hard_timeout_renews_the_set_up(self) -> None:
        found = self.simulate("line.csv", *self.flows("a,d,1,0,"), "--controller", "a", "--hard-timeout", 1,
                              "--duration", 9.9, "--runs", 1)
        self.assertEqual([(row["setups"], row["dropped"]) for row in found["runs"]], [("10", "0")] * 2)

    def test_a_full_table_loses_the_least_recently_used(self) -> None:
        flows = self.flows("a,b,1,0,", "a,c,0.001,1,0.1", "a,d,0.001,2,0.1", "a,c,0.001,3,0.1")
        found = self.simulate("line.csv", *flows, "--table-size", 2, "--duration", 4, "--scheme", "source-routed")
        self.assertEqual(found["flows"][0]["setups"], "1")
        self.assertEqual((found["switches"][0]["evictions"], found["switches"][0]["max_entries"]), ("2", "2"))


class Bursts(Simulation):
    def test_the_mean_rate_is_littles(self) -> None:
        # Runs shorter than a burst show that the process is stationary from the start.
        for hurst, seconds, runs in ((0.7, 40, 20), (0.7, 0.05, 1500), (0.9, 0.3, 1500)):
            found = self.simulate("link.csv", *PAIR, "--load", 4, "--hurst", hurst, "--duration", seconds, "--runs", runs)
            self.within_error(found["runs"], "sent", 400 * seconds, 0.1)

    def test_the_variance_grows_as_the_hurst_parameter_says(self) -> None:
        """Variance of the work in t seconds: 2 x the double integral of the covariance."""
        shape, mean, seconds, steps = 1.6, 0.2, 4, 4000
        least = mean * (shape - 1) / shape

        def lasting(lag: float) -> float:
            return float(1 - lag / mean if lag < least else (least / lag) ** (shape - 1) / shape)
        lags = [(i + 0.5) * seconds / steps for i in range(steps)]
        variance = 2 * sum((seconds - lag) * lasting(lag) for lag in lags) * seconds / steps
        runs = self.simulate("link.csv", *PAIR, "--duration", seconds, "--runs", 3000)["runs"]
        self.near(statistics.variance(float(row["sent"]) / 100 for row in runs), variance, 0.15 * variance)


class Routes(Simulation):
    def test_recovery_by_hand(self) -> None:
        """With the controller at g, b to c gives way to b, g, c. Each scheme has its time to recover, and the
        time for which b sends packets to their loss, both in ms."""
        self.write("loop.csv", "source,target,km\na,b,200\nb,c,400\nc,d,600\nb,g,200\ng,c,800\n")
        detect, report, barrier, onward, on_the_wire = 5, 1, 14, 8, 2
        for source, recovery, until_turned in (
                ("b", "controller", (detect + report + barrier + 1, detect + report + 1)),
                # Hop by hop, b's own install turns the flow before the ingress hears.
                ("a", "controller", (detect + report + 1, detect + report + 2 + 1)),
                ("a", "local", (detect, detect))):
            for control in ("overlay", "in-band"):
                found = self.simulate("loop.csv", *self.flows(f"{source},d,100,0,"), "--controller", "g", "--runs", 1,
                                      "--fail", "b,c", "--detection-delay", detect, "--duration", 0.4,
                                      "--recovery", recovery, "--control", control)
                for row, ms in zip(found["runs"], until_turned):
                    self.near(row["recovery_ms"], ms + onward + 0.1, 0.1)
                    self.near(row["dropped"], (ms + on_the_wire) / 0.1176, 2)
                    self.assertEqual(row["lost_to_failure"], row["dropped"])
        self.refuses("bridge", "simulate", "line.csv", "--fail", "a,b")

    def test_policies_follow_the_current_load(self) -> None:
        self.write("two.csv", "source,target,km,bandwidth_mbps\na,b,100,10\nb,d,100,10\na,c,100,10\nc,d,100,10\n")
        words = ["two.csv", *self.flows("a,d,7,0,", "a,d,7,2,"), "--duration", "9", "--queue", "50", "--runs", "1",
                 "--switch-capacity", "1000"]
        self.assertGreater(float(self.simulate(*words)["summary"][0]["loss_pct"]), 20)
        for routing in ("spf", "bar", "extended"):
            self.assertEqual({row["dropped"] for row in self.simulate(*words, "--routing", routing)["runs"]}, {"0"})

    def test_least_load_avoids_the_congested_domain(self) -> None:
        found = self.simulate("four-domains", *self.flows("s41,s43,12,0,", "s11,s33,0.5,2,", "s11,s33,0.5,3,"),
                              "--balance", "--traffic", "poisson", "--duration", 10, "--queue", 20, "--runs", 2)
        for routing, lossy in (("round-robin", [False, True]), ("least-load", [False, False])):
            self.assertEqual([float(row["loss_pct"]) > 0 for row in found["flows"] if
                              (row["routing"], row["source"], row["scheme"]) == (routing, "s11", SCHEMES[0])], lossy)

    def test_multicast_uses_the_analysed_trees(self) -> None:
        words = ("os3e", "--from", "Seattle", "--to", "Miami,Boston,Denver,El Paso", "--controller", "Chicago",
                 "--data-bytes", 1000)
        found = self.simulate(*words, "--multicast", "--duration", 1, "--runs", 1)
        trees, reached = self.rows("multicast", *words), self.rows("multicast", *words, table="subscribers")
        self.assertEqual(len(found["flows"]), 8)
        for row in found["flows"]:
            tree = row_where(trees, tree=row["routing"])
            delay = row_where(reached, tree=row["routing"], subscriber=row["destination"])["delay_ms"]
            self.near(row["mean_ms"], float(tree["setup_ms"]) + float(delay), 1e-7)
            used = [link for link in found["links"] if link["routing"] == row["routing"] and link["packets"] != "0"]
            self.assertEqual(len(used), int(tree["links"]))

    def test_packets_add_up_under_any_mix(self) -> None:
        for net in networks(self, 120):
            draw = net.random
            words: List[Word] = ["n.csv", "--duration", 1, "--runs", 1, "--load", draw.choice((1, 8)),
                                 "--controller", ",".join(draw.sample(net.names, 2))]
            for option, values in (("--queue", "0 3"), ("--hold", "0 4"), ("--idle-timeout", "0 0.004"),
                                   ("--hard-timeout", "0.002 0.1"), ("--control", "in-band"), ("--table-size", "99"),
                                   ("--controller-queue", "0 2"), ("--message-delay", "0.3"), ("--retry", "0.01"),
                                   ("--traffic", "poisson constant"), ("--warm-up", "0.2"), ("--poll", "0.05")):
                value = draw.choice(values.split())
                if draw.randint(0, 1):
                    words += [option, value]
            spare = [pair for pair in net.links if len(net.routes(*pair)) > 1]
            if spare and draw.random() < 0.7:
                words += ["--fail", ",".join(sorted(draw.choice(spare))), "--recovery", draw.choice(("local", "controller")),
                          "--detection-delay", draw.choice((0, 9)), "--routing", draw.choice(("hops", "bar", "extended"))]
                if draw.randint(0, 1):
                    words.append("--learn-reverse")
            else:
                words += ["--multicast", "--from", net.source]
            self.assertGreater(float(self.simulate(*words)["runs"][0]["sent"]), 0)


class Experiments(Simulation):
    def test_one_seed_gives_one_result(self) -> None:
        words = ("simulate", "abilene", "--duration", 3, "--routing", "bar", "--table", "flows", "--format", "csv")
        self.assertEqual(self.sdnscope(*words, "--threads", 1).stdout, self.sdnscope(*words, "--threads", 3).stdout)
        self.assertNotEqual(self.sdnscope(*words).stdout, self.sdnscope(*words, "--seed", 2).stdout)

    def test_the_interval_is_students(self) -> None:
        found = self.simulate("abilene", "--duration", 3)
        means = [float(row["mean_ms"]) for row in found["runs"] if row["scheme"] == SCHEMES[0]]
        self.near(found["summary"][0]["ci_high_ms"],
                  statistics.mean(means) + 2.2621571628 * statistics.stdev(means) / math.sqrt(10), 1e-8)
        self.assertEqual(self.simulate("abilene", "--duration", 1, "--runs", 1)["summary"][0]["ci_low_ms"], "")

    def test_sweeps(self) -> None:
        words = ("abilene", "--duration", 2, "--runs", 2, "--traffic", "constant")
        for option, values, mbps in (("--load", "1,2", (11, 22)), ("--sources", "3,7", (3, 7))):
            found = self.simulate(*words, option, values)
            self.assertEqual(len(found["sweep"]), 2)
            for row, expected in zip(found["summary"][::2], mbps):
                self.near(row["throughput_mbps"], expected, 0.02 * expected)
        found = self.simulate(*words, "--candidates", "all")
        analysed = self.rows("sweep", "abilene", "--data-bytes", 1470)
        for row in found["sweep"]:
            self.near(row["hop_by_hop_mean_ms"], float(row_where(analysed, controller=row["controller"])["hop_by_hop_mean_ms"]), 1e-3)
        slow, fast = ([float(row[f"{scheme}_worst_ms"]) for row in analysed] for scheme in ("hop_by_hop", "source_routed"))
        row = row_where(found["analysis"], metric="spread-of-worst")
        for column in ("analysed_reduction_pct", "simulated_reduction_pct"):
            self.near(row[column], 100 - 100 * statistics.stdev(fast) / statistics.stdev(slow), 0.02)
            self.near(row_where(found["analysis"], metric="worst-over-sites")[column],
                      statistics.mean(100 - 100 * b / a for a, b in zip(slow, fast)), 0.02)

    def test_figures(self) -> None:
        others = {"load": "reduction", "tables": "largest-table table-reductions", "sites": ""}
        for words, figure in ((("--load", "1,2"), "load"), (("--sources", "2,4"), "tables"), (("--candidates", "all"), "sites")):
            self.sdnscope("simulate", self.awkward_ring(), "--duration", 1, "--runs", 2, *words, "--out", figure)
            self.assertEqual({path.stem for path in (self.folder / figure).glob("*.svg")},
                             {"fig-agreement"} | {f"fig-simulated-{name}" for name in [figure] + others[figure].split()})

    def test_the_thesis_figures(self) -> None:
        found = self.simulate("os3e", "--controller", "Chicago", "--duration", 10 if SANITIZED else 60, "--runs", 2)
        for metric, published, within in (("mean_ms", 40.2, 2.5), ("updates_per_request", 81, 1),
                                          ("entries_of_each_switch", 76.6, 1)):
            self.near(row_where(found["reduction"], metric=metric)["reduction_pct"], published, within)

    def test_the_units_of_a_flows_file(self) -> None:
        words = ("line.csv", "--flows", "f.txt", "--data-bytes", "1250", "--runs", "1")
        for text in ("source,target,rate (kb/s),duration (min)\na,b,100,0.5", "from,to,rate (Gb/s),duration_ms\na,b,1e-4,30000",
                     "source;target;demand;duration\na;b;0,1;30", "source,target,rate (bit/s),start (h),duration\na,b,1e5,0.1,30",
                     "source,target,rate (MB/s),duration\na,b,0.0125,30", "source,target,rate (MB/s),start (days),duration\na,b,0.0125,0.001,30",
                     "source\ttarget\trate\na\tb\t5 kbps"):
            self.write("f.txt", text + "\n")
            self.assertEqual(self.simulate(*words)["runs"][0]["sent"], "300", text)
        for header in ("rate (pps),x", "rate,duration (weeks)"):
            self.write("f.txt", f"source,target,{header}\na,b,1,1\n")
            self.refuses("unit", "simulate", *words)
        self.write("f.txt", "source,target,rate_MBps\na,b,1\n")
        self.refuses("--flows-unit", "simulate", *words)

    def test_refusals(self) -> None:
        self.refuses("one link", "simulate", "abilene", "--fail", "Denver,Seattle", "--fail", "Denver,Sunnyvale", status=2)
        self.refuses("ppbp", "simulate", "abilene", "--traffic", "poisson", "--hurst", 0.9, status=2)
        self.refuses("limit", "simulate", "os3e", "--load", "100Gbps")
        self.refuses("only one", "simulate", "os3e", "--load", "1,2", "--sources", "1,2", status=2)
        self.refuses("nothing is sent", "simulate", "os3e", "--from", "Miami", "--to", "Miami", status=2)
        self.refuses("--fail", "simulate", "os3e", "--recovery", "local", status=2)
        self.refuses("capacity_mbps", "simulate", "os3e", "--routing", "extended")


if __name__ == "__main__":
    main()
