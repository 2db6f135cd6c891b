"""The installed program and the package work away from the source tree."""

import os
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from harness import PROGRAM, SANITIZED, Case, main

BUILD = Path(PROGRAM).parent
# Debian's pandas and NetworkX belong to Debian's Python.
PYTHON = shutil.which("python3", path="/usr/bin") or "python3"
SWEEP = """
import networkx, sdnscope
graph = networkx.path_graph(["NA", "007", "c"])
networkx.set_edge_attributes(graph, 100, "length")
print(sdnscope.__file__, sdnscope.find_program(), sdnscope.sweep(graph, routing="length").controller[0], sep="\\n")
"""


class Install(Case):
    def tool(self, *words: object) -> str:
        return subprocess.run([str(word) for word in words], cwd=self.folder, check=True,
                              stdout=subprocess.PIPE, encoding="utf-8").stdout

    def check_study(self, prefix: Path) -> None:
        self.assertIn("Chicago", self.tool(prefix / "bin/sdnscope", "study", "os3e", "--out", "out"))
        self.assertTrue((self.folder / "out" / "sweep-placements.csv").exists())
        self.assertTrue((prefix / "share/bash-completion/completions/sdnscope").exists())
        self.assertTrue(list(prefix.glob("share/man/man1/sdnscope.1*")))
        self.check_module(prefix.resolve())

    def check_module(self, prefix: Path) -> None:
        (module,) = prefix.glob("lib*/python3*/*-packages/sdnscope")
        self.assertTrue((module / "py.typed").exists())
        with self.subTest("python"):
            done = subprocess.run([PYTHON, "-B", "-c", SWEEP], cwd=self.folder, capture_output=True,
                                  env={"PATH": os.defpath, "PYTHONPATH": str(module.parent)},
                                  encoding="utf-8")
            if any(f"No module named '{name}'" in done.stderr for name in ("networkx", "pandas")):
                self.skipTest("pandas or NetworkX is absent")
            self.assertEqual(done.stdout.splitlines(),
                             [str(module / "__init__.py"), str(prefix / "bin/sdnscope"), "007"], done.stderr)

    @unittest.skipUnless(shutil.which("ldd"), "ldd is absent")
    def test_libzip_is_not_loaded_at_the_start(self) -> None:
        libraries = self.tool("ldd", PROGRAM)
        self.assertIn("libsqlite3", libraries)
        self.assertNotIn("libzip", libraries)

    def test_only_a_workbook_needs_libzip(self) -> None:
        soname = re.search(r'CPACK_SDNSCOPE_LIBZIP "(.*)"', (BUILD / "CPackConfig.cmake").read_text())
        assert soname
        self.write(soname[1], "no library")
        broken = {"LD_LIBRARY_PATH": str(self.folder)}
        self.sdnscope("info", self.write("a.csv", "source,target,length_km\na,b,1\n"), env=broken)
        refused = self.sdnscope("info", self.write("a.xlsx", "PK\x03\x04"), env=broken, status=1)
        self.assertIn(f"a workbook needs the library {soname[1]}", refused.stderr)

    def test_cmake_install(self) -> None:
        self.tool("cmake", "--install", BUILD, "--prefix", self.folder / "prefix")
        self.check_study(self.folder / "prefix")

    @unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "this is not a Debian system")
    def test_package(self) -> None:
        self.tool("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        (package,) = self.folder.glob("sdnscope_*.deb")
        depends = self.tool("dpkg-deb", "--field", package, "Depends")
        for library in ("libsqlite3-0 (>= 3.31)", "libgsl", "libcsv", "libzip"):
            self.assertIn(library, depends)
        self.assertNotIn("mpi", depends + self.tool("dpkg-deb", "--field", package, "Recommends"))
        self.assertIn("openmpi-bin", self.tool("dpkg-deb", "--field", package, "Suggests"))
        self.assertIn("py3compile --package sdnscope", self.tool("dpkg-deb", "--info", package, "postinst"))
        self.assertIn("py3clean --package sdnscope", self.tool("dpkg-deb", "--info", package, "prerm"))
        self.tool("dpkg-deb", "--extract", package, "root")
        self.assertTrue((self.folder / "root/usr/lib/python3/dist-packages/sdnscope").is_dir())
        self.check_study(self.folder / "root" / "usr")
        with self.subTest("lintian"):
            if SANITIZED or not shutil.which("lintian"):
                self.skipTest("lintian is absent, or this build is not one to ship")
            checked = subprocess.run(["lintian", "--fail-on", "error", package], encoding="utf-8",
                                     capture_output=True)
            self.assertEqual(checked.returncode, 0, checked.stdout + checked.stderr)


if __name__ == "__main__":
    main()
