"""`traffic --waypoints 1` on REPETITA's networks, and beside SciPy's linear solver."""

import csv
import sys
import time
from typing import Dict, List, Tuple

import numpy as np
from scipy import optimize, sparse

from measure import ROOT, SHARED, Timing, agree, report, sdnscope

sys.path.append(str(ROOT / "tests" / "cli"))
from steering_model import Network, read_repetita

FOLDER = SHARED / "traffic" / "steering"
# The reference values have four decimals.
ROUNDING = 1e-4


def steer(name: str, *options: object, routing: str = "spf", repeats: int = 3) -> Timing:
    unit = ["--unit", "ms"] if name.startswith("rf") else []
    return sdnscope("traffic", FOLDER / f"{name}.graph", *unit, "--flows", FOLDER / f"{name}.demands",
                    "--routing", routing, "--ecmp", "--waypoints", 1, *options, repeats=repeats)


def figures(timing: Timing) -> Tuple[float, float, float]:
    (row,) = timing.rows
    return float(row["direct_peak_pct"]), float(row["steered_peak_pct"]), float(row["bound_pct"])


def report_run(what: str, timing: Timing, goal: str = "") -> None:
    (row,) = timing.rows
    report(f"{what}: direct; steered; bound", "{:.2f}; {:.2f}; {:.2f} %".format(*figures(timing)))
    report("  flows steered; gap", f"{row['steered_flows']} of {row['flows']}; {float(row['gap_pct']):.2f} %")
    report("  time; memory", f"{timing.seconds:.2f} s; {timing.megabytes:.0f} MB", goal)


def linprog(network: Network) -> Tuple[float, float]:
    """A variable for each flow's share of each way, and one for the peak. Only the solver is timed."""
    row_of = {pair: row for row, pair in enumerate(network.arcs)}
    entries: List[Tuple[float, int, int]] = []
    owners: List[int] = []
    for index, (flow, rate) in enumerate(network.flows.items()):
        for waypoints in [(), *((name,) for name in network.names if name not in flow)]:
            entries += [(rate * share / network.arcs[pair].bandwidth, row_of[pair], len(owners))
                        for pair, share in network.shares(flow, waypoints).items()]
            owners.append(index)
    ways = len(owners)
    entries += [(-1, row, ways) for row in row_of.values()]
    values, rows, columns = zip(*entries)
    under_peak = sparse.csr_matrix((values, (rows, columns)))
    whole = sparse.csr_matrix((np.ones(ways), (owners, np.arange(ways))), shape=(len(network.flows), ways + 1))
    started = time.perf_counter()
    result = optimize.linprog(np.append(np.zeros(ways), 1), A_ub=under_peak, b_ub=np.zeros(len(row_of)),
                              A_eq=whole, b_eq=np.ones(len(network.flows)))
    return time.perf_counter() - started, 100 * float(result.fun)


def against_optimum(name: str, known: Dict[str, str]) -> Timing:
    timing = steer(name)
    direct, steered, bound = figures(timing)
    optimum = float(known["split_optimum_pct"])
    agree(f"{name}, direct", direct, float(known["ecmp_pct"]))
    if not bound - ROUNDING <= optimum <= steered + ROUNDING:
        sys.exit(f"{name}: the linear optimum {optimum} is not between the bound {bound} and the peak {steered}")
    report_run(name, timing, "5 s")
    report(f"  peak above, and bound below, the optimum of {optimum:.2f} %",
           f"{100 * (steered / optimum - 1):.2f} %; {100 * max(0, 1 - bound / optimum):.2f} %", "1 %; 1 %")
    return timing


def known_optima() -> None:
    with open(FOLDER / "expected.csv", encoding="utf-8") as file:
        known = {row["network"]: row for row in csv.DictReader(file) if row["costs"] == "file"}
    ours = against_optimum("Geant2012", known["Geant2012"]).seconds
    theirs, optimum = linprog(read_repetita(FOLDER / "Geant2012.graph"))
    agree("Geant2012, split", float(known["Geant2012"]["split_optimum_pct"]), optimum)
    report("  SciPy's linprog, for split flows alone; against ours", f"{theirs:.1f} s; {theirs / ours:.1f} times")
    for name in ("rf1755", "synth50"):
        against_optimum(name, known[name])


def run() -> None:
    if not FOLDER.is_dir():
        print("REPETITA's networks are absent, and are skipped.")
        return
    known_optima()
    report_run("synth100 by hops", steer("synth100", routing="hops"), "63.5 % in 10 s")
    report_run("The same in 0.2 s of search", steer("synth100", "--time-limit", "0.2s", routing="hops"),
               "under srte-ls's 85.5 % in 0.3 s")
    report_run("rf1239", steer("rf1239", repeats=1), "a gap under 5 % in 60 s and 1000 MB")
