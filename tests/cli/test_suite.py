"""The suite says what it did not test."""

import os
import subprocess
import sys

from harness import ROOT, Case, main, matching

SAMPLE = """
from harness import Case, main, needs_shared
class Sample(Case):
    def test_plain(self): self.assertTrue({passes})
    @needs_shared
    def test_data(self): pass
main()
"""
CMOCKA_OUTPUT = """[ RUN      ] narrow
[       OK ] narrow
[ RUN      ] wide
no AVX-512
[  SKIPPED ] wide
[  SKIPPED ] 1 test(s), listed below:
[  SKIPPED ] wide
"""


class Suite(Case):
    def suite(self, data: str, passes: bool = True) -> "subprocess.CompletedProcess[str]":
        self.write("sample.py", SAMPLE.format(passes=passes))
        self.write("whole.py", "import harness; harness.skip_file('no pandas')")
        self.write("unit.txt", CMOCKA_OUTPUT)
        self.write("CTestTestfile.cmake", f'add_test(sample "{sys.executable}" -B sample.py)\n'
                                          f'add_test(whole "{sys.executable}" -B whole.py)\n'
                                          "set_tests_properties(whole PROPERTIES SKIP_RETURN_CODE 77)\n"
                                          "add_test(unit cat unit.txt)\n")
        env = {**os.environ, "PYTHONPATH": str(ROOT / "tests" / "cli"), "SDNSCOPE_TEST_DATA": str(self.folder / data)}
        return subprocess.run([sys.executable, ROOT / "tests/support/suite.py", self.folder], env=env,
                              capture_output=True, encoding="utf-8")

    def test_each_skip_is_listed_with_its_reason(self) -> None:
        done = self.suite("absent")
        self.assertEqual(done.returncode, 0, done.stdout)
        self.assertEqual(done.stdout.splitlines()[-7:], [
            "Skipped tests: 3", "  no AVX-512 (1)", "    unit: wide",
            f"  no outside data in {self.folder.resolve() / 'absent'}; set SDNSCOPE_TEST_DATA (1)",
            "    sample: Sample.test_data", "  no pandas (1)", "    whole: every test"])

    def test_the_variable_finds_the_data_and_a_failure_still_fails(self) -> None:
        done = self.suite(".", passes=False)
        self.assertNotEqual(done.returncode, 0)
        self.assertIn("Skipped tests: 2\n", done.stdout)

    def test_an_empty_glob_fails(self) -> None:
        second, first = self.write("b.gml", ""), self.write("a.gml", "")
        self.assertEqual(matching(self.folder, "*.gml"), [first, second])
        with self.assertRaisesRegex(AssertionError, "nothing in"):
            matching(self.folder, "*.txt")


if __name__ == "__main__":
    main()
