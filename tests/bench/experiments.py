"""The simulations of docs/reproduction.md. The scenarios follow the papers' as far as they say."""

import itertools
import random
from typing import Dict, List, Sequence

from measure import WORK, interval, report, sdnscope

NETWORKS = 20
Rows = List[Dict[str, str]]


def simulate(*words: object) -> Rows:
    return sdnscope("simulate", *words, repeats=1).rows


def show(title: str, rows: Rows, columns: Sequence[str]) -> None:
    print(f"  {title}: {', '.join(columns)}")
    for row in rows:
        print("   ", *(f"{float(row[name]):.2f}" if row[name][:1].isdigit() else row[name] for name in columns),
              flush=True)


def show_across(title: str, rows: Rows, columns: Sequence[str]) -> None:
    for routing in dict.fromkeys(row["routing"] for row in rows):
        for column in columns:
            mean, half = interval([float(row[column]) for row in rows if row["routing"] == routing])
            report(f"{title}, {routing}, {column}", f"{mean:.3f} ± {half:.3f}")


def source_routing() -> None:
    reduction = ("reduction_pct", "ci_low_pct", "ci_high_pct")
    chicago = ("os3e", "--controller", "Chicago")
    show("OS3E", simulate(*chicago, "--table", "reduction"), ("metric", "hop_by_hop", "source_routed", *reduction))
    show("With reverse routes", simulate(*chicago, "--learn-reverse", "--table", "controller"), ("scheme", "requests"))
    show("Every site", simulate("os3e", "--candidates", "all", "--duration", 30, "--table", "analysis"),
         ("metric", "simulated_reduction_pct", "ci_low_pct", "ci_high_pct", "analysed_reduction_pct"))
    for delay in (0, 0.1):
        show(f"Load, at {delay} ms a message",
             simulate(*chicago, "--load", "1,10,100,300", "--hard-timeout", 1, "--warm-up", 1, "--duration", 4,
                      "--runs", 4, "--message-delay", delay, "--table", "sweep"),
             ("load_mbps", "hop_by_hop_mean_ms", "source_routed_mean_ms", *reduction, "source_routed_loss_pct"))


def bandwidth_aware() -> None:
    rows: Rows = []
    for seed in range(NETWORKS):
        draw = random.Random(seed)
        links = {(draw.randrange(node), node) for node in range(1, 25)}
        links |= set(draw.sample(sorted(set(itertools.combinations(range(25), 2)) - links), 54 - len(links)))
        (WORK / "random.csv").write_text("source,target,km,cost,bandwidth_mbps\n" + "".join(
            f"n{a},n{b},100,{draw.randint(1, 50)},{draw.randint(10, 100)}\n" for a, b in sorted(links)))
        for routing in ("spf", "bar"):
            rows += simulate("random.csv", "--from", "n0", "--load", 50, "--burst-rate", 10, "--burst-length", 1,
                             "--idle-timeout", 0.1, "--poll", 0.1, "--queue", 100, "--duration", 60, "--runs", 1,
                             "--seed", seed, "--scheme", "hop-by-hop", "--routing", routing, "--table", "runs")
    show_across("25 nodes", rows, ("loss_pct", "route_cost"))


def multicast() -> None:
    links = sdnscope("info", "abilene", "--table", "links", repeats=1).rows
    names = sorted({link[end] for link in links for end in ("source", "target")})
    rows: Rows = []
    for seed in range(NETWORKS):
        draw = random.Random(seed)

        def loaded(least: float, most: float) -> str:
            capacity = draw.uniform(least, most)
            return f"{capacity},{capacity * draw.uniform(0, 0.99)}"
        (WORK / "loaded.csv").write_text("source,target,km,bandwidth_mbps,load_mbps\n" + "".join(
            f"{link['source']},{link['target']},{link['length_km']},{loaded(100, 1000)}\n" for link in links))
        (WORK / "loaded.nodes.csv").write_text("name,capacity_mbps,load_mbps\n" + "".join(
            f"{name},{loaded(3000, 7000)}\n" for name in names))
        rows += simulate("loaded.csv", "--multicast", "--from", draw.choice(names), "--load", 100, "--traffic",
                         "poisson", "--queue", 100, "--duration", 30, "--runs", 1, "--seed", seed)
    show_across("Abilene", rows, ("throughput_mbps", "jitter_ms", "loss_pct"))


def domains() -> None:
    (WORK / "congest.csv").write_text("source,target,rate_mbps,start_s\ns41,s43,10,0\ns11,s33,0.1,2\ns11,s33,0.1,3\n")
    rows = simulate("four-domains", "--balance", "--flows", "congest.csv", "--traffic", "poisson", "--queue", 100,
                    "--duration", 20, "--scheme", "hop-by-hop", "--table", "flows")
    show("Domains", [row for row in rows if row["source"] == "s11"],
         ("routing", "delay_ms", "loss_pct", "loss_ci_low_pct", "loss_ci_high_pct"))


def run() -> None:
    source_routing()
    bandwidth_aware()
    multicast()
    domains()
