"""Full matrices, whose lower half is skipped where it repeats the upper, and quick looks at files."""

import itertools
import random
from typing import List

from harness import Case, main

NODES = 12


def symmetric_cells(seed: int) -> List[List[str]]:
    chance = random.Random(seed)
    cells = [[""] * NODES for _ in range(NODES)]
    for a, b in itertools.combinations(range(NODES), 2):
        cells[a][b] = cells[b][a] = chance.choice(["", "0", "NA", *map(str, range(10, 20))])
    return cells


def matrix(cells: List[List[str]]) -> str:
    names = [f"n{a}" for a in range(NODES)]
    rows = [["km", *names], *([name, *row] for name, row in zip(names, cells))]
    return "".join(",".join(row) + "\n" for row in rows)


class Dense(Case):
    def test_a_repeated_half_reads_as_one_spelt_otherwise(self) -> None:
        for seed in range(5):
            cells = symmetric_cells(seed)
            respelt = [[cell + ".0" if b < a and cell.isdigit() else cell for b, cell in enumerate(row)]
                       for a, row in enumerate(cells)]
            same, other = (self.sdnscope("info", self.write("m.csv", matrix(each)), "--table", "links")
                           for each in (cells, respelt))
            self.assertEqual((same.stdout, same.stderr), (other.stdout, other.stderr))
            links = self.rows("info", "m.csv", table="links")
            found = {frozenset((row["source"], row["target"])): float(row["length_km"]) for row in links}
            self.assertEqual(found, {frozenset((f"n{a}", f"n{b}")): float(cells[a][b])
                                     for a in range(NODES) for b in range(a) if cells[a][b].startswith("1")})

    def test_lines_without_quotes_read_as_those_with(self) -> None:
        chance = random.Random(1)
        pads = ["", "", " ", "\u00a0", "\u2009 "]
        for delimiter in ",;\t|":
            rows = [[chance.choice(pads) + cell + chance.choice(pads) for cell in line.split(",")]
                    for line in matrix(symmetric_cells(ord(delimiter))).replace("n1", "é1").splitlines()]
            plain, quoted = (
                self.sdnscope("info", self.write("m.csv", "\n".join(
                    delimiter.join(quote + cell + quote for cell in row) for row in rows)), "--table", "links")
                for quote in ("", '"'))
            self.assertIn("é10", plain.stdout)
            self.assertEqual((plain.stdout, plain.stderr), (quoted.stdout, quoted.stderr))

    def test_many_links_are_sorted_and_each_pair_keeps_the_order_of_the_file(self) -> None:
        chance = random.Random(2)
        listed = [(*chance.sample([f"n{a}" for a in range(120)], 2), str(chance.randrange(1, 999)))
                  for _ in range(13000)]
        self.write("e.csv", "source,target,length_km\n" + "".join(",".join(row) + "\n" for row in listed))
        last = {tuple(sorted(row[:2])): row[2] for row in listed}
        links = self.rows("info", "e.csv", "--asymmetric", "last", table="links")
        self.assertEqual([((row["source"], row["target"]), row["length_km"]) for row in links],
                         sorted(last.items()))

    def test_one_differing_cell_is_refused(self) -> None:
        last = NODES - 1
        for (a, b), other in itertools.product(((0, 1), (1, 0), (0, last), (last, 0), (last, last - 1),
                                                (last - 1, last), (7, 3)), ("", "1", "150")):
            cells = symmetric_cells(1)
            cells[a][b], cells[b][a] = other, "15"
            self.refuses("the directions disagree", "info", self.write("m.csv", matrix(cells)))

    def test_a_quick_look_equals_the_stored_topology(self) -> None:
        path = self.write("net.csv", "source,target,length_km,load_mbps,cost,source_port\n"
                                     "c,a,3,-0,0.1,1\nb,a,0,,-0.0,2\nb,c,7,1,,\nb,c,7,2,,\nd,c,,,,\n")
        self.sdnscope("import", path, "--name", "kept")
        for table in ("links", "nodes"):
            self.assertEqual(self.rows("info", path, table=table), self.rows("info", "kept", table=table))

    def test_a_bad_rate_is_called_a_rate(self) -> None:
        for rate in ("fast", "-3"):
            flows = self.write("flows.csv", f"source,target,rate_mbps\nDenver,Seattle,{rate}\n")
            self.refuses(f"line 2, column 3: '{rate}' is not a rate", "analyze", "abilene", "--flows", flows)


if __name__ == "__main__":
    main()
