"""Sums gcov's counts in a build folder: a share for each folder of analyzer/, and the unreached lines.

Usage: line_coverage.py FOLDER
"""

import itertools
import json
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import Dict, Iterator, List

Reached = Dict[Path, Dict[int, bool]]  # by source file and line


def reached_lines(build: Path, sources: Path) -> Reached:
    """A header or a kernel is compiled several times. Its line is reached if any copy of it ran."""
    reached: Reached = defaultdict(lambda: defaultdict(bool))
    notes = sorted(build.rglob("*.c.gcno"))
    if not notes:
        sys.exit(f"Nothing in {build} was compiled with --coverage.")
    done = subprocess.run(["gcov", "--json-format", "--stdout", *notes], capture_output=True, encoding="utf-8")
    if done.returncode != 0:
        sys.exit(done.stderr)
    for report in done.stdout.splitlines():
        for file in json.loads(report)["files"]:
            path = Path(file["file"]).resolve()
            if sources in path.parents:
                for line in file["lines"]:
                    reached[path.relative_to(sources)][line["line_number"]] |= line["count"] != 0
    return reached


def shares(reached: Reached) -> Iterator[str]:
    by_folder: Dict[str, List[bool]] = defaultdict(list)
    for path, lines in sorted(reached.items()):
        by_folder[path.parts[0]] += lines.values()
    by_folder["all"] = list(itertools.chain(*by_folder.values()))
    yield f"{'folder':12} {'lines':>7} {'unreached':>10} {'reached':>8}"
    for folder, ran in by_folder.items():
        yield f"{folder:12} {len(ran):7} {ran.count(False):10} {100 * sum(ran) / len(ran):6.1f} %"


def unreached(reached: Reached, sources: Path) -> Iterator[str]:
    for path, lines in sorted(reached.items()):
        text = (sources / path).read_text(encoding="utf-8").split("\n")
        for number, ran in sorted(lines.items()):
            if not ran:
                yield f"{sources.name / path}:{number}: {text[number - 1].strip()}\n"


def main() -> None:
    build = Path(sys.argv[1])
    sources = Path(__file__).resolve().parents[2] / "analyzer"
    reached = reached_lines(build, sources)
    listing = build / "unreached.txt"
    listing.write_text("".join(unreached(reached, sources)), encoding="utf-8")
    print("", *shares(reached), f"The unreached lines are in {listing}.", sep="\n")


if __name__ == "__main__":
    main()
