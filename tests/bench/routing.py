"""The k shortest paths, beside igraph's."""

from measure import agree, backbone, igraph, report, sdnscope


def run() -> None:
    path = backbone()
    names = [row["name"] for row in sdnscope("info", path, "--table", "nodes", repeats=1).rows]
    for part in range(3):
        source, target = names[part * len(names) // 6], names[(part + 3) * len(names) // 6]
        seconds, last_km = igraph(path, source, target, 100)
        ours = sdnscope("route", path, "--from", source, "--to", target, "--algorithm", "yen", "-k", 100)
        agree("the 100th path", float(ours.rows[-1]["length_km"]), last_km)
        report(f"yen -k 100, {source} to {target}",
               f"{ours.seconds:.2f} s, igraph {seconds:.2f} s: {seconds / ours.seconds:.0f} times", "2 times")
