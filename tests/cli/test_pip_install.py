"""pip installs the checkout, and the wheel, offline into a virtual environment outside the checkout."""

import os
import re
import shutil
import subprocess
import sys
import tarfile
import unittest
import zipfile
from importlib.util import find_spec
from pathlib import Path
from typing import Dict, Set

from harness import PROGRAM, ROOT, SANITIZED, Case, main, matching, skip_file

NOTEBOOK = """
import sdnscope
figure = sdnscope.analyze("os3e", controller="Chicago").figures["cdf"]
assert "<svg" in figure._repr_svg_()
figure.save("cdf.svg")
"""
WHERE = """
import importlib.metadata, sdnscope
print(sdnscope.__file__, sdnscope.find_program(), sdnscope.__version__, importlib.metadata.version("sdnscope"),
      *importlib.metadata.requires("sdnscope"), sep="\\n")
"""


def checkout_files() -> Set[str]:
    """What setuptools would leave, at the top and beside the module."""
    found = [*ROOT.glob("*.egg-info"), *ROOT.glob("analyzer/python/*"), *ROOT.glob("build/lib*/"),
             *ROOT.glob("build/bdist*")]
    return {str(path) for path in found if path.is_dir()}


def write_workbook(path: Path, *rows: str) -> None:
    cells = ("".join(f"<c t='inlineStr'><is><t>{word}</t></is></c>" for word in row.split()) for row in rows)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr("xl/workbook.xml", "<workbook xmlns:r='r'><sheets><sheet name='a' r:id='a'/></sheets></workbook>")
        book.writestr("xl/_rels/workbook.xml.rels",
                      "<Relationships><Relationship Id='a' Target='a.xml'/></Relationships>")
        book.writestr("xl/a.xml", f"<worksheet><sheetData><row>{'</row><row>'.join(cells)}</row></sheetData></worksheet>")


class Pip(Case):
    def setUp(self) -> None:
        super().setUp()
        self.folder = self.folder.resolve()
        self.venv = self.folder / "my venv"
        self.python = self.venv / "bin/python"
        self.version = self.sdnscope("--version").stdout.split()[1]
        # pip, setuptools and pandas are the system's.
        self.tool(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", self.venv)

    def tool(self, *words: object, status: int = 0, **more: str) -> "subprocess.CompletedProcess[str]":
        env: Dict[str, str] = {"PATH": f"{self.venv}/bin:{os.environ['PATH']}", "HOME": str(self.folder),
                               "PYTHONDONTWRITEBYTECODE": "1", **more}
        done = subprocess.run([str(word) for word in words], cwd=self.folder, env=env, capture_output=True,
                              encoding="utf-8")
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done

    def install(self, what: Path, status: int = 0, **more: str) -> str:
        return self.tool(self.python, "-m", "pip", "install", "--no-index", "--no-build-isolation",
                         "--no-cache-dir", what, status=status, **more).stderr

    def check_installed(self) -> None:
        module, program, *rest = self.tool("python", "-c", WHERE).stdout.splitlines()
        self.assertIn(self.venv, Path(module).parents)
        self.assertEqual(program, str(self.venv / "bin/sdnscope"))
        self.assertEqual(rest[:3], [self.version, self.version, "pandas"])
        self.assertEqual(self.tool("sdnscope", "--version").stdout, f"sdnscope {self.version}\n")

    def test_from_pip_install_to_a_saved_figure(self) -> None:
        before = checkout_files()
        unoptimised = "-DCMAKE_BUILD_TYPE=None -DCMAKE_RULE_MESSAGES=OFF -DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON"
        self.install(ROOT, CMAKE_ARGS=f"{os.environ.get('CMAKE_ARGS', '')} {unoptimised}")
        self.assertEqual(checkout_files(), before)
        self.check_installed()
        self.tool("python", "-c", NOTEBOOK)
        self.assertIn("</svg>", (self.folder / "cdf.svg").read_text(encoding="utf-8"))

    def test_missing_tools_are_named_by_package(self) -> None:
        self.assertIn("apt install cmake gcc libc6-dev make", self.install(ROOT, status=1, PATH=str(self.folder)))

    def test_missing_libraries_are_named_by_package(self) -> None:
        said = self.install(ROOT, status=1, PKG_CONFIG_LIBDIR=str(self.folder))
        self.assertRegex(said, "apt install libsqlite3-dev libgsl-dev .* libzip-dev")

    def test_the_source_archive_can_be_configured(self) -> None:
        self.tool("python", "-c", f"import pip_backend; pip_backend.build_sdist({str(self.folder)!r})",
                  PYTHONPATH=str(ROOT / ".packaging"))
        with tarfile.open(self.folder / f"sdnscope-{self.version}.tar.gz") as archive:
            archive.extractall(self.folder)
        source = self.folder / f"sdnscope-{self.version}"
        self.tool("cmake", "-S", source, "-B", "build", "-DBUILD_TESTING=OFF", "-DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON")
        for pattern in (".packaging/*.py", "data/*.csv", "queries/*/*.sql", "reports/templates/*", "analyzer/*/*.h"):
            self.assertEqual(len(matching(source, pattern)), len(matching(ROOT, pattern)), pattern)

    @unittest.skipUnless(shutil.which("patchelf") and shutil.which("dpkg-query"), "patchelf or dpkg is absent")
    def test_the_wheel_needs_only_glibc(self) -> None:
        self.tool(sys.executable, ROOT / ".packaging/portable_wheel.py", Path(PROGRAM).parent, ".")
        (wheel,) = self.folder.glob("*.whl")
        self.assertRegex(wheel.name, rf"^sdnscope-{self.version}-py3-none-manylinux_2_\d+_\w+\.whl$")
        # On this PATH there is no compiler, and no gnuplot.
        bare = str(self.venv / "bin")
        self.install(wheel, PATH=bare)
        self.check_installed()

        write_workbook(self.folder / "book.xlsx", "source target km", "Oslo Bergen 305")
        read = self.tool("sdnscope", "info", "book.xlsx", "--table", "links", LD_DEBUG="libs")
        self.assertIn("Bergen", read.stdout)
        loaded = {Path(path) for path in re.findall(r"calling init: (.*)", read.stderr)}
        own = {path.name for path in loaded if self.venv in path.parents}
        self.assertLessEqual({"libsqlite3", "libgsl", "libgomp", "libzip", "libz"}, {name.split(".")[0] for name in own})
        for path in loaded:
            if path.name in own:
                self.assertIn(self.venv, path.parents)
                licence = self.venv / f"share/doc/sdnscope/licences/{path.name}.txt"
                self.assertIn("copyright", licence.read_text(encoding="utf-8").lower())
            else:
                self.assertRegex(path.name, r"^(ld-linux.*|lib(c|m|dl|pthread))\.so")
        self.assertTrue((self.venv / "share/doc/sdnscope/licences/common-licenses/GPL-3").exists())

        said = self.tool("sdnscope", "sweep", "os3e", "--out", "out", PATH=bare).stderr
        self.assertIn("gnuplot was not found", said)
        self.assertIn("gnuplot-nox", said)
        self.assertIn("Chicago", (self.folder / "out/placements.csv").read_text(encoding="utf-8"))

        self.tool("python", "-m", "pip", "uninstall", "--yes", "sdnscope")
        self.assertEqual([path for path in self.venv.rglob("*") if path.is_file() and "sdnscope" in str(path)], [])


if __name__ == "__main__":
    if SANITIZED:
        skip_file("this build is not one to ship")
    if not all(map(find_spec, ("pip", "setuptools", "wheel", "pandas"))):
        skip_file("pip, setuptools, wheel or pandas is absent")
    main()
