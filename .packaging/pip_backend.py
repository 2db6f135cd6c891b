"""The build backend that pip calls. All work is done in temporary folders, so build/ is left alone."""

import os
import shlex
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Optional

from setuptools import build_meta

from wheels import ROOT, copy_of_sources, install_program, make_wheel

SOURCES = [".packaging", "CMakeLists.txt", "analyzer", "data", "docs", "queries", "reports/templates"]


def check_tools() -> None:
    """CMake names the missing libraries, but cannot start without these."""
    tools = {"cmake": "cmake"}
    settings = os.environ.get("CMAKE_ARGS", "")
    if "CC" not in os.environ and "CMAKE_C_COMPILER=" not in settings:
        tools["cc"] = "gcc libc6-dev"
    if "CMAKE_GENERATOR" not in os.environ and not any(word.startswith("-G") for word in settings.split()):
        tools["make"] = "make"
    missing = {tool: package for tool, package in tools.items() if not shutil.which(tool)}
    if missing:
        raise SystemExit(f"sdnscope cannot be built without {', '.join(missing)}. On Debian and Ubuntu, run:\n"
                         f"  sudo apt install {' '.join(missing.values())}")


def cmake(*words: str) -> None:
    if subprocess.run(["cmake", *words]).returncode != 0:
        raise SystemExit("sdnscope was not built; the reason is above.")


def build_program(build: Path) -> None:
    check_tools()
    # Libraries outside the system's folders, such as conda's, must still be found after installation.
    cmake("-S", str(ROOT), "-B", str(build), "-DBUILD_TESTING=OFF", "-DCMAKE_INSTALL_RPATH_USE_LINK_PATH=ON",
          *shlex.split(os.environ.get("CMAKE_ARGS", "")))
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
    cmake("--build", str(build), "--parallel", jobs)


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: Optional[str] = None) -> str:
    """A wheel for this machine, which uses the system's libraries."""
    with tempfile.TemporaryDirectory() as work:
        build, prefix = Path(work, "build"), Path(work, "prefix")
        build_program(build)
        install_program(build, prefix)
        platform = sysconfig.get_platform().replace("-", "_")
        return make_wheel(prefix, platform, Path(wheel_directory)).name


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: object = None) -> str:
    with copy_of_sources():
        return str(build_meta.prepare_metadata_for_build_wheel(str(ROOT / metadata_directory)))


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    with copy_of_sources(*SOURCES):
        Path("MANIFEST.in").write_text("".join(
            f"{'graft' if Path(name).is_dir() else 'include'} {name}\n" for name in SOURCES))
        return str(build_meta.build_sdist(str(ROOT / sdist_directory)))
