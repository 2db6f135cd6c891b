"""Runs ctest in a build folder, then lists what was skipped: ctest sees whole programs only.

Usage: suite.py FOLDER [CTEST OPTION...]
"""

import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import Dict, Iterator, List, Tuple

PROGRAM_START = re.compile(r"(?m)^\d+/\d+ Testing: (\S+)$")
PYTHON_SKIP = re.compile(r"(?m)^Skipped (\S.*?) -- (.*)$")
# cmocka's skip() takes no reason, so the reason is what the test printed before it.
CMOCKA_SKIP = re.compile(r"(?m)^\[ RUN +\] (\w+)\n((?:(?!\[ RUN ).*\n)*?)\[ +SKIPPED \] \1$")


def skips(log: str) -> Iterator[Tuple[str, str]]:
    """Each skipped test in ctest's log, with its reason."""
    _, *parts = PROGRAM_START.split(log)
    for program, output in zip(parts[::2], parts[1::2]):
        for test, reason in PYTHON_SKIP.findall(output) + CMOCKA_SKIP.findall(output):
            yield f"{program}: {test}", " ".join(reason.split()) or "no reason was given"


def summary(log: str) -> str:
    by_reason: Dict[str, List[str]] = defaultdict(list)
    for test, reason in sorted(skips(log)):
        by_reason[reason].append(test)
    lines = [f"Skipped tests: {sum(map(len, by_reason.values()))}"]
    for reason, tests in sorted(by_reason.items()):
        lines += [f"  {reason} ({len(tests)})", *(f"    {test}" for test in tests)]
    return "\n".join(lines)


def main() -> None:
    folder, *options = sys.argv[1:]
    log = Path(folder, "Testing", "Temporary", "LastTest.log")
    log.unlink(missing_ok=True)
    status = subprocess.call(["ctest", "--output-on-failure", "--no-tests=error", *options], cwd=folder)
    if log.exists():
        print("\n" + summary(log.read_text(encoding="utf-8", errors="replace")))
    sys.exit(status)


if __name__ == "__main__":
    main()
