"""Makes a wheel of the module and the built program.

The program goes among the wheel's scripts and its other files among the data, so pip lays them out as
`cmake --install` would, and the `sdnscope` on the PATH is the program itself.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path
from typing import Iterator

from setuptools import build_meta

ROOT = Path(__file__).resolve().parents[1]
MODULE_SOURCES = ["pyproject.toml", "README.md", "LICENSE", "analyzer/python"]


def output_of(*words: object) -> str:
    return subprocess.run([str(word) for word in words], check=True, stdout=subprocess.PIPE,
                          encoding="utf-8", env={**os.environ, "LC_ALL": "C"}).stdout


@contextmanager
def copy_of_sources(*more: str) -> Iterator[None]:
    """Works in a copy, because setuptools writes into build/ and beside the sources."""
    before = Path.cwd()
    with tempfile.TemporaryDirectory() as copy:
        for name in (*MODULE_SOURCES, *more):
            if (ROOT / name).is_dir():
                shutil.copytree(ROOT / name, Path(copy, name), dirs_exist_ok=True,
                                ignore=shutil.ignore_patterns("__pycache__"))
            else:
                shutil.copy(ROOT / name, copy)
        os.chdir(copy)
        try:
            yield
        finally:
            os.chdir(before)


def install_program(build: Path, prefix: Path) -> None:
    """Everything but the module, which setuptools packs."""
    output_of("cmake", "--install", build, "--prefix", prefix, "--strip", "--component", "program")


def make_wheel(prefix: Path, platform: str, destination: Path) -> Path:
    """Moves the files under `prefix` into a wheel. It suits any Python 3, as the module is not compiled."""
    destination = destination.resolve()
    with copy_of_sources():
        output_of(sys.executable, "-m", "wheel", "unpack", build_meta.build_wheel("."), "--dest", "unpacked")
        (tree,) = Path("unpacked").iterdir()
        data = tree / f"{tree.name}.data"
        data.mkdir()
        shutil.move(str(prefix / "bin"), data / "scripts")
        shutil.move(str(prefix), data / "data")
        tag = f"py3-none-{platform}"
        (tree / f"{tree.name}.dist-info/WHEEL").write_text(
            f"Wheel-Version: 1.0\nGenerator: sdnscope\nRoot-Is-Purelib: false\nTag: {tag}\n")
        destination.mkdir(parents=True, exist_ok=True)
        output_of(sys.executable, "-m", "wheel", "pack", tree, "--dest-dir", destination)
        return destination / f"{tree.name}-{tag}.whl"
