"""Each command with each routing and its main options, beside the plain command, on a sparse and a dense
network at two sizes."""

import math
import shutil
import subprocess
from pathlib import Path
from typing import Dict, List, Optional, Sequence

from measure import WORK, generated, sdnscope
from networks import dense, loaded_nodes, names_of, with_mixed_bandwidths

# Of a sparse and a dense network. Each is also timed at half that size.
LARGE = (1500, 400)
SMALL = (400, 150)
# These would take minutes, or gigabytes, on the large networks.
ON_SMALL_NETWORKS = ("study", "place", "traffic", "failures", "rules", "simulate")
MOST_SECONDS = 20
CLIFF = 10
LENGTH = ["--routing length"]
POLICIES = [*LENGTH, "--routing spf", "--routing bar", "--routing extended"]
TRAFFIC_AND_DEPTH = ["--flows gravity", "--max-depth 2", "--max-depth 2 --header segments"]
OUT = "--out out --no-figures"

# The plain command, and what is added to it. FIRST and LAST stand for two nodes.
VARIANTS: Dict[str, List[str]] = {
    "analyze": [*POLICIES, *TRAFFIC_AND_DEPTH, "--controller FIRST --controller LAST", "--runs 10", OUT],
    "state": [*POLICIES, *TRAFFIC_AND_DEPTH],
    "sweep": [*POLICIES, *TRAFFIC_AND_DEPTH, "--top 10", OUT],
    "scale": [*POLICIES, *TRAFFIC_AND_DEPTH],
    "depth": [*POLICIES, "--flows gravity", "--header segments", "--header next-hop-segments"],
    "study --out out --no-figures": [*POLICIES, *TRAFFIC_AND_DEPTH],
    "place -k 5": [*POLICIES, "--objective latency-worst", "--objective source-routed-mean",
                   "--objective hop-by-hop-mean"],
    "score --method greedy -k 1..3": [*LENGTH, "--objective latency-worst"],
    "traffic --flows gravity": [*POLICIES, "--ecmp", "--reserve", "--ties random --runs 10", "--waypoints 1"],
    "route --from FIRST --to LAST": [*LENGTH, "--algorithm spf", "--algorithm bar", "--algorithm extended",
                                     "--algorithm yen -k 100", "--disjoint node"],
    "policies": ["--controller FIRST"],
    "failures": [*LENGTH, "--flows gravity", "--header segments", "--node all"],
    "multicast --from FIRST --to LAST": LENGTH,
    "rules --scheme source-routed": [*LENGTH, "--max-depth 2"],
    "simulate --duration 0.1 --warm-up 0 --runs 2": [*POLICIES, "--max-depth 2", "--control in-band"],
}


class Network:
    def __init__(self, path: Path) -> None:
        self.words: List[object] = [path, "--nodes", loaded_nodes(path)]
        names = names_of(path)
        self.size = len(names)
        self.names = {"FIRST": names[0], "LAST": names[-1]}

    def seconds(self, line: str) -> Optional[float]:
        """None where the time ran out."""
        command, *options = [self.names.get(word, word) for word in line.split()]
        shutil.rmtree(WORK / "out", ignore_errors=True)
        try:
            return sdnscope(command, *self.words, *options, repeats=1, most_seconds=MOST_SECONDS).seconds
        except subprocess.TimeoutExpired:
            return None


def figures(pair: Sequence[Network], line: str, plain_seconds: Optional[float]) -> str:
    small, large = (network.seconds(line) for network in pair)
    if not small or not large or not plain_seconds:
        return f"{f'over {MOST_SECONDS} s':>26} !"
    exponent = math.log(large / small) / math.log(pair[1].size / pair[0].size)
    ratio = large / plain_seconds
    return f"{large:7.2f} s {ratio:7.1f} x  n^{exponent:<3.1f} {'!' if ratio > CLIFF else ' '}"


def pairs_of(sparse: int, complete: int) -> List[List[Network]]:
    return [[Network(with_mixed_bandwidths(generated("gabriel", size))) for size in (sparse // 2, sparse)],
            [Network(dense(size)) for size in (complete // 2, complete)]]


def run() -> None:
    networks = {sizes: pairs_of(*sizes) for sizes in (SMALL, LARGE)}
    print(f"  Time at the larger size, against the plain command, and growth; ! is over {CLIFF} times.")
    for plain, variants in VARIANTS.items():
        sizes = SMALL if plain.startswith(ON_SMALL_NETWORKS) else LARGE
        print(f"  {plain:<48} {f'sparse, {sizes[0]} nodes':<28} dense, {sizes[1]} nodes")
        plain_seconds = [pair[1].seconds(plain) for pair in networks[sizes]]
        for variant in ["", *variants]:
            cells = [figures(pair, f"{plain} {variant}", seconds)
                     for pair, seconds in zip(networks[sizes], plain_seconds)]
            print(f"    {variant or 'plain':<42} {' '.join(cells)}".rstrip(), flush=True)
