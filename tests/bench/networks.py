"""Seeded networks and traffic for the benchmarks."""

import csv
import itertools
import math
import random
from pathlib import Path
from typing import Iterable, Sequence

from measure import WORK, sdnscope

BANDWIDTHS_MBPS = [1000, 2500, 10000, 40000, 100000]


def write_rows(path: Path, header: str, rows: Iterable[Sequence[object]]) -> Path:
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(header + "\n")
        csv.writer(file, lineterminator="\n").writerows(rows)
    return path


def bandwidth_and_load(draw: random.Random) -> Sequence[int]:
    bandwidth = draw.choice(BANDWIDTHS_MBPS)
    return bandwidth, draw.randrange(int(0.7 * bandwidth))


def dense(nodes: int) -> Path:
    """Every pair has a link, whose delay is somewhat more than the straight line's, as measured ones are."""
    draw = random.Random(1)
    places = [(draw.uniform(0, 40), draw.uniform(0, 25)) for _ in range(nodes)]
    rows = []
    for a, b in itertools.combinations(range(nodes), 2):
        bandwidth = draw.choice(BANDWIDTHS_MBPS)
        delay_ms = 1 + math.dist(places[a], places[b]) * draw.uniform(1.1, 1.6)
        rows.append((f"n{a}", f"n{b}", f"{delay_ms:.3f}", bandwidth, draw.randrange(bandwidth * 7 // 10)))
    return write_rows(WORK / f"d{nodes}.csv", "source,target,delay_ms,bandwidth_mbps,load_mbps", rows)


def with_mixed_bandwidths(path: Path) -> Path:
    draw = random.Random(1)
    links = sdnscope("info", path, "--table", "links", repeats=1).rows
    return write_rows(WORK / f"mixed-{path.stem}.csv", "source,target,length_km,bandwidth_mbps,load_mbps",
                      ((link["source"], link["target"], link["length_km"], *bandwidth_and_load(draw))
                       for link in links))


def names_of(path: Path) -> Sequence[str]:
    return [row["name"] for row in sdnscope("info", path, "--table", "nodes", repeats=1).rows]


def filling_flows(path: Path) -> Path:
    """A flow for every pair, at rates that many of the links have no room for."""
    draw = random.Random(1)
    return write_rows(WORK / f"{path.stem}-flows.csv", "source,destination,rate_mbps",
                      ((a, b, draw.randrange(100, 5000)) for a, b in itertools.permutations(names_of(path), 2)))


def loaded_nodes(path: Path) -> Path:
    draw = random.Random(1)
    return write_rows(WORK / f"{path.stem}-nodes.csv", "name,weight,capacity_mbps,load_mbps",
                      ((name, draw.randrange(1, 9), 10**6, draw.randrange(7 * 10**5)) for name in names_of(path)))
