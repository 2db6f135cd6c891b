"""Headers of limited depth, against published values and against every path of small networks."""

import random
from collections import Counter
from typing import Dict, Iterator, List, Tuple

from harness import SHARED, Case, Word, main, needs_shared, read_csv, row_where

Costs = Dict[Tuple[str, str], int]

# Header, depth, flows with a relay, relays, mean and reduction, with the controller at Chicago.
OS3E = [("ports", 1, 904, 1604, 39.145033, 17.0), ("ports", 3, 516, 532, 32.061791, 32.0),
        ("ports", 5, 168, 168, 29.501838, 37.4), ("ports", 8, 0, 0, 27.420022, 41.8),
        ("segments", 1, 180, 184, 29.989152, 36.4), ("segments", 2, 4, 4, 27.497376, 41.7),
        ("next-hop-segments", 1, 89, 89, 28.813083, 38.9), ("next-hop-segments", 2, 1, 1, 27.439474, 41.8)]
NO_PACKETS = ("--data-bytes", "0", "--control-bytes", "0")
KM_PER_MS = 200
INSTALL_MS = 0.25


def every_path(costs: Costs, path: List[str], end: str) -> Iterator[List[str]]:
    if path[-1] == end:
        yield path
        return
    for a, b in costs:
        if a == path[-1] and b not in path:
            yield from every_path(costs, path + [b], end)


def cost_of(costs: Costs, path: List[str]) -> int:
    return sum(costs[link] for link in zip(path, path[1:]))


def is_only_cheapest(costs: Costs, path: List[str]) -> bool:
    return all(other == path or cost_of(costs, other) > cost_of(costs, path)
               for other in every_path(costs, path[:1], path[-1]))


def segment_ends(costs: Costs, path: List[str]) -> List[int]:
    ends = [0]
    while ends[-1] < len(path) - 1:
        at = ends[-1]
        reached = [to for to in range(at + 1, len(path)) if is_only_cheapest(costs, path[at:to + 1])]
        ends.append(max(reached, default=at + 1))
    return ends[1:]


def label_count(costs: Costs, path: List[str], header: str) -> int:
    if header == "ports":
        return len(path) - 2
    return len(segment_ends(costs, path if header == "segments" else path[1:]))


def relays_of(costs: Costs, path: List[str], header: str, depth: int) -> List[str]:
    if header == "ports":
        return path[depth + 1:-1:depth + 1]
    labelled = path if header == "segments" else path[1:]
    ends = segment_ends(costs, labelled)
    if len(ends) <= depth:
        return []
    rest = labelled[ends[depth - 1]:]
    return [rest[0], *relays_of(costs, rest, header, depth)]


class Published(Case):
    def test_os3e(self) -> None:
        for header, depth, flows, relays, mean_ms, reduction in OS3E:
            options: List[Word] = ["os3e", "--header", header]
            row = self.rows("depth", *options, "--controller", "Chicago")[depth - 1]
            self.assertEqual([int(row[key]) for key in ("max_depth", "flows_with_relay", "relays")],
                             [depth, flows, relays])
            self.near(row["source_routed_mean_ms"], mean_ms, 1e-6)
            self.near(row["reduction_pct"], reduction, 0.05)
            options += ["--max-depth", depth]
            self.near(self.rows("analyze", *options)[1]["mean_ms"], mean_ms, 1e-6)
            scaled = self.rows("scale", *options, "--factors", "2,1", "--radii", 9000)
            for point in scaled[1:]:
                self.near(point["source_routed_mean_ms"], mean_ms, 1e-6)
            (state,) = self.rows("state", *options, table="summary")
            self.near(state["source_routed_messages"], 2 + 2 * relays / 1122, 1e-9)
            self.near(state["state_reduction_pct"], 100 - 100 * (1122 + relays) / 4876, 1e-9)
            self.assertEqual(int(state["max_header_bits"]),
                             16 + 8 * (depth + 1) if header == "ports" else 32 * depth)

    @needs_shared
    def test_aubrys_segment_counts(self) -> None:
        for name in ("Abilene", "Nsfnet", "Renater2010"):
            rows = self.rows("depth", SHARED / "segments" / f"{name}.csv", "--routing", "length",
                             "--header", "segments", table="flows")
            # Whole lines are compared, as the published names hold commas and have no quotes.
            found = {f"{row['source']},{row['destination']},{row['labels']}" for row in rows}
            expected = (SHARED / "segments" / f"{name}-expected.csv").read_text().splitlines()[1:]
            self.assertEqual(found, set(expected), name)


class BruteForce(Case):
    def draw_network(self, seed: int) -> Tuple[Costs, Costs]:
        """Few distinct lengths and costs, 0 among them, so that many paths tie."""
        draw = random.Random(seed)
        names = draw.sample("ABCDEFGHI", 9)
        links = {(names[max(0, i - draw.choice((1, 1, 2)))], names[i]) for i in range(1, 9)}
        links |= {(names[i], names[draw.randrange(i + 1, 9)]) for i in draw.sample(range(8), 4)}
        km: Costs = {}
        costs: Costs = {}
        has_costs = seed % 3 == 0
        text = "source,target,km,cost\n" if has_costs else "source,target,km\n"
        for a, b in sorted(links):
            km[a, b] = km[b, a] = draw.choice((0, 100, 100, 200))
            costs[a, b] = costs[b, a] = draw.choice((1, 1, 2, 3)) if has_costs else km[a, b]
            text += f"{a},{b},{km[a, b]}" + (f",{costs[a, b]}\n" if has_costs else "\n")
        self.write("net.csv", text)
        self.write("rates.csv", "source,target,mbps\n" + "".join(
            f"{a},{b},{draw.randint(1, 9)}\n" for a in names for b in names
            if a != b and draw.random() < 0.6))
        return km, costs

    def check(self, seed: int, header: str) -> None:
        km, costs = self.draw_network(seed)
        routing = "length" if seed % 4 == 1 else "hops"
        common = ["net.csv", "--routing", routing, *(["--flows", "rates.csv"] if seed % 2 else [])]
        timed: List[Word] = [*common, *NO_PACKETS, "--controller", "A,E", "--install-delay", INSTALL_MS]

        def ctl(a: str, b: str) -> float:
            hops_count = routing == "hops"
            return min((len(path) * hops_count, cost_of(km, path))
                       for path in every_path(km, [a], b))[1] / KM_PER_MS

        control = {(site, node): ctl(site, node) for site in "AE" for node in "ABCDEFGHI"}
        master = {node: "E" if control["E", node] < control["A", node] else "A" for node in "ABCDEFGHI"}
        flows = self.rows("analyze", *timed, table="flows")
        paths = [flow["path"].split("|") for flow in flows]
        rates = [float(flow.get("rate_mbps", 1)) for flow in flows]
        labels = [label_count(costs, path, header) for path in paths]
        timed += ["--header", header]
        self.assertEqual([int(row["labels"]) for row in self.rows("depth", *timed, table="flows")], labels)
        depths = self.rows("depth", *timed)
        self.assertEqual(len(depths), max(1, *labels))
        for depth, row in enumerate(depths, 1):
            relays = [relays_of(costs, path, header, depth) for path in paths]
            times = [float(flow["source_routed_ms"]) +
                     max((2 * (control[master[flow["source"]], master[x]] + control[master[x], x]) + INSTALL_MS
                          for x in nodes), default=0) for flow, nodes in zip(flows, relays)]
            self.assertEqual((int(row["flows_with_relay"]), int(row["relays"])),
                             (sum(map(bool, relays)), sum(map(len, relays))))
            self.near(row["source_routed_mean_ms"], sum(t * r for t, r in zip(times, rates)) / sum(rates), 1e-9)
            if depth != 1 + seed % 2:
                continue
            limited = self.rows("analyze", *timed, "--max-depth", depth, table="flows")
            self.assertEqual([int(flow["labels"]) for flow in limited], labels)
            for flow, ms, nodes in zip(limited, times, relays):
                self.near(flow["source_routed_ms"], ms, 1e-9)
                self.assertEqual(int(flow["relays"]), len(nodes))
            switches = self.rows("state", *common, "--header", header, "--max-depth", depth, table="switches")
            self.assertEqual(+Counter({row["switch"]: int(row["source_routed_entries"]) for row in switches}),
                             Counter(x for path, nodes in zip(paths, relays) for x in [path[0], *nodes]))

    def test_seeded_networks(self) -> None:
        for seed in range(12):
            for header in ("ports", "segments", "next-hop-segments"):
                with self.subTest(seed=seed, header=header):
                    self.check(seed, header)

    def test_a_chain_of_ties_has_several_relays_a_flow(self) -> None:
        """Each square of the chain offers two ways, and the costs differ by direction."""
        draw = random.Random(1)
        links = [pair for i in range(6) for side in "ab"
                 for pair in ((f"n{i}", f"{side}{i}"), (f"{side}{i}", f"n{i + 1}"))]
        costs = {link: draw.choice((1, 1, 1, 2)) for a, b in links for link in ((a, b), (b, a))}
        self.write("chain.csv", "source,target,km,cost,reverse_cost\n" + "".join(
            f"{a},{b},{draw.randint(1, 9)}00,{costs[a, b]},{costs[b, a]}\n" for a, b in links))
        words = ("chain.csv", "--header", "next-hop-segments", "--controller", "n0,n4", "--install-delay", "1")
        most = 0
        for depth, row in enumerate(self.rows("depth", *words), 1):
            flows = self.rows("analyze", *words, "--max-depth", depth, table="flows")
            paths = [flow["path"].split("|") for flow in flows]
            relays = [len(relays_of(costs, path, "next-hop-segments", depth)) for path in paths]
            self.assertEqual([(int(flow["labels"]), int(flow["relays"])) for flow in flows],
                             [(label_count(costs, path, "next-hop-segments"), n) for path, n in zip(paths, relays)])
            self.assertEqual((int(row["flows_with_relay"]), int(row["relays"])), (sum(map(bool, relays)), sum(relays)))
            self.near(row["source_routed_mean_ms"], sum(float(f["source_routed_ms"]) for f in flows) / len(flows), 1e-8)
            most = max(most, *relays)
        self.assertGreater(most, 2)


class WithOtherFeatures(Case):
    def test_a_row_equals_analyze_at_that_depth(self) -> None:
        masters = self.sdnscope("place", "os3e", "-k", 3, "--table", "assignment", "--format", "csv")
        self.write("masters.csv", masters.stdout)
        for options in ("--runs 4 --length-error 20% --header segments", "--sample 9 --flows gravity",
                        "--masters masters.csv", "--routing bar --rate 1Gbps --header segments",
                        "--runs 4 --length-error 20% --header next-hop-segments",
                        "--routing bar --rate 1Gbps --sample 9 --header next-hop-segments"):
            row = self.rows("depth", "os3e", *options.split())[0]
            mean = self.rows("analyze", "os3e", *options.split(), "--max-depth", 1, table="reduction")[0]
            for column in ("reduction_pct", "ci_low_pct", "ci_high_pct", "range_low_pct"):
                self.near(row[column] or -1, float(mean[column] or -1), 1e-8)

    def test_a_study_says_its_depth_and_so_does_its_report(self) -> None:
        headline = self.rows("study", "os3e", "--max-depth", 3, "--max-controllers", 1, "--out", "first",
                             "--no-figures")
        self.near(row_where(headline, key="mean_reduction")["value"], 32.0, 0.05)
        self.assertEqual(row_where(headline, key="header_depth")["value"], "3 port labels")
        self.sdnscope("report", "last", "--db", "first/study.db", "--out", "again", "--no-figures")
        for folder in (self.folder / "first", self.folder / "again"):
            self.assertIn("holds at most 3 port labels.</li>", (folder / "index.html").read_text())
            self.near(read_csv(folder / "fig-depth.csv")[-1]["reduction_pct"], 41.8, 0.05)

    def test_a_study_names_next_hop_segments(self) -> None:
        headline = self.rows("study", "os3e", "--header", "next-hop-segments", "--max-depth", 1,
                             "--max-controllers", 1, "--controller", "Chicago", "--out", "out", "--no-figures")
        self.near(row_where(headline, key="mean_reduction")["value"], 38.9, 0.05)
        self.assertEqual(row_where(headline, key="header_depth")["value"], "1 next-hop segment")
        self.assertIn("3</strong> next-hop segments holds", (self.folder / "out/index.html").read_text())

    def test_compare_takes_a_depth(self) -> None:
        (row,) = self.rows("compare", "os3e", "--max-depth", 3)
        mean = self.rows("analyze", "os3e", "--max-depth", 3, "--controller", row["best_mean_site"],
                         table="reduction")[0]
        self.near(row["mean_reduction_pct"], float(mean["reduction_pct"]), 1e-8)

    def test_wrong_usage(self) -> None:
        self.assertIn("it needs --max-depth", self.sdnscope("analyze", "os3e", "--header", "segments").stderr)
        self.refuses("--max-depth", "analyze", "os3e", "--max-depth", 0, status=2)
        self.write("some.csv", "source,target,km,cost\nA,B,1,1\nB,C,1,\n")
        self.refuses("only 1 of the 2 links", "depth", "some.csv", "--header", "segments")


if __name__ == "__main__":
    main()
