"""Runs the named benchmarks, or all. docs/performance.md gives the method and the figures."""

import sys

import capacity
import center
import cliffs
import experiments
import facility_location
import hop_by_hop
import median
import placement
import reading
import routing
import score
import simulation
import steering
import study
import sweep
from measure import WORK

BENCHMARKS = {"sweep": sweep.run, "growth": sweep.growth, "depth": sweep.depth, "import": reading.run,
              "dense": reading.dense, "place": placement.run, "hop-by-hop": hop_by_hop.run,
              "center": center.run, "median": median.run, "capacity": capacity.run,
              "facility-location": facility_location.run, "score": score.run,
              "route": routing.run, "study": study.run, "simulate": simulation.run,
              "steering": steering.run, "cliffs": cliffs.run, "experiments": experiments.run}


def main() -> None:
    names = sys.argv[1:] or list(BENCHMARKS)
    if not set(names) <= set(BENCHMARKS):
        sys.exit(f"The benchmarks are: {' '.join(BENCHMARKS)}")
    WORK.mkdir(exist_ok=True)
    for name in names:
        print(name, flush=True)
        BENCHMARKS[name]()


if __name__ == "__main__":
    main()
