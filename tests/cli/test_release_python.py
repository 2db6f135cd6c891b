"""A script written for a release's Python module still runs, and gets the same types."""

import os
import sys
import unittest
from typing import Any, Dict, Iterator, List, Tuple

from harness import PROGRAM, ROOT, main, skip_file

SYSTEM_PYTHON = "/usr/bin/python3"
sys.path.append(str(ROOT / "tests" / "release"))
from observe import Release, releases

try:
    from python_module import evaluate, losses, public_names, takes_keywords
except ModuleNotFoundError as error:
    if error.name not in ("networkx", "pandas"):
        raise
    # Debian's pandas and NetworkX belong to Debian's Python.
    if sys.executable != SYSTEM_PYTHON and os.path.exists(SYSTEM_PYTHON):
        os.execv(SYSTEM_PYTHON, [SYSTEM_PYTHON, "-B", *sys.argv])
    skip_file("pandas or NetworkX is absent")


def modules() -> Iterator[Tuple[Release, Dict[str, Any]]]:
    for release in releases(PROGRAM):
        if release.version != "1.0.0":  # which had no module
            assert release.python, f"{release.version} has no python.json"
            yield release, release.python


class PythonModule(unittest.TestCase):
    def test_functions_and_classes(self) -> None:
        for release, module in modules():
            self.assertEqual(list(losses(module["names"], public_names())), [], release.version)

    def test_every_keyword_is_taken(self) -> None:
        for release, module in modules():
            for function, keywords in module["keywords"].items():
                with self.subTest(release=release.version, function=function):
                    self.assertTrue(takes_keywords(release.bench, function, keywords.split()))
            self.assertFalse(takes_keywords(release.bench, "sweep", ["rank_with"]))

    def test_results_errors_and_warnings_keep_their_types(self) -> None:
        for release, module in modules():
            for call, released in module["calls"].items():
                with self.subTest(release=release.version, call=call):
                    self.assertEqual(list(losses(released, evaluate(release.bench, call))), [])

    def test_a_loss_is_seen_and_an_addition_is_not(self) -> None:
        released = {"is": ["Result", "DataFrame"], "parameters": ["topology", "**options"],
                    "tables": {"best": {"columns": "k int64, best float64"}}}
        cases: List[Tuple[Dict[str, Any], bool]] = [
            ({"is": ["Result", "Base", "DataFrame"], "new": {}}, True),
            ({"is": ["Result"]}, False),
            ({"parameters": ["topology", "more=None", "**options"]}, True),
            ({"parameters": ["topology", "more", "**options"]}, False),
            ({"parameters": ["network", "**options"]}, False),
            ({"tables": {"best": {"columns": "k int64, best float64, new object"}, "new": {}}}, True),
            ({"tables": {"best": {"columns": "k float64, best float64"}}}, False),
            ({"tables": {"best": {"columns": "new object, k int64, best float64"}}}, False),
            ({"tables": {}}, False)]
        for changes, passes in cases:
            self.assertEqual(not list(losses(released, {**released, **changes})), passes, changes)


if __name__ == "__main__":
    main()
