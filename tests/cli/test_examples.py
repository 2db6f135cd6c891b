"""Runs the examples of the README, the manual and each command's help.

In a `console` block, each line after "$ " is run, and each line below it must be in its output.
A block opened as "csv title=NAME" is saved under that name first.
"""

import os
import re
import subprocess
from pathlib import Path

from harness import PROGRAM, ROOT, Case, main, matching

PAGES = [ROOT / "README.md", *matching(ROOT / "docs", "*.md")]


class Examples(Case):
    def shell(self, line: str, folder: Path) -> str:
        path = f"{Path(PROGRAM).parent}{os.pathsep}{os.environ['PATH']}"
        done = subprocess.run(["bash", "-c", line], cwd=folder, env={**os.environ, "PATH": path},
                              capture_output=True, encoding="utf-8")
        self.assertEqual(done.returncode, 0, f"{line}\n{done.stderr}")
        return done.stdout

    def test_pages(self) -> None:
        commands = 0
        for page in PAGES:
            folder = self.folder / page.stem
            folder.mkdir()
            text = page.read_text(encoding="utf-8")
            for name, content in re.findall(r"(?ms)^```\w+ title=(\S+)\n(.*?)^```", text):
                (folder / name).write_text(content, encoding="utf-8")
            for block in re.findall(r"(?ms)^```console\n(.*?)^```", text):
                for line, shown in re.findall(r"(?m)^\$ (.*)\n((?:[^$].*\n)*)", block):
                    output = [row.split() for row in self.shell(line, folder).splitlines()]
                    commands += 1
                    for row in shown.splitlines():
                        self.assertIn(row.split(), output, f"{page.name}: {line}")
        self.assertGreater(commands, 15)

    def test_links(self) -> None:
        for page in PAGES:
            for target in re.findall(r"\]\((?!https://)([^)#]+)", page.read_text(encoding="utf-8")):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")

    def test_help(self) -> None:
        for command in re.findall(r"(?m)^  ([a-z]+) ", self.sdnscope("--help").stdout):
            (line,) = re.findall(r"(?m)^Example: (.*)", self.sdnscope(command, "--help").stdout)
            self.shell(line, self.folder)


if __name__ == "__main__":
    main()
