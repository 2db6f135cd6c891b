"""The simulator beside ns-3, and its time and memory on the thesis's experiment."""

import statistics
import subprocess
import sys
from pathlib import Path

from measure import WORK, interval, report, sdnscope

RUNS = 10
SECONDS = 21


def forwarding() -> None:
    peer = WORK / "ns3_peer"
    modules = ("core", "network", "internet", "point-to-point", "applications")
    subprocess.run(["g++", "-std=c++17", "-O2", "-o", str(peer), str(Path(__file__).with_name("ns3_peer.cc")),
                    *(f"-lns3-{module}" for module in modules)], check=True)
    runs = [[float(word) for word in subprocess.check_output([str(peer), str(SECONDS), str(run)]).split()]
            for run in range(1, RUNS + 1)]
    seconds, sent, delay, loss = zip(*runs)
    (WORK / "merge.csv").write_text("source,target,delay_ms\na,c,1\nb,c,1\nc,d,1\nd,e,1\ne,f,1\n")
    ours = sdnscope("simulate", "merge.csv", "--from", "a,b", "--to", "f", "--traffic", "poisson", "--load", 49,
                    "--rate", "100Mbps", "--queue", 20, "--scheme", "hop-by-hop", "--duration", SECONDS,
                    "--warm-up", 1, "--runs", RUNS, "--threads", 1, "--table", "runs")
    for column, theirs in (("delay_ms", delay), ("loss_pct", loss)):
        (mean, half), (peer_mean, peer_half) = interval([float(row[column]) for row in ours.rows]), interval(theirs)
        report(column, f"{mean:.3f} ± {half:.3f}, ns-3 {peer_mean:.3f} ± {peer_half:.3f}")
        if abs(mean - peer_mean) > half + peer_half:
            sys.exit(f"{column}: the intervals do not meet")
    # Our count leaves out the warm-up, though our time includes it.
    speed = sum(float(row["sent"]) for row in ours.rows) / ours.seconds
    peer_speed = statistics.mean(sent) / statistics.mean(seconds)
    report("packets a second, on one core", f"{speed:,.0f}, ns-3 {peer_speed:,.0f}: {speed / peer_speed:.0f} times",
           "20 times")


def run() -> None:
    forwarding()
    for seconds, runs, goal in ((600, 10, "30 s"), (60, 1, ""), (6000, 1, "the same memory")):
        timing = sdnscope("simulate", "os3e", "--controller", "Chicago", "--duration", seconds, "--runs", runs,
                          "--threads", 2, repeats=1)
        report(f"OS3E, both schemes, {runs} x {seconds} s", f"{timing.seconds:.1f} s, {timing.megabytes:.0f} MB", goal)
