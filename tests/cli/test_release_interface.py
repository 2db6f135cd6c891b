"""Whatever a release offered is still offered. Additions pass, and new columns go last."""

import sys
import unittest
from typing import Any, Dict, Iterator, List, Tuple

from harness import PROGRAM, ROOT, main

sys.path.append(str(ROOT / "tests" / "release"))
from observe import PRINTED, Outcome, Release, parse_csv, parse_error, releases


def commands() -> Iterator[Tuple[Release, str, Dict[str, Any]]]:
    for release in releases(PROGRAM):
        for name, command in release.interface["commands"].items():
            yield release, name, command


def spellings(option: str, values: str) -> List[str]:
    return [f"{option}={value}" for value in values.split()] or [option]


class Interface(unittest.TestCase):
    def test_no_release_has_dropped_out(self) -> None:
        self.assertLessEqual({"1.0.0", "1.1.0"}, {release.version for release in releases(PROGRAM)})

    def check_columns(self, header: List[str], released: str, table: str) -> None:
        columns = released.split(",")
        self.assertEqual(header[:len(columns)], columns, table)

    def check_run(self, outcome: Outcome, released: Dict[str, Any], defaults: Dict[str, str]) -> None:
        for table, columns in released["tables"].items():
            self.assertIn(table, list(outcome.tables))
            self.check_columns(outcome.tables[table][0], columns, table)
        self.assertEqual(set(released["files"].split()) - set(outcome.files), set())
        self.assertEqual(set(released["macros"].split()) - set(outcome.macros), set())
        for name in defaults.keys() & outcome.defaults.keys():
            self.assertEqual(outcome.defaults[name], defaults[name], f"the default of {name}")

    def test_every_option_and_choice_is_accepted(self) -> None:
        for release, name, command in commands():
            with self.subTest(release=release.version, command=name):
                words = [word for option, values in command["options"].items()
                         for word in spellings(option, values)]
                self.assertIsNone(parse_error(PROGRAM, name, words))
                release.bench.run(f"{name} --help")

    def test_a_lost_option_or_choice_would_be_seen(self) -> None:
        for word in ("--rank-with=latency-mean", "--rank-by=nothing", "--quiet=2", "--rank-by"):
            self.assertIsNotNone(parse_error(PROGRAM, "sweep", [word, "--quiet"]), word)

    def test_tables_columns_files_and_stored_defaults(self) -> None:
        for release, name, command in commands():
            stored = set()
            for call, released in command["runs"].items():
                with self.subTest(release=release.version, call=call):
                    outcome = release.bench.observe(call)
                    stored |= set(outcome.defaults)
                    self.check_run(outcome, released, command["defaults"])
            with self.subTest(release=release.version, command=name):
                self.assertEqual(set(command["defaults"]) - stored, set(), "a run no longer stores these")

    def test_every_table_is_printed_by_its_name(self) -> None:
        for release, _, command in commands():
            seen = {PRINTED, *command.get("only_written", [])}
            for call, released in command["runs"].items():
                for table in sorted(released["tables"].keys() - seen):
                    seen.add(table)
                    with self.subTest(release=release.version, call=call):
                        printed = release.bench.run(f"{call} --table {table} --format csv").stdout
                        self.check_columns(parse_csv(printed)[0], released["tables"][table], table)

    def test_spelling_out_a_default_changes_nothing(self) -> None:
        for release in releases(PROGRAM):
            for call, defaults in release.interface["unstored_defaults"].items():
                with self.subTest(release=release.version, call=call):
                    self.assertEqual(release.bench.run(call).stdout,
                                     release.bench.run(f"{call} {defaults}").stdout)

    def test_exit_codes(self) -> None:
        for release in releases(PROGRAM):
            for call, status in release.interface["exits"].items():
                with self.subTest(release=release.version, call=call):
                    done = release.bench.run(call, check=False)
                    self.assertEqual(done.returncode, status, done.stderr)


if __name__ == "__main__":
    main()
