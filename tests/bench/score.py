"""Scoring many placements of one network, and our methods on many networks."""

import csv
import random
from pathlib import Path
from typing import List

from measure import SHARED, WORK, report, sdnscope

ZOO = SHARED / "topologies" / "zoo"
WHOLE_ZOO = 261
PLACEMENTS = 10_000
METHODS = "greedy,k-medoids,farthest-first,degree,closeness,betweenness"


def many_placements() -> None:
    network = ZOO / "Cogentco.graphml"
    sites = sdnscope("sweep", network, "--columns", "controller,candidate", repeats=1).rows
    names = [row["controller"] for row in sites if row["candidate"] == "1"]
    draw = random.Random(1)
    path = WORK / "placements.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([["controllers"], *(["|".join(draw.sample(names, 1 + row % 10))]
                                                       for row in range(PLACEMENTS))])
    ours = sdnscope("score", network, "--placements", path)
    assert len(ours.rows) == PLACEMENTS and all(row["proven"] == "1" for row in ours.rows)
    report(f"{PLACEMENTS:,} placements of Cogentco, k = 1 to 10", f"{ours.seconds:.2f} s", "1 s")


def many_networks(kind: str, networks: List[Path]) -> None:
    for objective in ("latency-mean", "latency-worst"):
        ours = sdnscope("score", *networks, "--largest-component", "--default-length", "100km",
                        "--method", METHODS, "-k", "1..5", "--objective", objective, repeats=1)
        assert all(row["proven"] == "1" for row in ours.rows)
        scored = len({row["network"] for row in ours.rows})
        report(f"6 methods, k = 1 to 5, {objective}, {scored} {kind} networks", f"{ours.seconds:.2f} s")


def stand_ins(count: int) -> List[Path]:
    """Gabriel networks of 5 to 200 nodes, with a median of 32."""
    paths = [WORK / f"stand-in-{number}.csv" for number in range(count)]
    for number, path in enumerate(paths):
        nodes = round(5 * 40 ** (number / max(1, count - 1)))
        sdnscope("generate", "gabriel", "--nodes", nodes, "--seed", number + 1, "--to", path, repeats=1)
    return paths


def run() -> None:
    if not ZOO.is_dir():
        print("The Topology Zoo is absent.")
        return
    many_placements()
    networks = sorted(ZOO.glob("*.graphml"))
    many_networks("Zoo", networks)
    if len(networks) < WHOLE_ZOO:
        print("Only a part of the Zoo is here, so generated networks stand in for the rest.")
        many_networks("mixed", networks + stand_ins(WHOLE_ZOO - len(networks)))
