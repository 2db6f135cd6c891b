"""A run's figures. The run hands over their data and scripts, and gnuplot draws one when it is used."""

import json
import os
import subprocess
import tempfile
from functools import cached_property
from pathlib import Path
from typing import Dict, Iterator, Mapping, Union

from .errors import Error, UsageError

FILE_PREFIX = "fig-"
ENDINGS = (".svg", ".pdf")


def run_gnuplot(script: str, folder: Path) -> None:
    try:
        # A user's ~/.gnuplot must not change the figures.
        done = subprocess.run(["gnuplot", "--default-settings", script], cwd=folder,
                              stdin=subprocess.DEVNULL, capture_output=True)
    except FileNotFoundError:
        raise Error("figures are drawn by gnuplot, which was not found; install it (gnuplot-nox on "
                    "Debian and Ubuntu, gnuplot in conda), and ask for the figure again") from None
    except OSError as error:
        raise Error(f"gnuplot could not be run: {error.strerror}") from error
    if done.returncode != 0:
        said = done.stderr.decode("utf-8", "replace").strip().splitlines() or ["no message"]
        raise Error(f"gnuplot failed ({said[-1].strip()}); it needs version 5.4 with cairo")


class Figure:
    """One figure of a run. A notebook shows it, and `save` writes it."""

    def __init__(self, name: str, caption: str, files: Mapping[str, str]) -> None:
        self.name = name
        self.caption = caption
        self._files = files

    def __repr__(self) -> str:
        return f"<figure {self.name}: {self.caption}>"

    @property
    def svg(self) -> str:
        """The drawing as SVG text."""
        return self._drawings[".svg"].decode("utf-8", "replace")

    def save(self, path: Union[str, "os.PathLike[str]"]) -> None:
        """Write the figure as SVG or PDF, as the path's ending says."""
        ending = Path(path).suffix.lower()
        if ending not in ENDINGS:
            raise UsageError(f"a figure is saved as {' or '.join(ENDINGS)}, not as {os.fspath(path)!r}")
        Path(path).write_bytes(self._drawings[ending])

    def _repr_svg_(self) -> str:
        return self.svg

    @cached_property
    def _drawings(self) -> Dict[str, bytes]:
        stem = FILE_PREFIX + self.name
        with tempfile.TemporaryDirectory(prefix="sdnscope-") as temporary:
            folder = Path(temporary)
            for name, text in self._files.items():
                if name.startswith(stem):
                    (folder / name).write_bytes(text.encode("utf-8"))
            run_gnuplot(f"{stem}.gp", folder)
            return {ending: (folder / (stem + ending)).read_bytes() for ending in ENDINGS}


class Figures(Mapping[str, Figure]):
    """Every figure of one run, by name."""

    def __init__(self, record: bytes) -> None:
        self._record = record

    def __getitem__(self, name: str) -> Figure:
        if name not in self._figures:
            others = f"only {', '.join(self)}" if self else "nor any other"
            raise KeyError(f"this run has no figure {name!r}, {others}")
        return self._figures[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._figures)

    def __len__(self) -> int:
        return len(self._figures)

    def __repr__(self) -> str:
        return f"<figures: {', '.join(self) or 'none'}>"

    @cached_property
    def _figures(self) -> Dict[str, Figure]:
        if not self._record:
            return {}
        sent = json.loads(self._record)
        if sent["error"]:
            raise Error(f"this run has no figures: {sent['error']}")
        captions = {stem[len(FILE_PREFIX):]: caption for stem, caption in sent["captions"].items()}
        return {name: Figure(name, caption, sent["files"]) for name, caption in captions.items()}
