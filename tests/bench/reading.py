"""Import time and memory at the sizes that the limits promise."""

from measure import WORK, agree, report, sdnscope


def run() -> None:
    for nodes in (20000, 200000):
        path = WORK / "edges.csv"
        with path.open("w") as out:
            out.write("source,target,length_km\n")
            for a in range(nodes):
                out.writelines(f"n{a},n{(a + step * step) % nodes},{step}.5\n" for step in range(1, 26))
        timing = sdnscope("info", path, repeats=1)
        agree("links", float(timing.rows[0]["links"]), 25 * nodes)
        report(f"edge list of {nodes:,} nodes and {25 * nodes:,} links",
               f"{timing.seconds:.1f} s, {timing.megabytes:.0f} MB")
        path.unlink()
    for nodes in (3162, 10000):
        path = WORK / "matrix.csv"
        with path.open("w") as out:
            out.write("km," + ",".join(f"n{a}" for a in range(nodes)) + "\n")
            for a in range(nodes):
                cells = ["0"] * nodes
                cells[a - 1] = cells[(a + 1) % nodes] = "7"
                out.write(f"n{a}," + ",".join(cells) + "\n")
        timing = sdnscope("info", path, repeats=1)
        agree("links", float(timing.rows[0]["links"]), nodes)
        report(f"matrix of {nodes:,} nodes ({path.stat().st_size / 1e6:.0f} MB)",
               f"{timing.seconds:.1f} s, {timing.megabytes:.0f} MB")
        path.unlink()
