"""Runs the built program as a user would, in a folder of its own."""

import csv
import io
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any, Dict, List, NoReturn, Optional, Union

ROOT = Path(__file__).resolve().parents[2]
SHARED = (ROOT / (os.environ.get("SDNSCOPE_TEST_DATA") or "../shared")).resolve()
PROGRAM = os.environ.get("SDNSCOPE", str(ROOT / "build" / "sdnscope"))
SANITIZED = os.environ.get("SDNSCOPE_SANITIZED") == "1"
SKIPPED = 77

AWKWARD_NAMES = ["<b>", "a_b", "50%", "Malmö", 'say "x", it\'s', "$(x)", "{a}#&", "</script>", "a\\nb",
                 "x^2 @m", "%s%d", "`touch pwned`"]

Row = Dict[str, str]
Word = Union[str, int, float, Path]

needs_shared = unittest.skipUnless(SHARED.is_dir(), f"no outside data in {SHARED}; set SDNSCOPE_TEST_DATA")
plain_build_only = unittest.skipIf(SANITIZED, "too slow or too large under the sanitizers")


def matching(folder: Path, pattern: str) -> List[Path]:
    """The files in order of name. A loop over none would pass, so finding none is a failure."""
    paths = sorted(folder.glob(pattern))
    if not paths:
        raise AssertionError(f"nothing in {folder} matches {pattern}")
    return paths


def read_csv(path: Path) -> List[Row]:
    return list(csv.DictReader(io.StringIO(path.read_text(encoding="utf-8"))))


def row_where(rows: List[Row], **wanted: str) -> Row:
    (row,) = [row for row in rows if all(row[key] == value for key, value in wanted.items())]
    return row


class Case(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name: str, text: str) -> Path:
        (self.folder / name).write_text(text, encoding="utf-8")
        return self.folder / name

    def awkward_ring(self) -> Path:
        text = io.StringIO()
        csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(
            [("source", "target", "km"), *((name, AWKWARD_NAMES[i - 1], 100 + 37 * i)
                                           for i, name in enumerate(AWKWARD_NAMES))])
        return self.write("ring.csv", text.getvalue())

    def start(self, *words: Word) -> "subprocess.Popen[str]":
        return subprocess.Popen([PROGRAM, *map(str, words)], cwd=self.folder, encoding="utf-8",
                                stdout=subprocess.PIPE, stderr=subprocess.PIPE)

    def sdnscope(self, *words: Word, status: int = 0, env: Optional[Dict[str, str]] = None,
                 **more: Any) -> "subprocess.CompletedProcess[str]":
        env = {**os.environ, **(env or {})}
        if "preexec_fn" in more:
            # A limit on file sizes would cut short the files that hold every test's line counts.
            counts = tempfile.TemporaryDirectory()
            self.addCleanup(counts.cleanup)
            env["GCOV_PREFIX"] = counts.name
        done = subprocess.run([PROGRAM, *map(str, words)], cwd=self.folder, capture_output=True,
                              encoding="utf-8", env=env, **more)
        self.assertNotIn("Sanitizer", done.stderr)
        self.assertEqual(done.returncode, status, f"{words}: {done.stderr}")
        return done

    def rows(self, *words: Word, table: str = "") -> List[Row]:
        chosen = ["--table", table] if table else []
        text = self.sdnscope(*words, *chosen, "--format", "csv").stdout
        return list(csv.DictReader(io.StringIO(text)))

    def refuses(self, fragment: str, *words: Word, status: int = 1) -> None:
        done = self.sdnscope(*words, status=status)
        self.assertIn(fragment, done.stderr)
        self.assertEqual(done.stdout, "")

    def near(self, cell: Union[str, float], expected: float, within: float) -> None:
        self.assertAlmostEqual(float(cell), expected, delta=within)

    def files(self, folder: str = ".") -> Dict[str, bytes]:
        base = self.folder / folder
        return {str(path.relative_to(base)): path.read_bytes() if path.is_file() else b""
                for path in base.rglob("*")}


def report_skip(test: str, reason: str) -> None:
    """tests/support/suite.py gathers these lines."""
    print(f"Skipped {test} -- {reason}")


def skip_file(reason: str) -> NoReturn:
    report_skip("every test", reason)
    sys.exit(SKIPPED)


def main() -> None:
    result = unittest.main(exit=False).result
    for test, reason in result.skipped:
        report_skip(test.id().replace("__main__.", ""), reason)
    if result.testsRun == 0 and not result.skipped:
        sys.exit("No test was found.")
    if not result.wasSuccessful():
        sys.exit(1)
    sys.exit(SKIPPED if len(result.skipped) >= result.testsRun else 0)
