"""Runs the examples of the README, the manual and each command's help.

In a `console` block, each line after "$ " is run. The lines below it, if any, must be its whole
output, where a line of "..." stands for one or more that are left out.
A block opened as "csv title=NAME" is saved under that name first.
"""

import os
import re
import subprocess
from pathlib import Path

from harness import PROGRAM, ROOT, Case, main, matching

PAGES = [ROOT / "README.md", *matching(ROOT / "docs", "*.md")]


def single_spaced(text: str) -> list[str]:
    return [" ".join(line.split()) for line in text.splitlines()]


def is_sample_of(shown: str, output: str) -> bool:
    pattern = "".join(r"(?:.*\n)+" if line == "..." else re.escape(line) + r"\n" for line in single_spaced(shown))
    return re.fullmatch(pattern, "".join(f"{line}\n" for line in single_spaced(output))) is not None


def prose(page: Path) -> str:
    return re.sub(r"(?ms)^```.*?^```", "", page.read_text(encoding="utf-8"))


def anchors(page: Path) -> list[str]:
    """The anchors that GitHub gives the page's headings."""
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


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
                    output = self.shell(line, folder)
                    commands += 1
                    if shown:
                        self.assertTrue(is_sample_of(shown, output), f"{page.name}: {line}\n{output}")
        self.assertGreater(commands, 15)

    def test_a_sample_must_mark_what_it_omits(self) -> None:
        output = "a  b\n1  2\n3  4\n"
        for shown in ("a b\n1 2\n3 4\n", "a b\n...\n", "a b\n...\n3 4\n"):
            self.assertTrue(is_sample_of(shown, output), shown)
        for shown in ("a b\n1 2\n", "a b\n3 4\n", "a\n1\n3\n", "a b\n3 4\n1 2\n", output + "...\n"):
            self.assertFalse(is_sample_of(shown, output), shown)

    def test_links(self) -> None:
        for page in PAGES:
            for path, anchor in re.findall(r"\]\((?!https://)([^)#]*)#?([^)]*)\)", prose(page)):
                target = page.parent / path if path else page
                self.assertTrue(target.exists(), f"{page.name}: {path}")
                if anchor:
                    self.assertEqual(anchors(target).count(anchor), 1, f"{page.name}: {path}#{anchor}")

    def test_the_readme_lists_every_page(self) -> None:
        readme, *manual = PAGES
        listed = re.findall(r"\| \[.*?\]\(docs/(.*?)\) \|", prose(readme))
        self.assertCountEqual(listed, [page.name for page in manual])

    def test_the_readmes_questions(self) -> None:
        questions = re.findall(r"\? \| `(sdnscope .*)` \|", prose(ROOT / "README.md"))
        self.assertTrue(questions)
        for line in questions:
            self.shell(line, self.folder)

    def test_help(self) -> None:
        for command in re.findall(r"(?m)^  ([a-z]+) ", self.sdnscope("--help").stdout):
            (line,) = re.findall(r"(?m)^Example: (.*)", self.sdnscope(command, "--help").stdout)
            self.shell(line, self.folder)


if __name__ == "__main__":
    main()
