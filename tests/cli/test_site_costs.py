"""The node column site_cost, and the placements that weigh it against latency."""

import itertools
import random
import sqlite3
from contextlib import closing
from typing import List, Sequence

from harness import ROOT, SHARED, Case, Word, main, needs_shared, read_csv

LINE = "source,target,km\nA,B,100\nB,C,100\n"
AS_MODELLED = ("--routing", "length", "--control-bytes", "0")
TOTAL = ("--objective", "latency-total+site-cost")


class Column(Case):
    def files_with(self, costs: Sequence[str], heading: str = "site_cost") -> None:
        self.write("line.csv", LINE)
        self.write("line.nodes.csv", f"name;{heading}\n" + "".join(
            f"{name};{cost}\n" for name, cost in zip("ABC", costs)))

    def costs(self, topology: Word) -> List[str]:
        return [row["site_cost"] for row in self.rows("info", topology, table="nodes")]

    def warnings(self, topology: Word) -> str:
        return self.sdnscope("info", topology, "--quiet").stderr

    def old_store(self, costs: Sequence[str], store_format: int, heading: str = "site_cost") -> None:
        """In a new folder, the files and a store that kept their column as text."""
        self.setUp()
        self.files_with(costs, heading)
        first, second = ((ROOT / "queries" / "migrations" / name).read_text(encoding="utf-8")
                         for name in ("001.sql", "002.sql"))
        cells = ", ".join(f"(1, {node}, '{heading}', '{cost}')" for node, cost in enumerate(costs) if cost)
        with closing(sqlite3.connect(self.folder / "sdnscope.db")) as store:
            store.executescript(f"""BEGIN; {first}
                INSERT INTO topologies VALUES (1, 'line', 1, 'old', 'old', 'line.csv', 'edges', '');
                INSERT INTO nodes (topology_id, id, name, inferred)
                VALUES (1, 0, 'A', 0), (1, 1, 'B', 0), (1, 2, 'C', 0);
                INSERT INTO links (topology_id, source, target, length_nm, parallel_links)
                VALUES (1, 0, 1, 100e12, 1), (1, 1, 2, 100e12, 1);
                INSERT INTO node_attributes VALUES {cells};
                {second + "UPDATE topologies SET imported_in_format = 2;" if store_format == 2 else ""}
                PRAGMA application_id = 0x53444E53; PRAGMA user_version = {store_format}; COMMIT""")

    def test_the_store_and_every_export_keep_it(self) -> None:
        self.files_with(["7.5", "", "0"])
        self.sdnscope("import", "line.csv")
        self.assertEqual(self.costs("line"), ["7.5", "", "0"])
        for name in ("copy.csv", "copy.graphml", "copy.json"):
            self.sdnscope("export", "line", "--to", name)
            self.assertEqual(self.costs(name), ["7.5", "", "0"], name)

    def test_a_graph_file_gives_it(self) -> None:
        self.write("pair.gml", 'graph [ node [ id 0 label "A" site_cost 2.5 ] node [ id 1 label "B" ] '
                               "edge [ source 0 target 1 km 9 ] ]")
        self.assertEqual(self.costs("pair.gml"), ["2.5", ""])

    def test_a_word_or_a_negative_cost_leaves_it_unused(self) -> None:
        for cost in ("high", "-1"):
            self.files_with(["1", cost, "3"])
            self.assertIn(f"'site_cost' holds '{cost}'", self.warnings("line.csv"))
            self.assertEqual(self.costs("line.csv"), ["", "", ""])

    def test_an_old_store_gives_what_its_file_does(self) -> None:
        certain = (["1", "", "30"], ["7.5", "2.125", "n/a"], ["2,5", "4.000", "3"])
        for costs, store_format, heading in itertools.product(certain, (1, 2), ("site_cost", "Site cost")):
            with self.subTest(costs=costs, store_format=store_format, heading=heading):
                self.old_store(costs, store_format, heading)
                self.assertEqual(self.costs("line"), self.costs("line.csv"))
                self.assertNotEqual(self.costs("line")[0], "")
                self.assertEqual(self.warnings("line"), "")
                self.assertIn("was already in", self.sdnscope("import", "line.csv").stderr)

    def test_an_old_store_in_doubt_asks_for_a_new_import(self) -> None:
        for store_format in (1, 2):
            self.old_store(["4.000", "1", "2"], store_format)
            self.assertIn("are not used: site_cost; import its file again", self.warnings("line"))
            self.assertEqual(self.costs("line"), ["", "", ""])
            self.sdnscope("import", "line.csv", "--replace", "--decimal", "comma")
            self.assertEqual(self.warnings("line"), "")
            self.assertEqual(self.costs("line"), ["4000", "1", "2"])


class Placements(Case):
    def check(self, best: float, controllers: str, *words: Word) -> None:
        (row,) = self.rows("place", "os3e", *AS_MODELLED, *words)
        self.near(row["best"], best, 1e-6)
        self.assertEqual((row["controllers"], row["proven"]), (controllers, "1"))

    def test_a_weighted_sum_on_os3e(self) -> None:
        self.check(11.830690, "Dallas|Indianapolis|Salt Lake City",
                   "-k", 3, "--objective", "latency-worst+0.25*inter-controller-worst")

    def test_any_size_on_os3e(self) -> None:
        self.check(184.317678, "El Paso|Nashville|Seattle|Washington DC", "-k", "any", *TOTAL, "--site-cost", 20)

    def test_proofs_agree_with_brute_force_on_a_line(self) -> None:
        """Nodes without a cost of their own take --site-cost, and a required site is paid for too."""
        for seed in range(12):
            draw = random.Random(seed)
            at = sorted(draw.sample(range(40), 8))
            weights = [draw.randint(1, 9) for _ in at]
            own = [draw.choice([None, 0, 15, 60, 400]) if seed % 4 else 5000 for _ in at]
            self.write("net.csv", "source,target,delay_ms\n" + "".join(
                f"n{i},n{i + 1},{at[i + 1] - at[i]}\n" for i in range(7)))
            self.write("net.nodes.csv", "name,weight,site_cost\n" + "".join(
                f"n{i},{weights[i]},{'' if cost is None else cost}\n" for i, cost in enumerate(own)))
            costs = [25 if cost is None else cost for cost in own]
            required = ["--require", "n2"] if seed % 2 == 0 else []
            for k, sizes in (("any", range(1, 9)), ("3", range(3, 4))):
                least = min(sum(costs[site] for site in sites) +
                            sum(weight * min(abs(x - at[site]) for site in sites) for x, weight in zip(at, weights))
                            for size in sizes for sites in itertools.combinations(range(8), size)
                            if not required or 2 in sites)
                with self.subTest(seed=seed, k=k):
                    (row,) = self.rows("place", "net.csv", "-k", k, *TOTAL, *AS_MODELLED, *required,
                                       "--site-cost", 25, "--method", "exact")
                    self.near(row["best"], least, 1e-6)
                    self.assertEqual((row["proven"], int(row["k"])), ("1", len(row["controllers"].split("|"))))

    @needs_shared
    def test_the_published_optima_are_proven(self) -> None:
        folder = SHARED / "placement" / "site-costs"
        for expected in read_csv(folder / "expected.csv"):
            with self.subTest(expected["problem"]):
                (row,) = self.rows("place", folder / f"{expected['problem']}.csv", "-k", "any", *TOTAL,
                                   "--control-bytes", 0)
                self.near(row["best"], float(expected["optimum"]), 1e-4)
                self.assertEqual((row["proven"], row["bound"]), ("1", row["best"]))


if __name__ == "__main__":
    main()
