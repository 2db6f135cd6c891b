"""Labels, relays and detours in `route`, `failures` and `simulate`."""

import itertools
import statistics
from typing import Dict, List, Tuple

from harness import Case, Row, Word, main, read_csv
from paths import Route, Small, networks, route_of

MS_PER_BYTE = 8e-6  # at the default 1 Gbit/s
HEADERS = ("ports", "segments", "next-hop-segments")
Span = Tuple[Route, List[str]]


def segments(net: Small, route: Route) -> List[Tuple[int, str]]:
    """Where each segment ends, and its text, by trying every path."""
    found: List[Tuple[int, str]] = []
    at = 0
    while at < len(route) - 1:
        sole = [end for end in range(at + 1, len(route))
                if all(other == route[at:end + 1] or net.cost(other) > net.cost(route[at:end + 1])
                       for other in net.routes(route[at], route[end]))]
        if sole:
            found.append((max(sole), f"node {route[max(sole)]}"))
        else:
            found.append((at + 1, f"link {route[at]} to {route[at + 1]}"))
        at = found[-1][0]
    return found


def spans(net: Small, route: Route, header: str, depth: int) -> List[Span]:
    """What the ingress and each relay cover, and the labels that they push."""
    if header == "ports":
        parts = [route[at:at + depth + 2] for at in range(0, len(route) - 1, depth + 1)]
        return [(part, [str(net.neighbours(a).index(b) + 1) for a, b in zip(part[1:], part[2:])]) for part in parts]
    if header == "next-hop-segments":
        pushed = segments(net, route[1:])[:depth]
        end = 1 + (pushed[-1][0] if pushed else 0)
        later = spans(net, route[end:], header, depth) if end < len(route) - 1 else []
        return [(route[:end + 1], [text for _, text in pushed]), *later]
    found: List[Span] = []
    labels = segments(net, route)
    start = 0
    for first in range(0, len(labels), depth):
        pushed = labels[first:first + depth]
        found.append((route[start:pushed[-1][0] + 1], [text for _, text in pushed]))
        start = pushed[-1][0]
    return found


class Labels(Case):
    def test_figure_4_5_of_the_thesis(self) -> None:
        self.write("f.csv", "source,target,km,source_port,target_port\n"
                            "A,B,1,2,1\nB,D,1,3,1\nD,E,1,3,2\nB,C,1,2,1\nC,D,1,3,2\n")
        rows = self.rows("route", "f.csv", "--from", "A", "--to", "E", table="detours")
        self.assertEqual([row["status"] for row in rows], ["bridge", "repaired", "bridge"])
        self.assertEqual(rows[1], {"rank": "1", "switch": "B", "failed_port": "3", "status": "repaired",
                                   "detour": "B|C|D", "detour_ports": "2|3", "header": "02 03 03 02 03",
                                   "rewritten_header": "02 02 03 03 02 04"})
        link, = self.rows("failures", "f.csv", "--link", "B,D")
        self.assertEqual((link["detour_port"], link["detour_depth"], link["detour_labels"]), ("2", "1", "3"))

    def test_a_rewritten_header_leads_round_the_link_to_the_egress(self) -> None:
        for net in networks(self, 12):
            for row in self.rows("route", "n.csv", "--from", net.source, "--to", net.target, "--algorithm", "yen",
                                 table="detours"):
                at = row["switch"]
                failed = {at, net.neighbours(at)[int(row["failed_port"]) - 1]}
                self.assertEqual(row["status"] == "bridge", len(net.routes(*sorted(failed))) == 1)
                if row["status"] == "repaired":
                    *ports, location, count = bytes.fromhex(row["rewritten_header"])
                    self.assertEqual(count, len(ports))
                    for port in ports[location - 1:]:
                        before, at = at, net.neighbours(at)[port - 1]
                        self.assertNotEqual({before, at}, failed)
                    self.assertEqual(at, net.target)

    def test_a_detour_too_long_for_a_header(self) -> None:
        self.write("ring.csv", "source,target,km\n" + "".join(f"n{i},n{(i + 1) % 256},1\n" for i in range(256)))
        for target, status in (("n1", "repaired"), ("n2", "does-not-fit")):
            rows = self.rows("route", "ring.csv", "--from", "n0", "--to", target, table="detours")
            self.assertEqual(rows[0]["status"], status)

    def test_routes_equal_brute_force(self) -> None:
        for net, header in ((net, header) for net in networks(self, 12) for header in HEADERS):
            depth = net.random.randint(1, 2)
            words = ("route", "n.csv", "--from", net.source, "--to", net.target, "--algorithm", "yen", "-k", 20)
            expected = [(path["rank"], "relay" if i else "ingress", part, "|".join(labels))
                        for path in self.rows(*words)
                        for i, (part, labels) in enumerate(spans(net, route_of(path["path"]), header, depth))]
            found = self.rows(*words, "--header", header, "--max-depth", depth)
            self.assertEqual([(row["rank"], row["role"], route_of(row["path"]), row["labels"]) for row in found],
                             expected)

    def test_detours_equal_brute_force(self) -> None:
        for net, header in ((net, header) for net in networks(self, 10) for header in HEADERS):
            for row in self.rows("failures", "n.csv", "--header", header):
                labels = spans(net, route_of(row["detour"]), header, 99)[0][1] if row["detour"] else []
                self.assertEqual(row["detour_labels"], "|".join(labels))

    def test_refusals(self) -> None:
        self.refuses("--table labels", "route", "os3e", "--from", "Miami", "--to", "Boston", "--max-depth", 2,
                     "--table", "detours", status=2)
        self.refuses("max-depth", "failures", "os3e", "--max-depth", 2, status=2)
        self.refuses("--header", "failures", "os3e", "--node", "Miami", "--header", "segments", status=2)
        for header in (("--max-depth", "2"), ("--header", "segments")):
            for other in (("--learn-reverse",), ("--scheme", "hop-by-hop"), ("--multicast",),
                          ("--fail", "Chicago,Cleveland", "--recovery", "local")):
                self.refuses(other[-1] if len(other) == 1 else other[-2], "simulate", "os3e", *header, *other, status=2)


class Simulated(Case):
    def simulate(self, *words: Word) -> Dict[str, List[Row]]:
        self.sdnscope("simulate", *words, "--scheme", "source-routed", "--runs", 1, "--out", "out", "--no-figures")
        return {path.stem: read_csv(path) for path in (self.folder / "out").glob("*.csv")}

    def idle(self, network: str, *model: Word) -> Tuple[List[Row], Dict[str, List[Row]]]:
        """The analysis, and a simulation in which each flow sends one packet, alone."""
        analysed = self.rows("analyze", network, *model, table="flows")
        self.write("flows.csv", "source,target,rate_mbps,start_s,duration_s\n" + "".join(
            f"{row['source']},{row['destination']},0.001,{i},0.5\n" for i, row in enumerate(analysed)))
        return analysed, self.simulate(network, *model, "--flows", "flows.csv", "--duration", len(analysed))

    def test_idle_os3e_gives_the_reference_values(self) -> None:
        for header, depth, relays, mean_ms in (("ports", 1, 1604, 39.145033), ("ports", 3, 532, 32.061791),
                                               ("segments", 1, 184, 29.989152), ("segments", 2, 4, 27.497376),
                                               ("next-hop-segments", 1, 89, 28.813083)):
            _, found = self.idle("os3e", "--controller", "Chicago", "--data-bytes", 1000, "--header", header,
                                 "--max-depth", depth)
            header_ms = statistics.mean(float(row["mean_ms"]) for row in found["flows"]) - mean_ms
            self.assertTrue(0 < header_ms < 4876 / 1122 * 8 * MS_PER_BYTE, header_ms)
            self.near(found["controller"][0]["updates_per_request"], 1 + relays / 1122, 1e-6)
            self.near(found["runs"][0]["messages_per_request"], 2 + 2 * relays / 1122, 1e-6)

    def test_idle_networks_equal_the_analysis(self) -> None:
        relays = 0
        for net, header in ((net, header) for net in networks(self, 12, under_sanitizers=12) for header in HEADERS):
            self.write("plain.csv", "source,target,km,cost\n" + "".join(
                f"{','.join(sorted(pair))},{link.km},{link.cost}\n" for pair, link in net.links.items()))
            depth = 1 if header == "ports" else net.random.randint(1, 2)
            analysed, found = self.idle(
                "plain.csv", "--controller", ",".join(net.random.sample(net.names, net.random.randint(1, 3))),
                "--data-bytes", 1000, "--controller-delay", 3, "--install-delay", 0.7, "--header", header,
                "--max-depth", depth)
            for row, flow in zip(analysed, found["flows"]):
                parts = spans(net, net.best(row["source"], row["destination"]), header, depth)
                relays += len(parts) - 1
                sent = sum((len(part) - 1) * (len(part) + 1 if header == "ports" else 4 * len(labels))
                           for part, labels in parts)
                self.near(flow["mean_ms"], float(row["source_routed_ms"]) + sent * MS_PER_BYTE, 1e-7)
        self.assertGreater(relays, 50)

    def line(self, *words: Word) -> Dict[str, List[Row]]:
        """Links of 1 ms, with the controller at a. From a to e, c is the relay."""
        self.write("line.csv", "source,target,km\n" + "".join(f"{a},{b},200\n" for a, b in zip("abcd", "bcde")))
        return self.simulate("line.csv", "--controller", "a", "--max-depth", 1, "--duration", 4, *words)

    def test_an_evicted_relay_asks_for_its_entry_alone(self) -> None:
        self.write("flows.csv", "source,target,rate_mbps,start_s,duration_s\na,e,0.00588,0,3\nc,d,0.001,1,0.5\n")
        found = self.line("--flows", "flows.csv", "--table-size", 1, "--idle-timeout", 0)
        self.assertEqual([float(row["evictions"]) for row in found["switches"]], [0, 0, 2, 0, 0])
        self.near(found["controller"][0]["updates_per_request"], 4 / 3, 1e-6)
        self.near(found["flows"][0]["delivered"], 2, 0)
        # The first packet waits 4 ms for the barrier, and the second as long at the relay.
        self.near(found["flows"][0]["delay_ms"], 8, 0.1)

    def test_relays_time_out_and_lose_nothing(self) -> None:
        found = self.line("--from", "a", "--to", "e", "--traffic", "constant", "--load", 5, "--hard-timeout", 0.5)
        self.near(found["flows"][0]["dropped"], 0, 0)
        self.assertEqual([float(row["max_entries"]) for row in found["switches"]], [1, 0, 1, 0, 0])
        self.assertGreater(float(found["controller"][0]["requests"]), 7)

    def test_a_new_route_waits_for_its_relays(self) -> None:
        """Round a ring of six the other way, a to c has the relay e, whose round trip is 4 ms."""
        self.write("ring.csv", "source,target,km\n" + "".join(f"{a},{b},200\n" for a, b in zip("abcdef", "bcdefa")))
        words = ("ring.csv", "--controller", "a", "--from", "a", "--to", "c", "--traffic", "constant", "--load", 200,
                 "--duration", 0.1, "--fail", "a,b")
        whole, relayed = (float(self.simulate(*words, *depth)["summary"][0]["recovery_ms"])
                          for depth in ((), ("--max-depth", "1")))
        self.near(relayed - whole, 4, 0.1)

    def test_every_flow_recovers_while_entries_come_and_go(self) -> None:
        for header, control in itertools.product(HEADERS, ("overlay", "in-band")):
            run, = self.simulate("os3e", "--controller", "Chicago,Seattle", "--header", header, "--max-depth", 1,
                                 "--control", control, "--from", "Seattle,Boston", "--traffic", "constant",
                                 "--load", 10, "--duration", 2, "--hard-timeout", 0.7, "--table-size", 30,
                                 "--fail", "Chicago,Cleveland")["runs"]
            self.assertGreater(float(run["flows_hit"]), 0)
            self.assertEqual(run["flows_recovered"], run["flows_hit"])


if __name__ == "__main__":
    main()
