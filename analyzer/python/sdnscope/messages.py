"""Rewords the program's messages for a caller who gave keywords and objects, not options and files."""

import csv
import keyword
import re
from pathlib import Path
from typing import Mapping, Match

from .program import Option

# Not inside a word or a path, nor at the start of a quotation, which is the caller's own text.
OPTION = re.compile(r"""(?<![\w'"/|.-])(?:--(?P<name>[a-z][a-z-]*[a-z])|-k)(?![\w-])"""
                    r"(?P<rest>[ =](?P<value>[\w%+-]+(?:[.,|]+[\w%-]+)*))?")
NUMBER = re.compile(r"\d+(\.\d+)?")
PLACE_IN_FILE = r"(?:: (?:links|nodes)\[\d+\]|:? line (?P<line>\d+)(?:, column (?P<column>\d+))?)?"
LATER_PLACE = re.compile(r"\(line (\d+), column (\d+)\)")


def keyword_of(name: str) -> str:
    word = name.replace("-", "_")
    return word + "_" if keyword.iskeyword(word) else word


def with_keywords(text: str, command: str, options: Mapping[str, Option]) -> str:
    """`--routing length` becomes `routing="length"`, and `--pareto` becomes `pareto=True`."""
    def reword(found: Match[str]) -> str:
        name, value, rest = found["name"] or "k", found["value"] or "", found["rest"] or ""
        if name == "help":
            return f"help(sdnscope.{keyword_of(command)}){rest}"
        if name not in options:
            return found[0]
        start = keyword_of(name) + "="
        if options[name].flag:
            return f"{start}True{rest}"
        if NUMBER.fullmatch(value):
            return start + value
        if value.isupper() and value == options[name].value:
            return start + value  # a placeholder, such as FILE
        choices = value.split("|")
        if value and (value[0].isdigit() or set(choices) <= set(options[name].value.split("|"))):
            return start + " or ".join(f'"{choice}"' for choice in choices)
        return start + rest

    text = text.replace(f"`sdnscope help {command}`", "--help")
    # A whole command line is for a shell.
    prose, *line = re.split(r"(?<=: )(?=sdnscope [a-z]+ )", text, maxsplit=1)
    return "".join([OPTION.sub(reword, prose), *line])


def place_in_frame(path: Path, line: int, column: int) -> str:
    """Counts rows as iloc does. A cell with a line break takes several lines of the file."""
    with path.open(encoding="utf-8", newline="") as file:
        reader = csv.reader(file)
        headings = next(reader)
        place = "headings"
        if line > reader.line_num:
            place = f"row {sum(reader.line_num < line for _ in reader)}"
    return f"{place}, column {headings[column - 1]!r}" if 0 < column <= len(headings) else place


def without_file(text: str, path: Path, meaning: str) -> str:
    """Says what the temporary file at `path` stands for."""
    def reword(found: Match[str]) -> str:
        if not found["line"] or path.suffix != ".csv":
            return meaning
        return f"{meaning}, {place_in_frame(path, int(found['line']), int(found['column'] or 0))}"

    file = rf"(?:{re.escape(str(path))}|(?<![\w/.-]){re.escape(path.name)})"
    text, mentions = re.subn(file + PLACE_IN_FILE, reword, text)
    if mentions and path.suffix == ".csv":
        text = LATER_PLACE.sub(lambda found: f"({place_in_frame(path, *map(int, found.groups()))})", text)
    return text
