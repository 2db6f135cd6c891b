"""Work that is one option away from the benchmarked paths, or on a complete matrix of delays: first beside
release 1.1.0, then each variant of a command beside the plain one."""

import csv
import random
import shutil
import time
from pathlib import Path
from typing import Sequence

import numpy
import siblings
from measure import SHARED, WORK, Timing, backbone, generated, igraph, report, sdnscope
from networks import dense, filling_flows, with_mixed_bandwidths
from releases import release, same_rows
from scipy.sparse.csgraph import shortest_path


def beside(peer: Path, what: str, goal: str, words: Sequence[object]) -> Timing:
    shutil.rmtree(WORK / "out", ignore_errors=True)
    theirs = sdnscope(*words, repeats=1, program=peer)
    shutil.rmtree(WORK / "out", ignore_errors=True)
    ours = sdnscope(*words, repeats=1)
    same_rows(what, ours.rows, theirs.rows)
    report(what, f"{ours.seconds:.2f} s, {ours.megabytes:.0f} MB; 1.1.0 {theirs.seconds:.2f} s, "
           f"{theirs.megabytes:.0f} MB: {theirs.seconds / ours.seconds:.1f} times", goal)
    return ours


def scipy_distances_seconds(path: Path, nodes: int) -> float:
    delays = numpy.zeros((nodes, nodes))
    with path.open() as file:
        for row in csv.DictReader(file):
            delays[int(row["source"][1:]), int(row["target"][1:])] = float(row["delay_ms"])
    started = time.perf_counter()
    shortest_path(delays, directed=False)
    return time.perf_counter() - started


def dense_marks(peer: Path) -> None:
    beside(peer, "failures, d180", "20 times", ["failures", dense(180)])
    report("failures, d1000", f"{sdnscope('failures', dense(1000), repeats=1).seconds:.1f} s", "60 s")
    beside(peer, "traffic --reserve, d125", "10 times",
           ["traffic", dense(125), "--flows", filling_flows(dense(125)), "--reserve"])
    beside(peer, "analyze --routing bar, d250", "4 times", ["analyze", dense(250), "--routing", "bar"])
    beside(peer, "analyze --routing length, d1000", "3 times", ["analyze", dense(1000), "--routing", "length"])
    beside(peer, "depth --header segments, d1000", "3 times", ["depth", dense(1000), "--header", "segments"])
    report("  SciPy's distances alone", f"{scipy_distances_seconds(dense(1000), 1000):.2f} s", "slower than both")


def sparse_marks(peer: Path) -> None:
    kdl = SHARED / "topologies" / "zoo" / "Kdl.gml"
    if not kdl.exists():
        print("  Kdl.gml is absent, so a Gabriel network of its size stands in.")
        kdl = generated("gabriel", 754)
    mixed = with_mixed_bandwidths(kdl)
    beside(peer, "analyze --routing spf, Kdl with mixed bandwidths", "4 times", ["analyze", mixed, "--routing", "spf"])
    beside(peer, "scale --routing bar, the same", "4 times", ["scale", mixed, "--routing", "bar"])
    beside(peer, "analyze --out --no-figures, Kdl", "3 times", ["analyze", kdl, "--out", "out", "--no-figures"])
    beside(peer, "simulate, Kdl", "a third of the memory",
           ["simulate", kdl, "--duration", "0.01", "--warm-up", "0", "--runs", "2"])


def world_marks(peer: Path) -> None:
    world = backbone()
    links = [row for row in sdnscope("info", world, "--table", "links", repeats=1).rows
             if "," not in row["source"] + row["target"]]
    link = random.Random(1).choice(links)
    beside(peer, "failures of one link, the world", "100 MB",
           ["failures", world, "--link", f"{link['source']},{link['target']}"])
    beside(peer, "study, the world", "1.5 times", ["study", world, "--out", "out"])
    full = sdnscope("sweep", world)
    top = sdnscope("sweep", world, "--top", 10)
    same_rows("sweep --top", top.rows, full.rows[:len(top.rows)])
    peer_seconds, _ = igraph(world)
    report("sweep --top 10, the world", f"{top.seconds:.2f} s: {full.seconds / top.seconds:.1f} times the full "
           f"sweep, {top.seconds / peer_seconds:.2f} of igraph's time", "2 times; 0.5")


def run() -> None:
    peer = release("1.1.0")
    if peer:
        dense_marks(peer)
        sparse_marks(peer)
        world_marks(peer)
    siblings.run()
