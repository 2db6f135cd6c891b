"""Latency plus site costs on OR-Library's warehouse problems, beside SciPy's mixed-integer solver."""

import csv
import time
from pathlib import Path
from typing import Dict, List, Tuple

import numpy as np
from scipy import optimize, sparse

from measure import SHARED, agree, report, sdnscope

FOLDER = SHARED / "placement" / "site-costs"
AS_PUBLISHED = ("-k", "any", "--objective", "latency-total+site-cost", "--control-bytes", 0)
MOST_SECONDS = 120
PROVEN = 0


def read(path: Path) -> List[Dict[str, str]]:
    with path.open() as file:
        return list(csv.DictReader(file))


def milp(problem: str) -> Tuple[float, optimize.OptimizeResult]:
    """The strong model (Balinski), and the seconds of the solver's call alone."""
    nodes = read(FOLDER / f"{problem}.nodes.csv")
    opening = {row["name"]: float(row["site_cost"]) for row in nodes if row["role"] == "site"}
    clients = [row["name"] for row in nodes if row["role"] != "site"]
    delay = {(row["source"], row["target"]): float(row["delay_ms"]) for row in read(FOLDER / f"{problem}.csv")}
    costs = [delay[site, client] for client in clients for site in opening] + list(opening.values())
    n, m = len(clients), len(opening)
    served_once = sparse.hstack([sparse.kron(sparse.eye(n), np.ones((1, m))), sparse.coo_matrix((n, m))])
    only_open = sparse.hstack([sparse.eye(n * m), -sparse.kron(np.ones((n, 1)), sparse.eye(m))])
    constraints = [optimize.LinearConstraint(served_once, 1, 1),
                   optimize.LinearConstraint(only_open, -np.inf, 0)]
    started = time.perf_counter()
    result = optimize.milp(costs, constraints=constraints, bounds=optimize.Bounds(0, 1),
                           integrality=np.concatenate([np.zeros(n * m), np.ones(m)]),
                           options={"time_limit": MOST_SECONDS})
    return time.perf_counter() - started, result


def run() -> None:
    if not FOLDER.is_dir():
        print("The published instances are absent, and are skipped.")
        return
    for row in read(FOLDER / "expected.csv"):
        problem, optimum = row["problem"], float(row["optimum"])
        ours = sdnscope("place", FOLDER / f"{problem}.csv", *AS_PUBLISHED)
        agree(problem, float(ours.rows[0]["best"]), optimum, within=1e-8)
        report(f"{problem}, with reading and routing", f"{ours.seconds:.3f} s, proven {ours.rows[0]['proven']}",
               "proven")
        seconds, result = milp(problem)
        if result.status == PROVEN:
            agree(problem, optimum, float(result.fun), within=1e-4)
        report("  SciPy's milp, solving alone" + ("" if result.status == PROVEN else ", stopped with no proof"),
               f"{seconds:.3f} s, {seconds / ours.seconds:.1f} times ours", "10 times" if problem == "capa" else "")
