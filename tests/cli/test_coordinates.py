"""Coordinates as people write them, and lists of sites under --connect."""

import itertools
import math
import random
from typing import Dict, List, Set, Tuple

from harness import Case, main

Place = Tuple[float, float]
PLACES = {"Lima": (-12.05, -77.025), "Perth": (-31.95, 115.875), "Reykjavik": (64.15, -21.95)}
LINKS = "source,target\nLima,Perth\nPerth,Reykjavik\n"
DECIMAL = "Lima,-12.05,-77.025\nPerth,-31.95,115.875\nReykjavik,64.15,-21.95\n"
SPELLINGS = [
    "name,Latitude (°N),Longitude [deg E]\n" + DECIMAL,
    "Stadt;Breitengrad;Längengrad\n" + DECIMAL.replace(",", ";").replace(".", ","),
    "Город,Широта,Долгота\n" + DECIMAL,
    "城市,纬度,经度\n" + DECIMAL,
    "Sites of 2020\n\npop,pop_lat,pop_lng\n" + DECIMAL,
    DECIMAL,
    "name,lat,lon\n,°S,°E\nLima,12.05,-77.025\nPerth,31.95,115.875\nReykjavik,64.15 N,-21.95\n",
    "name,lat,lon,domain\n" + DECIMAL.replace("\n", ",West\n"),
    "name,lat,lon,min\n" + DECIMAL.replace("\n", ",5\n"),
    "name,lat (°S),lon (°W)\nLima,12.05,77.025\nPerth,31.95,115.875 E\nReykjavik,64.15N,21.95\n",
    "name,lat,lon\nLima,−12.05°,282.975\nPerth,-3195e-2,+115.875º\nReykjavik,64:09,-21:57:00\n",
    "name\tlat\tlon\nLima\t12°03′S\t77°01′30″W\nPerth\tS 31 57\tE115° 52.5'\n"
    "Reykjavik\t64d09m00sN\t21°57'0'' West\n",
    "p;q;r\nLima;77°1,5'W;12°3'S\nPerth;115°52,5'E;31°57'S\nReykjavik;21°57'W;64°9'N\n",
    "LatD,LatM,LatS,NS,LonD,LonM,LonS,EW,City\n12,3,0,S,77,1,30,W,Lima\n"
    "31,57,0,S,115,52,30,E,Perth\n64,9,0,N,21,57,0,W,Reykjavik\n",
    "name,lat,N/S,lon,E/W\nLima,12.05,S,77.025,W\nPerth,31.95,S,115.875,E\n"
    "Reykjavik,64.15,N,21.95,W\n",
    'name,lon/lat\nLima,"-77.025,-12.05"\nPerth,"(115.875, -31.95)"\nReykjavik,-21.95 64.15\n',
    "name,shape\nLima,POINT(-77.025 -12.05)\nPerth,POINT (115.875 -31.95)\n"
    "Reykjavik,POINT(-21.95 64.15)\n",
    "name;Lage\nLima;12°3′S 77°1′30″W\nPerth;31,95 S, 115,875 E\nReykjavik;W 21 57 N 64 9\n",
]


def arc(a: Place, b: Place) -> float:
    """In radians, by the haversine formula."""
    (p, x), (q, y) = map(math.radians, a), map(math.radians, b)
    half = math.sin((p - q) / 2) ** 2 + math.cos(p) * math.cos(q) * math.sin((x - y) / 2) ** 2
    return 2 * math.asin(math.sqrt(min(1, half)))


def midpoint(a: Place, b: Place) -> Place:
    (p, x), (q, y) = map(math.radians, a), map(math.radians, b)
    along, across = math.cos(p) + math.cos(q) * math.cos(y - x), math.cos(q) * math.sin(y - x)
    return (math.degrees(math.atan2(math.sin(p) + math.sin(q), math.hypot(along, across))),
            math.degrees(x + math.atan2(across, along)))


def gabriel(places: List[Place]) -> Set[Tuple[int, int]]:
    """By trying every site against the cap over every pair."""
    links = set()
    for (i, a), (j, b) in itertools.combinations(enumerate(places), 2):
        centre, radius = midpoint(a, b), arc(a, b) / 2
        if not any(arc(centre, c) < radius * (1 + 1e-10) and min(arc(a, c), arc(b, c)) > 1e-12
                   for c in places):
            links.add((i, j))
    return links


class Coordinates(Case):
    def check_places(self, *words: str) -> None:
        rows = self.rows("info", *words, table="nodes")
        found: Dict[str, Place] = {
            row["name"]: (round(float(row["latitude"]), 6), round(float(row["longitude"]), 6))
            for row in rows}
        self.assertEqual(found, PLACES)

    def test_every_spelling_gives_the_same_places(self) -> None:
        self.write("links.csv", LINKS)
        for text in SPELLINGS:
            with self.subTest(text):
                self.write("sites.csv", text)
                self.check_places("links.csv", "--nodes", "sites.csv")
                self.check_places("sites.csv", "--connect", "complete")
                self.refuses("--connect complete|gabriel", "info", "sites.csv")

    def test_doubtful_coordinates_are_refused(self) -> None:
        self.write("links.csv", LINKS)
        for text, message in [
            ("name,lat,lon\nLima,77 W,12 S", "line 2, column 2: '77 W' is not a latitude"),
            ("name,lat,lon\nPerth,115.9,-32", "115.9 is no latitude"),
            ("name,lat,lon\nLima,12°61'S,77 W", "is not a latitude"),
            ("name,lat,lon\nLima,-12 S,77 W", "is not a latitude"),
            ("name,lat,lon\nLima,12 S,77 O", "east in some languages"),
            ("name,lat,lon (W)\nLima,-12,-77", "its side is unclear"),
            ("name,lat,lon\nLima,-12,", "only one of"),
            ("name,lat,pituus\nLima,-12,-77", "only one of"),
            ("name,lat,lon,latitude\nLima,-12,-77,3", "'lat' and 'latitude' mean the same"),
        ]:
            with self.subTest(text):
                self.write("sites.csv", text + "\n")
                self.refuses(message, "info", "links.csv", "--nodes", "sites.csv")

    def test_the_reading_is_reported(self) -> None:
        self.write("links.csv", LINKS)
        self.write("sites.csv", "name,lat,lon,people\nLima,-12.5,-77.1,9\nPerth,,,2\n")
        said = self.sdnscope("info", "links.csv", "--nodes", "sites.csv").stderr
        self.assertIn("2 of 3 nodes come from sites.csv, which locates 1", said)
        self.assertIn("not used: 'people'", said)
        self.write("sites.csv", "Oslo,59.9,10.7\nBodø,67.3,14.4\n")
        self.assertIn("latitude was assumed",
                      self.sdnscope("info", "sites.csv", "--connect", "gabriel").stderr)
        self.write("sites.csv", "name,lat,lon\n" + DECIMAL + "Mittel,6.72,5.63\n")
        self.check_places("sites.csv", "--connect", "gabriel")
        self.assertIn("('Mittel') is a total, a mean",
                      self.sdnscope("info", "sites.csv", "--connect", "gabriel").stderr)

    def test_links_are_not_taken_for_sites(self) -> None:
        for text in ["from,to,km,lat,lon\nA,B,3.5,1.5,2.5\nB,C,2.5,4.5,1.5\n", "A,0,3.5\nB,3.5,0\n", "1.1,1.2,3.5\n1.2,1.3,2.5\n",
                     "N1,S2,3.5\nS2,W3,4.5\n", "1,2,3.5\n2,3,4.5\n"]:
            with self.subTest(text):
                self.write("links.csv", text)
                links = self.rows("info", "links.csv", "--unit", "km", table="links")
                self.assertEqual(links[0]["length_km"], "3.5")
                self.refuses("no links, but", "info", "links.csv", "--connect", "complete")

    def test_connect_needs_places_and_room(self) -> None:
        self.write("sites.csv", "name,lat,lon\n" + DECIMAL + "Atlantis,,\n")
        words = ("info", "sites.csv", "--connect", "complete")
        self.refuses("'Atlantis' has none", *words)
        self.check_places(*words[1:], "--missing-coordinates", "drop")
        self.refuses("cannot go with", *words, "--round-trip", status=2)
        self.write("sites.csv", "name,x,y\n" + DECIMAL)
        self.refuses("does not say which columns", *words)
        self.write("sites.csv", "name,lat,lon\n" + "".join(f"n{i},1,2\n" for i in range(4473)))
        self.refuses("10001628 links, past the limit", *words)

    def test_a_graph_file_without_links_is_connected(self) -> None:
        self.write("sites.gml", "graph [\n%s]\n" % "".join(
            f'node [ id {i} label "{name}" Latitude {place[0]} Longitude {place[1]} ]\n'
            for i, (name, place) in enumerate(PLACES.items())))
        links = self.rows("info", "sites.gml", "--connect", "complete", table="links")
        self.assertEqual(len(links), 3)
        for link in links:
            expected = 6371.0088 * arc(PLACES[link["source"]], PLACES[link["target"]])
            self.near(link["length_km"], expected, 0.01)

    def test_gabriel_links_match_brute_force(self) -> None:
        draw = random.Random(12).uniform
        globe = [(draw(-90, 90), draw(-180, 180)) for _ in range(70)]
        date_line = [(draw(-20, -10), (draw(175, 185) + 180) % 360 - 180) for _ in range(70)]
        polar = [(draw(85, 90), draw(-180, 180)) for _ in range(50)] + [(90, 0), (90, 40)]
        twins = date_line[:20] * 2 + [date_line[0]] * 12 + [(-15, 180), (-15, -180)]
        equator = [(0.0, 7.0 * i) for i in range(20)]
        for places in [globe, globe[:3], date_line, polar, twins, equator]:
            self.write("sites.csv", "name,lat,lon\n" + "".join(
                f"{i:03},{place[0]!r},{place[1]!r}\n" for i, place in enumerate(places)))
            links = self.rows("info", "sites.csv", "--connect", "gabriel", table="links")
            self.assertEqual({(int(link["source"]), int(link["target"])) for link in links},
                             gabriel(places))


if __name__ == "__main__":
    main()
