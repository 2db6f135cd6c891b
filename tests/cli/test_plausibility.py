"""The plausibility checks warn of networks that cannot be the user's, and of no clean one."""

import itertools
import json
import re
from typing import Dict, List, Optional, Sequence, Tuple

from harness import SHARED, Case, main, matching, needs_shared, read_csv

Links = Sequence[Tuple[str, str, Optional[float]]]
Places = Dict[str, Tuple[float, float]]

ROADS = [("Lyon", "Nice", 470), ("Lyon", "Metz", 460), ("Lyon", "Caen", 700), ("Nice", "Metz", 930),
         ("Metz", "Caen", 570)]
FRANCE = {"Lyon": (45.76, 4.84), "Nice": (43.70, 7.27), "Metz": (49.12, 6.18), "Caen": (49.18, -0.37)}


def chain(*names: str) -> Links:
    return [(a, b, None) for a, b in zip(names, names[1:])]


class Warned(Case):
    def warnings(self, *words: str) -> List[str]:
        return [row["detail"] for row in self.rows("info", *words, "--explain") if row["aspect"] == "warning"]

    def graph(self, links: Links, places: Optional[Places] = None, measure: str = "length_km") -> List[str]:
        """Goes through JSON, so that no reader of tables has mended the network first."""
        names = sorted({name for link in links for name in link[:2]} | set(places or {}))
        nodes: Dict[str, Dict[str, object]] = {name: {"id": name} for name in names}
        for name, (latitude, longitude) in (places or {}).items():
            nodes[name].update(latitude=latitude, longitude=longitude)
        edges = [{"source": a, "target": b, measure: value} for a, b, value in links]
        self.write("net.json", json.dumps({"nodes": list(nodes.values()), "links": edges}))
        return self.warnings("net.json")

    def one(self, warnings: List[str], pattern: str) -> None:
        self.assertEqual(len(warnings), 1, warnings)
        self.assertRegex(warnings[0], pattern)


class Totals(Warned):
    def test_a_node_that_sums_or_averages_the_others(self) -> None:
        rows = {name: [km for a, b, km in ROADS if name in (a, b)] for name in FRANCE}
        self.one(self.graph([*ROADS, *((name, "合計", sum(row)) for name, row in rows.items())]), "'合計'.* total ")
        for divisor in (0, 3, 4):
            means = [(name, "Ø", round(sum(row) / (divisor or len(row)))) for name, row in rows.items()]
            self.one(self.graph([*ROADS, *means]), "'Ø'.* mean ")

    def test_a_link_that_sums_or_averages_the_others(self) -> None:
        self.one(self.graph([*ROADS, ("Razem", "5", 3130)]), "'5' to 'Razem'.* total ")
        self.one(self.graph([*ROADS, ("Moyenne", "5", 626)]), "'5' to 'Moyenne'.* mean ")
        self.assertEqual(self.graph([*ROADS, ("Caen", "Halifax", 3130)]), [])

    def test_hubs_and_equal_links_are_no_summaries(self) -> None:
        self.assertEqual(self.graph([(a, b, 100) for a, b in itertools.combinations("abcde", 2)]), [])
        self.assertEqual(self.graph([("hub", name, 10 + 7 * i) for i, name in enumerate("abcde")]), [])


class Names(Warned):
    def test_twins(self) -> None:
        for a, b in (("Oslo", "Oslo."), ("Malmö", "MALMO"), ("Łódź", "Lodz"), ("St. Louis", "St Louis"),
                     ("New_York", "New York"), ("07", "7"), ("7", "7.0"), ("Орёл", "орел"), ("s 1", "S1")):
            self.one(self.graph(chain(a, "x", b)), "spell them alike")

    def test_names_that_are_only_alike(self) -> None:
        self.assertEqual(self.graph(chain("Node 1", "Node 2", "e1-11", "e11-1", "1", "-1", "1.1", "1.10", "11", "A", "A'",
                                          "9007199254740992", "9007199254740993", "かき", "かぎ")), [])
        self.assertEqual(self.graph(chain("San Jose", "San José"), {"San Jose": (37.3, -121.9), "San José": (9.9, -84.1)}), [])

    def test_coordinates(self) -> None:
        self.one(self.graph([(name, str(place[0]), 5) for name, place in FRANCE.items()]), "coordinates.*--nodes")
        self.one(self.graph([("1", "565", 575), ("2", "25", 185), ("3", "345", 750)]), "coordinates")
        self.assertEqual(self.graph(chain("1.1", "1.2", "2.1", "2.2")), [])


class Geography(Warned):
    def test_zero_zero(self) -> None:
        self.one(self.graph(chain(*FRANCE), {**FRANCE, "Metz": (0, 0)}), "'Metz' is at latitude 0")
        self.assertEqual(self.graph(chain("a", "b", "c"), {"a": (0, 0), "b": (0, 10.5), "c": (5, 20)}), [])

    def test_all_swapped(self) -> None:
        for places in ({"Lima": (-12.05, -77.04), "Quito": (-0.18, -78.47), "La Paz": (-16.5, -68.15)},
                       {"Delhi": (28.6, 77.2), "Pune": (18.5, 73.9), "Patna": (25.6, 85.1)},
                       {"Oslo": (59.9, 10.75), "Bergen": (60.4, 5.3), "Bodø": (67.3, 14.4)}):
            self.assertEqual(self.graph(chain(*places), places), [])
            self.one(self.graph(chain(*places), {name: (x, y) for name, (y, x) in places.items()}), "swapped")

    def test_one_swapped(self) -> None:
        self.one(self.graph(chain(*FRANCE), {**FRANCE, "Lyon": (4.84, 45.76)}), "'Lyon'.*swapped")
        self.assertEqual(self.graph(chain(*FRANCE, "Cayenne"), {**FRANCE, "Cayenne": (4.92, -52.31)}), [])

    def test_shorter_than_the_great_circle(self) -> None:
        self.assertEqual(self.graph(ROADS, FRANCE), [])
        self.one(self.graph([*ROADS, ("Nice", "Caen", 120)], FRANCE), "1 link is.*'Caen' to 'Nice' is 120 km")
        self.one(self.graph([("Nice", "Caen", 1)], FRANCE, "delay_ms"), "is 1 ms")
        self.assertEqual(self.graph([("Nice", "Caen", 4)], FRANCE, "delay_ms"), [])

    def test_kilometres_taken_as_miles(self) -> None:
        self.write("net.nodes.csv", "name,lat,lon\n" + "".join(f"{name},{y},{x}\n" for name, (y, x) in FRANCE.items()))
        for per_km, options, warned in ((1, "", True), (0.6214, "", False), (1, "--unit mi", False)):
            self.write("net.csv", "".join(f"{a},{b},{km * per_km:.0f}\n" for a, b, km in ROADS))
            self.assertEqual("times the great circles" in " ".join(self.warnings("net.csv", *options.split())), warned)


class Clean(Warned):
    def test_bundled_networks(self) -> None:
        for name in ("os3e", "abilene", "four-domains"):
            self.assertEqual(self.warnings(name), [], name)

    @needs_shared
    def test_published_networks(self) -> None:
        options = {"nordic-utf16.csv": ["--unit", "km"],
                   "nsfnet-999.txt": ["--no-link", "999", "--unit", "km"],
                   "nsfnet-numeric-labels.csv": ["--unit", "km", "--asymmetric", "min"]}
        # The folders inside placement hold points on a plane, and no networks.
        paths = [path for path in matching(SHARED, "placement/*.csv") + matching(SHARED, "topologies/*/*")
                 if not path.name.endswith(("expected.csv", ".nodes.csv"))]
        self.assertGreater(len(paths), 40)
        true_warnings = "too few nodes have coordinates|holds no distances"
        for path in paths:
            with self.subTest(path.name):
                warnings = self.warnings(str(path), *options.get(path.name, []))
                self.assertEqual([text for text in warnings if not re.search(true_warnings, text)], [])


class Explain(Case):
    def setUp(self) -> None:
        super().setUp()
        self.write("net.csv", "Leased lines\nkm,a,b,c\na,0,5,7\nb,5,0,9\nc,7,9,0\n")

    def test_the_reading_of_a_file(self) -> None:
        rows = self.rows("info", "net.csv", "--explain")
        self.assertEqual(rows[0], {"aspect": "format", "detail": "matrix"})
        self.assertLessEqual({"layout", "skipped", "unit"}, {row["aspect"] for row in rows})
        self.assertEqual(self.rows("info", "net.csv", table="reading"), rows)
        self.assertEqual(self.rows("info", "net.csv", "--explain", "--db", "x.db"), rows)
        self.assertEqual(json.loads(self.sdnscope("info", "net.csv", "--explain", "--format", "json").stdout), rows)
        self.sdnscope("info", "net.csv", "--explain", "--out", "out", "--no-figures")
        self.assertEqual(read_csv(self.folder / "out" / "reading.csv"), rows)

    def test_beside_another_table(self) -> None:
        done = self.sdnscope("info", "net.csv", "--explain", "--table", "links")
        self.assertIn("length_km", done.stdout)
        self.assertIn("format: matrix", done.stderr)

    def test_a_stored_topology(self) -> None:
        self.sdnscope("import", "net.csv")
        details = {row["aspect"]: row["detail"] for row in self.rows("info", "net", "--explain")}
        self.assertEqual(details["format"], "matrix")
        self.assertIn("net.csv", details["stored"])


class TinyDelays(Warned):
    def repetita(self, first: float, second: float, places: Sequence[str] = ("0 0",) * 3) -> str:
        nodes = "".join(f"{name} {place}\n" for name, place in zip("abc", places))
        return self.write("net.graph", f"NODES 3\nlabel x y\n{nodes}EDGES 2\nlabel src dest weight bw delay\n"
                                       f"e0 0 1 1 1000 {first}\ne1 1 2 1 1000 {second}\n").name

    def follow(self, name: str, unit: str) -> List[float]:
        self.one(self.warnings(name), f"too small .* give --unit {unit}, .* --unit [um]s$")
        return [float(row["delay_ms"]) for row in self.rows("info", name, "--unit", unit, "--strict", table="links")]

    def test_the_advice_gives_the_right_delays(self) -> None:
        self.assertEqual(self.follow(self.repetita(2, 137), "ms"), [2, 137])
        self.assertEqual(self.follow(self.repetita(0.002, 0.03), "s"), [2, 30])
        self.graph([("a", "b", 0.002), ("b", "c", 0.03)], measure="delay")
        self.assertEqual(self.follow("net.json", "s"), [2, 30])
        for table in ("source,target,latency\na,b,0.002\nb,c,0.03\n", "delay,a,b,c\na,0,0.002,\nb,0.002,0,0.03\nc,,0.03,0\n"):
            self.assertEqual(self.follow(self.write("net.csv", table).name, "s"), [2, 30])

    def test_small_delays_that_something_vouches_for(self) -> None:
        self.assertEqual(self.warnings(self.repetita(2, 30), "--unit", "us"), [])
        self.assertEqual(self.warnings(self.repetita(40, 60, ("8.5 47.4", "8.6 47.4", "8.7 47.5"))), [])
        self.assertEqual(self.warnings(self.repetita(5, 900)), [])
        self.assertEqual(self.warnings(self.repetita(0, 0)), [])
        self.assertEqual(self.graph([("a", "b", 0.05), ("b", "c", 2)], measure="delay_us"), [])
        self.assertEqual(self.warnings(self.write("net.csv", "source,target,delay_ms\na,b,0.002\n").name), [])

    def test_delays_too_small_for_any_network(self) -> None:
        self.one(self.graph([("a", "b", 0.002)], measure="delay_us"), "too small for any network")

    @needs_shared
    def test_published_graphs(self) -> None:
        for name, tiny in (("Abilene", False), ("steering/Geant2012", False), ("steering/rf1239", True),
                           ("steering/rf1755", True)):
            said = self.warnings(str(SHARED / f"traffic/{name}.graph"))
            self.assertEqual(any("give --unit ms" in warning for warning in said), tiny, name)


if __name__ == "__main__":
    main()
