"""Timing whole processes, and the files that the benchmarks share."""

import csv
import io
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Dict, List, NamedTuple, Sequence, Tuple

from scipy import stats

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"
WORK = BUILD / "bench"
SHARED = (ROOT / (os.environ.get("SDNSCOPE_TEST_DATA") or "../shared")).resolve()
TIMED_OUT = 124  # the exit status of timeout(1)


class Timing(NamedTuple):
    seconds: float
    megabytes: float
    rows: List[Dict[str, str]]


def sdnscope(*words: object, repeats: int = 3, program: Path = BUILD / "sdnscope",
             most_seconds: int = 3600) -> Timing:
    """The fastest of some runs of the whole process, with its peak memory and its table."""
    timings = []
    table = [] if words[0] == "generate" else ["--format", "csv"]
    for _ in range(repeats):
        # GNU time, since a child of this process would start with Python's own peak memory.
        with tempfile.NamedTemporaryFile("r") as peak:
            started = time.perf_counter()
            done = subprocess.run(
                ["time", "-f", "%M", "-o", peak.name, "timeout", str(most_seconds), str(program),
                 *map(str, words), "--quiet", *table], encoding="utf-8", cwd=WORK, capture_output=True)
            if done.returncode == TIMED_OUT:
                raise subprocess.TimeoutExpired([str(word) for word in words], most_seconds)
            if done.returncode != 0:
                sys.exit(f"{' '.join(map(str, words))}: {done.stderr}")
            seconds = time.perf_counter() - started
            rows = list(csv.DictReader(io.StringIO(done.stdout)))
            timings.append(Timing(seconds, int(peak.read()) * 1024 / 1e6, rows))
    return min(timings, key=lambda timing: timing.seconds)


def igraph(*words: object) -> Tuple[float, float]:
    """igraph's best time of three for its own call alone, and its figure to check."""
    subprocess.run(["cmake", "--build", str(BUILD), "--target", "igraph_peer"], check=True,
                   stdout=subprocess.DEVNULL)
    runs = [subprocess.check_output([str(BUILD / "tests" / "igraph_peer"), *map(str, words)]).split()
            for _ in range(3)]
    return min((float(seconds), float(figure)) for seconds, figure in runs)


def generated(kind: str, nodes: int) -> Path:
    path = WORK / f"{kind}-{nodes}.csv"
    sdnscope("generate", kind, "--nodes", nodes, "--to", path, repeats=1)
    return path


def backbone() -> Path:
    world = SHARED / "topologies" / "topohub" / "world.json"
    if world.exists():
        return world
    print("world.json is absent, so a Gabriel network of its size stands in.")
    return generated("gabriel", 3815)


def report(what: str, figure: str, goal: str = "") -> None:
    print(f"  {what:<58} {figure:<24} {'goal: ' + goal if goal else ''}".rstrip(), flush=True)


def interval(values: Sequence[float]) -> Tuple[float, float]:
    """The mean, and half the width of its 95 % interval."""
    return sum(values) / len(values), float(stats.sem(values) * stats.t.ppf(0.975, len(values) - 1))


def agree(what: str, ours: float, theirs: float, within: float = 1e-6) -> None:
    """A time means nothing unless both sides found the same answer."""
    if abs(ours - theirs) > within * abs(theirs):
        sys.exit(f"{what}: sdnscope has {ours}, its peer {theirs}")
