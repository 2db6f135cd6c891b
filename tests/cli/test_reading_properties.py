"""What holds for every table, on seeded ones: row order is no evidence, exports read back, and links,
flows and nodes share their layouts."""

import csv
import io
import itertools
import json
import random
from typing import Dict, FrozenSet, List, Tuple

from harness import SANITIZED, Case, main
from layouts import LAYOUTS, Rows, Sample, delimited

SEEDS = 15 if SANITIZED else 60
# Names that are also words for a total, a heading, a unit, a ditto or no value, or are numbers.
NAMES = ["Total", "Soma", "Lat", "To", "701", "From", "Mean", "Sum", "source", "target", "km", "ms", "name", "id",
         "DE", "NA", "0", "1", "2", "1239", "Max", "idem", "〃", "Unit: km", "Miles City", "Oslo", "Bergen", "#1", "x"]

Reading = Tuple[int, str, bool]


def small_links(draw: random.Random, names: List[str]) -> Rows:
    """Lengths so small that they often add up to one another."""
    pairs = draw.sample(list(itertools.combinations(names, 2)), draw.randint(2, len(names)))
    return [[*draw.sample(pair, 2), str(draw.randint(1, 6))] for pair in pairs]


class RowOrder(Case):
    def reading(self, rows: Rows, *words: str) -> Reading:
        """The exit status, the table, and whether there was a warning."""
        self.write("table.csv", delimited(rows))
        process = self.start(*words, "--format", "csv", "--quiet")
        printed, said = process.communicate()
        self.assertNotIn("Sanitizer", said)
        return process.returncode, "".join(sorted(printed.splitlines(True))), "warning" in said and not process.returncode

    def check_orders(self, draw: random.Random, header: List[str], rows: Rows, *words: str) -> int:
        """Gives 1 where the table was read, and 0 where it was refused."""
        first = self.reading([header, *rows], *words)
        for order in (rows[::-1], draw.sample(rows, len(rows))):
            self.assertEqual(self.reading([header, *order], *words), first, f"{header}\n{rows}\n{order}")
        return first[0] == 0

    def test_lists_of_links(self) -> None:
        read = 0
        names = [name for name in NAMES if name not in ("idem", "〃", "#1")]
        for seed in range(SEEDS):
            draw = random.Random(seed)
            rows = small_links(draw, draw.sample(names, draw.randint(4, 7)))
            total = sum(int(row[2]) for row in rows)
            if draw.random() < 0.4:
                rows += [[*row[:2], str(draw.randint(1, 9))] for row in rows for _ in range(draw.randint(1, 4))]
            elif draw.random() < 0.5:
                rows.append([draw.choice(("Razem", "Alls", "")), draw.choice(("", f"{len(rows)} links")), str(total)])
                rows[-1][1] *= bool(rows[-1][0])
            header = draw.choice((["source", "target", "length_km"], ["from", "to", "km"], ["src", "dst", "delay_ms"],
                                  ["u", "v", "rtt_ms"]))
            read += self.check_orders(draw, header, rows, "info", "table.csv", "--table", "links")
        self.assertGreater(read, 0.9 * SEEDS)

    def test_labelled_matrices(self) -> None:
        read = 0
        for seed in range(SEEDS):
            draw = random.Random(seed)
            names = draw.sample([name for name in NAMES if name != "km"], draw.randint(3, 6))
            lengths = {frozenset(row[:2]): row[2] for row in small_links(draw, names)}
            upper, own = draw.random() < 0.4, draw.choice(("", "0"))
            rows = [[a, *(own if a == b else lengths.get(frozenset((a, b)), "") * (j > i or not upper)
                          for j, b in enumerate(names))] for i, a in enumerate(names)]
            if draw.random() < 0.4:
                rows.append(["Razem", *(str(sum(int(cell or 0) for cell in column)) for column in list(zip(*rows))[1:])])
            read += self.check_orders(draw, ["km", *names], rows, "info", "table.csv", "--table", "links")
        self.assertGreater(read, 0.9 * SEEDS)

    def test_flows_and_nodes(self) -> None:
        for seed in range(SEEDS // 2):
            draw = random.Random(seed)
            names = draw.sample(NAMES, 5)
            self.write("net.json", json.dumps({"nodes": [{"id": name} for name in names], "links": [
                {"source": a, "target": b, "length_km": 9} for a, b in zip(names, names[1:])]}))
            flows = [[f"{hour}:00", *row] for hour in (9, 10, 11) for row in small_links(draw, names)]
            self.assertTrue(self.check_orders(draw, ["time", "from", "to", "rate"], flows, "analyze", "net.json", "--flows",
                                              "table.csv", "--flows-block", "2", "--table", "flows"), flows)
            nodes = [[name, str(draw.randint(1, 4))] for name in names]
            nodes.append(["Razem", str(sum(int(row[1]) for row in nodes))])
            self.assertTrue(self.check_orders(draw, ["name", "weight"], nodes, "info", "net.json", "--nodes", "table.csv",
                                              "--table", "nodes"), nodes)


class Exports(Case):
    def test_each_reads_back_the_same(self) -> None:
        for seed in range(SEEDS):
            draw = random.Random(seed)
            names = draw.sample(NAMES, draw.randint(3, 8))
            measure = draw.choice(("length_km", "delay_ms"))
            links: List[Dict[str, object]] = [{"source": a, "target": b, measure: int(value) - draw.randint(0, 1)}
                                              for a, b, value in small_links(draw, names)]
            for link in links:
                if draw.random() < 0.2:
                    link["bandwidth_mbps"] = draw.randint(1, 3)
                if draw.random() < 0.1:
                    del link[measure]
            nodes = [{"id": name, "weight": draw.randint(1, 3)} if seed % 2 and draw.random() < 0.7 else {"id": name}
                     for name in names]
            self.write("net.json", json.dumps({"nodes": nodes, "links": links}))
            store = ("--db", f"{seed}.db", "--name", "net")
            self.sdnscope("import", "net.json", *store)
            for name in ("a.csv", "b.matrix.csv", "c.graphml", "d.json"):
                self.sdnscope("export", "net.json", "--to", name)
                with self.subTest(seed=seed, text=(self.folder / name).read_text(encoding="utf-8")):
                    self.assertIn("same content", self.sdnscope("import", name, *store).stderr)


class SharedLayouts(Case):
    def network_of(self, sample: Sample) -> None:
        self.write("net.csv", delimited([["source", "target", "km"], *([a, b, "1"] for a, b in zip(sample.names, sample.names[1:]))]))

    def read_as_links(self, sample: Sample) -> bool:
        self.write("links.txt", sample.text)
        printed = self.start("info", "links.txt", *sample.options, "--table", "links", "--format", "csv").communicate()[0]
        return sample.lengths == {frozenset((row["source"], row["target"])): float(row["length_km"] or "nan")
                                  for row in csv.DictReader(io.StringIO(printed))}

    def test_what_is_read_as_links_is_read_as_flows(self) -> None:
        read = 0
        for layout, seed in itertools.product(LAYOUTS, range(SEEDS // 5)):
            sample = Sample(layout, seed)
            if not self.read_as_links(sample):
                continue
            read += 1
            self.network_of(sample)
            self.write("flows.txt", sample.text.replace(f"{sample.language.length} (km)", "Gbps").replace("km", "Gbps"))
            with self.subTest(layout=layout, seed=seed, text=sample.text):
                unit = ["--flows-unit", "Gbps"] if sample.options else []
                flows = self.rows("analyze", "net.csv", "--flows", "flows.txt", *unit, table="flows")
                rates: Dict[FrozenSet[str], float] = {
                    frozenset((row["source"], row["destination"])): round(float(row["rate_mbps"]) / 1000, 6) for row in flows}
                self.assertEqual(rates, sample.lengths)
        self.assertGreater(read, 0.8 * len(LAYOUTS) * (SEEDS // 5))

    def test_nodes_in_the_layouts_of_lists(self) -> None:
        for seed in range(SEEDS):
            sample = Sample("node_list", seed)
            self.network_of(sample)
            self.write("nodes.txt", sample.text)
            with self.subTest(seed=seed, text=sample.text):
                nodes = self.rows("info", "net.csv", "--nodes", "nodes.txt", "--strict", table="nodes")
                self.assertEqual({row["name"]: float(row["requests"]) for row in nodes}, sample.requests)


if __name__ == "__main__":
    main()
