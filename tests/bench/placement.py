"""`place` on the published instances, and beside SciPy's mixed-integer solver."""

import csv
import time
from pathlib import Path
from typing import Tuple

import numpy as np
from scipy import optimize, sparse

from measure import SHARED, agree, backbone, report, sdnscope

AS_PUBLISHED = ("--routing", "length", "--control-bytes", 0)


def milp(path: Path, n: int, k: int) -> Tuple[float, float]:
    """The textbook p-median model (ReVelle and Swain). Only the solver is timed."""
    with path.open() as file:
        links = [(int(a) - 1, int(b) - 1, float(ms)) for a, b, ms in list(csv.reader(file))[1:]]
    rows, columns, delays = zip(*links)
    cost = sparse.csgraph.shortest_path(sparse.coo_matrix((delays, (rows, columns)), (n, n)),
                                        directed=False)
    ones = np.ones((1, n))
    served_once = sparse.hstack([sparse.kron(sparse.eye(n), ones), sparse.coo_matrix((n, n))])
    only_open = sparse.hstack([sparse.eye(n * n), -sparse.kron(ones.T, sparse.eye(n))])
    is_site = np.concatenate([np.zeros(n * n), np.ones(n)])
    constraints = [optimize.LinearConstraint(served_once, 1, 1),
                   optimize.LinearConstraint(only_open, -np.inf, 0),
                   optimize.LinearConstraint(sparse.csr_matrix(is_site), k, k)]
    started = time.perf_counter()
    result = optimize.milp(np.concatenate([cost.ravel(), np.zeros(n)]), constraints=constraints,
                           integrality=is_site, bounds=optimize.Bounds(0, 1))
    return time.perf_counter() - started, float(result.fun)


def published() -> None:
    folder = SHARED / "placement"
    with (folder / "pmed-expected.csv").open() as file:
        instances = list(csv.DictReader(file))
    for objective, column in (("latency-mean", "latency_sum_ms"), ("latency-worst", "latency_worst_ms")):
        slowest, proven = 0.0, 0
        for row in instances:
            timing = sdnscope("place", folder / f"{row['instance']}.csv", "-k", row["k"],
                              "--objective", objective, *AS_PUBLISHED, repeats=1)
            scale = int(row["nodes"]) if objective == "latency-mean" else 1
            agree(row["instance"], float(timing.rows[0]["best"]) * scale, float(row[column]))
            slowest, proven = max(slowest, timing.seconds), proven + int(timing.rows[0]["proven"])
        report(f"OR-Library, {objective}: slowest; proven",
               f"{slowest:.2f} s; {proven} of {len(instances)}", "10 s; 8")
    ours = sdnscope("place", folder / "pmed14.csv", "-k", 60, *AS_PUBLISHED)
    seconds, total = milp(folder / "pmed14.csv", 300, 60)
    agree("pmed14", float(ours.rows[0]["best"]) * 300, total)
    report("pmed14: ours; SciPy's milp", f"{ours.seconds:.3f} s; {seconds:.1f} s")
    report("  against SciPy", f"{seconds / ours.seconds:.0f} times faster", "10")
    kdl = sdnscope("place", SHARED / "topologies/zoo/Kdl.gml", "-k", 5)
    report("Kdl, k = 5", f"{kdl.seconds:.2f} s, proven {kdl.rows[0]['proven']}", "proven in 10 s")


def run() -> None:
    listed = sdnscope("place", "os3e", "-k", 12, "--method", "exhaustive", "--threads", 2,
                      "--objective", "latency-mean,latency-worst", *AS_PUBLISHED)
    report("OS3E, all 548 million placements of 12, two objectives", f"{listed.seconds:.2f} s", "3 s")
    if SHARED.is_dir():
        published()
    else:
        print("The published instances are absent, and are skipped.")
    path = backbone()
    world = sdnscope("place", path, "-k", 10, repeats=1)
    gap = 100 * (float(world.rows[0]["best"]) / float(world.rows[0]["bound"]) - 1)
    report(f"{path.name}, k = 10", f"{world.seconds:.1f} s, gap {gap:.2f} %", "1 % in 60 s")
