"""`failures` and `study`, beside release 1.0.0."""

import random
import shutil
from pathlib import Path
from typing import Dict, List, Sequence

from measure import BUILD, SHARED, WORK, Timing, backbone, generated, report, sdnscope
from releases import release, same_rows

OURS = BUILD / "sdnscope"
SAMPLED_LINKS = 40


def timed(program: Path, *words: object) -> Timing:
    return sdnscope(*words, repeats=1, program=program)


def compared(ours: float, theirs: float) -> str:
    return f"{ours:.2f} s, 1.0.0 {theirs:.2f} s: {theirs / ours:.1f} times"


def every_link(peer: Path, path: Path) -> None:
    for routing in ("hops", "length"):
        ours, theirs = (timed(program, "failures", path, "--routing", routing) for program in (OURS, peer))
        same_rows("failures", ours.rows, theirs.rows)
        report(f"failures, {path.name}, by {routing}", compared(ours.seconds, theirs.seconds), "6 times")


def link_options(links: Sequence[Dict[str, str]]) -> List[str]:
    return [word for link in links for word in ("--link", f"{link['source']},{link['target']}")]


def sampled_links(peer: Path, path: Path) -> None:
    """The release would take minutes for every link, so its time is drawn out from a seeded sample.
    A run for one link gives the part of the time that does not grow with the links."""
    ours = timed(OURS, "failures", path)
    nameable = [row for row in ours.rows if "," not in row["source"] + row["target"]]
    chosen = sorted(random.Random(1).sample(range(len(nameable)), min(SAMPLED_LINKS, len(nameable))))
    sample = [nameable[i] for i in chosen]
    one = timed(peer, "failures", path, *link_options(sample[:1]))
    some = timed(peer, "failures", path, *link_options(sample))
    same_rows("failures", sample, some.rows)
    a_link = (some.seconds - one.seconds) / (len(sample) - 1)
    estimate = one.seconds + a_link * (len(ours.rows) - 1)
    report(f"failures, {path.name} (1.0.0 estimated from {len(sample)} links)",
           compared(ours.seconds, estimate), "8 times")


def whole_study(peer: Path, path: Path) -> None:
    runs = []
    for program in (OURS, peer):
        shutil.rmtree(WORK / "study", ignore_errors=True)
        runs.append(timed(program, "study", path, "--out", "study"))
    ours, theirs = runs
    same_rows("study", ours.rows, theirs.rows)
    report(f"study, {path.name}", compared(ours.seconds, theirs.seconds), "2 times")


def run() -> None:
    peer = release("1.0.0")
    if not peer:
        return
    kdl = SHARED / "topologies" / "zoo" / "Kdl.gml"
    every_link(peer, kdl if kdl.exists() else generated("gabriel", 754))
    sampled_links(peer, backbone())
    whole_study(peer, backbone())
