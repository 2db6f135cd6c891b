"""What a terminal shows, compared with what a pipe gets from the same command."""

import fcntl
import os
import pty
import re
import struct
import subprocess
import termios
import tty
import unicodedata
from contextlib import suppress
from typing import Dict, List, Optional

from harness import AWKWARD_NAMES, PROGRAM, Case, Word, main, plain_build_only

WIDTHS = 80, 120
FINDINGS = {
    "analyze os3e": "That is a reduction of 41.8 %",
    "sweep os3e": "The best site for one controller is Chicago",
    "state os3e": "77.0 % less state",
    "scale os3e": "more slowly with source routing",
    "depth os3e": "holds every route",
    "failures os3e": "of the broken flows recover",
    "policies os3e": "Under no policy does source routing gain more",
    "place os3e -k 1..4": "It is proven best.",
    "compare os3e abilene": "source routing cuts the mean set-up time",
}
IDLE_OPTION = "generate", "ring", "--nodes", "5", "--degree", "3", "--to", "ring.csv"


def columns_of(line: str) -> int:
    return sum(0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1
               for c in line)


def unwrapped(text: str) -> str:
    return " ".join(text.split())


class OnTerminal(Case):
    def screen(self, width: int, *words: Word, env: Optional[Dict[str, str]] = None,
               until: Optional[bytes] = None) -> str:
        """Both streams as they arrive. With `until`, the run is ended once that pattern has come."""
        ours, theirs = pty.openpty()
        tty.setraw(theirs)
        fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, width, 0, 0))
        shown = b""
        with subprocess.Popen([PROGRAM, *map(str, words)], cwd=self.folder, stdout=theirs, stderr=theirs,
                              env={**os.environ, "TERM": "xterm", "NO_COLOR": "", **(env or {})}) as process:
            os.close(theirs)
            # Reading a terminal fails once its program has ended.
            with suppress(OSError):
                while not (until and re.search(until, shown)):
                    shown += os.read(ours, 65536)
            if until:
                process.kill()
        os.close(ours)
        self.assertNotIn(b"Sanitizer", shown)
        # A slow machine may draw a progress line in any run.
        return shown.decode() if until else re.sub(r"[^\n]*\r(\x1b\[K)?", "", shown.decode())

    def fitting(self, width: int, *words: Word) -> str:
        text = self.screen(width, *words, env={"NO_COLOR": "1"})
        self.assertNotIn("sdnscope: error", text)
        for line in text.splitlines():
            self.assertLessEqual(columns_of(line), width, f"{words}: {line}")
        return text

    def table(self, width: int, *words: Word) -> List[str]:
        return self.fitting(width, *words, "--quiet").split("\n\n")[0].splitlines()


class Tables(OnTerminal):
    def test_each_analysis_fits_and_ends_with_its_finding(self) -> None:
        for command, finding in FINDINGS.items():
            for width in WIDTHS:
                self.assertIn(finding, unwrapped(self.fitting(width, *command.split()).split("\n\n")[-1]))
            self.assertNotIn(finding, self.sdnscope(*command.split()).stdout)

    def test_each_column_is_shown_with_its_values_or_named_as_left_out(self) -> None:
        rows = self.rows("depth", "os3e")
        for width in 60, 80:
            table, rest = self.fitting(width, "depth", "os3e", "--quiet").split("\n\n")[:2]
            left_out = unwrapped(rest).removeprefix("No room for ").split(". ")[0].split(", ")
            self.assertIn("--format csv", rest)
            self.assertNotIn("reduction_pct", left_out)
            for row, line in zip(rows, table.splitlines()[-len(rows):]):
                cells = [f"{float(cell):.3f}" if name.endswith(("_ms", "_pct")) else cell
                         for name, cell in row.items() if cell and name not in left_out]
                self.assertCountEqual(line.split(), cells)

    def test_wrapped_headings_spell_the_names_above_their_numbers(self) -> None:
        rows = self.rows("sweep", "os3e")
        lines = self.table(80, "sweep", "os3e")
        headings, first = lines[:-len(rows)], lines[-len(rows)]
        self.assertGreater(len(headings), 1)
        numbers = list(re.finditer(r" +\d+\.\d+", first))
        self.assertGreaterEqual(len(numbers), 4)
        for number in numbers:
            start = max(number.start(), number.end() - 10)
            name = "".join(line[start:number.end()].strip() for line in headings)
            self.near(rows[0][name], float(number[0]), 0.0005)

    def test_columns_that_are_asked_for_are_all_shown(self) -> None:
        rows = self.rows("sweep", "os3e")
        names = [name for name, cell in rows[0].items() if cell]
        text = self.fitting(40, "sweep", "os3e", "--quiet", "--columns", ",".join(names))
        cells = [cell for line in text.splitlines() if line.startswith("Chicago  ") for cell in line.split()[1:]]
        self.assertEqual(len(cells), len(names) - 1)
        for name, cell in zip(names[1:], cells):
            self.near(rows[0][name], float(cell), 0.0005)

    def test_other_formats_and_a_terminal_without_a_size_get_what_a_pipe_gets(self) -> None:
        for width, words in (80, ("--format", "csv", "--quiet")), (0, ()):
            piped = self.sdnscope("sweep", "os3e", *words)
            self.assertEqual(self.screen(width, "sweep", "os3e", *words), piped.stderr + piped.stdout)

    def test_wide_characters_keep_the_columns_aligned(self) -> None:
        names = ["東京", "大阪" * 30, "서울", "Malmö", "x" * 150]
        self.write("net.csv", "source,target,km\n" + "".join(
            f"{name},{names[i - 1]},{100 + i}\n" for i, name in enumerate(names)))
        for width in WIDTHS:
            lines = self.screen(width, "sweep", "net.csv", "--quiet").split("\n\n")[0].splitlines()
            self.assertLessEqual(max(map(columns_of, lines)), width)
            self.assertEqual(len({columns_of(line) for line in lines if re.search(r"\d\.\d", line)}), 1)
            self.assertEqual("".join(lines).count("阪"), 30)

    def test_names_stay_text(self) -> None:
        ring = self.awkward_ring()
        for name in AWKWARD_NAMES[0], AWKWARD_NAMES[4], AWKWARD_NAMES[6], AWKWARD_NAMES[10]:
            self.assertIn(f"With control at {name},", self.fitting(120, "analyze", ring, "--controller", name))
        self.write("net.csv", "source,target,km\na,b\u202e</li>&amp;,100\nb\u202e</li>&amp;,c,100\n")
        text = self.fitting(120, "sweep", "net.csv")
        self.assertNotIn("\u202e", text)
        self.assertIn("</li>&amp; for the mean", unwrapped(text))

    def test_place_says_what_its_mean_is_over(self) -> None:
        text = self.fitting(80, "place", "os3e", "-k", 3)
        (row,) = self.rows("place", "os3e", "-k", 3)
        for name in "mean", "worst":
            self.assertRegex(text, rf"{name} \(of all placements\) +{float(row[name]):.3f}")

    @plain_build_only
    def test_help_fits_and_loses_nothing(self) -> None:
        commands = re.findall(r"(?m)^  ([a-z]+) ", self.sdnscope("--help").stdout)
        self.assertEqual(commands[:5], ["study", "analyze", "sweep", "place", "compare"])
        self.assertCountEqual(commands, re.findall(r"(?m)^\.SS \"?([a-z]+)\b", self.sdnscope("help", "--man").stdout))
        for words in [("--help",), ("place", "--help"), *(("help", command) for command in commands)]:
            shown = self.fitting(80, *words).replace(" \\\n", "")
            self.assertEqual("".join(shown.split()), "".join(self.sdnscope(*words).stdout.split()))


class Messages(OnTerminal):
    def test_routine_notes_fold_and_verbose_shows_them(self) -> None:
        notes = self.sdnscope("sweep", "os3e").stderr
        self.assertEqual(re.findall(r"(?m)^note: .*", self.fitting(80, "sweep", "os3e")),
                         [f"note: --verbose shows {notes.count('note: ')} routine notes on the input and model"])
        self.assertIn(unwrapped(notes), unwrapped(self.fitting(80, "sweep", "os3e", "--verbose")))
        self.assertEqual(self.sdnscope("sweep", "os3e", "--verbose").stderr, notes)
        self.assertNotIn("note:", self.fitting(80, "sweep", "os3e", "--quiet"))
        self.refuses("give only one", "sweep", "os3e", "--quiet", "--verbose", status=2)

    def test_a_note_that_limits_the_result_is_not_folded(self) -> None:
        self.assertIn("estimated from 5 of 34 sources", self.fitting(80, "analyze", "os3e", "--sample", 5))
        self.assertIn("lengths are in miles", self.fitting(80, "info", "os3e"))

    def test_warnings_and_errors_are_coloured_where_that_is_wanted(self) -> None:
        for words, label in (IDLE_OPTION, "warning:"), (("analyze", "none.csv"), "sdnscope: error:"):
            self.assertRegex(self.screen(80, *words), rf"\x1b\[1;3\dm{label}\x1b\[0m ")
            for env in {"NO_COLOR": "1"}, {"TERM": "dumb"}:
                text = self.screen(80, *words, env=env)
                self.assertIn(label, text)
                self.assertNotIn("\x1b", text)

    @plain_build_only
    def test_the_progress_line_is_redrawn_in_place(self) -> None:
        endless = "simulate", "os3e", "--runs", 1, "--duration", 100000, "--threads", 1
        for term, eraser in ("xterm", r"\r\x1b\[K"), ("dumb", r"\r *\r"):
            text = self.screen(40, *endless, env={"TERM": term}, until=rb"simulating: \d+ %, [^\r]+ left")
            self.assertRegex(text, eraser + r"simulating: \d+ %")
            self.assertEqual("\x1b" in text, term != "dumb")
            self.assertNotIn("\n", text[text.index("simulating: "):])


if __name__ == "__main__":
    main()
