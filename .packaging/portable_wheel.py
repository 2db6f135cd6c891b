"""Usage: portable_wheel.py BUILD DESTINATION

Makes a wheel that carries every library beyond glibc. It needs Debian's records for their licences.
"""

import platform
import re
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Dict, Iterable

from wheels import install_program, make_wheel, output_of

# Not under lib/, which `pip install --target` drops.
LIBRARY_FOLDER = "libexec/sdnscope"
LICENCE_FOLDER = "share/doc/sdnscope/licences"
COMMON_LICENCES = Path("/usr/share/common-licenses")
GLIBC = re.compile(r"(lib(c|m|mvec|dl|rt|pthread)|ld-linux.*|ld64)\.so\.\d+")
OLDEST_TAGGED_GLIBC = 17
GLIBC_WITH_PACKED_RELOCATIONS = 36


def needed_by(file: Path) -> Dict[str, Path]:
    """The libraries beyond glibc that come with a file, directly or not, by soname."""
    found = dict(re.findall(r"^\s*([^\s/]+) => (.*?)(?: \(0x\w+\))?$", output_of("ldd", file), re.MULTILINE))
    for soname, path in found.items():
        if not Path(path).is_file():
            raise SystemExit(f"{file} needs {soname}, which was not found")
    return {soname: Path(path) for soname, path in found.items() if not GLIBC.fullmatch(soname)}


def libraries_of(build: Path) -> Dict[str, Path]:
    # The program opens libzip itself, so ldd does not list it.
    soname, libzip = (build / "libzip.txt").read_text().splitlines()
    return {**needed_by(build / "sdnscope"), soname: Path(libzip), **needed_by(Path(libzip))}


def packages_of(libraries: Iterable[Path]) -> Dict[Path, str]:
    # Debian may know a file under /lib or under /usr/lib.
    patterns = ["*" + re.sub("^/usr", "", str(library.resolve())) for library in libraries]
    lines = (line.split(": ") for line in output_of("dpkg-query", "--search", *patterns).splitlines())
    return {Path(path).resolve(): package for package, path in lines}


def copy_licences(libraries: Dict[str, Path], folder: Path) -> None:
    (folder / "common-licenses").mkdir(parents=True)
    index = ["Each library is an unchanged copy from the package named here. `apt-get source` gives its source.",
             f"The texts that the licences cite from {COMMON_LICENCES} are in common-licenses/.", ""]
    packages = packages_of(libraries.values())
    for soname, library in sorted(libraries.items()):
        package, source = output_of("dpkg-query", "--show", "--showformat",
                                    "${Package} ${source:Package}=${source:Version}",
                                    packages[library.resolve()]).split()
        notice = shutil.copyfile(f"/usr/share/doc/{package}/copyright", folder / f"{soname}.txt")
        for name in re.findall(r"common-licenses/([\w.-]*\w)", notice.read_text(encoding="utf-8")):
            shutil.copyfile(COMMON_LICENCES / name, folder / "common-licenses" / name)
        index.append(f"{soname}: package {package}, source {source}")
    (folder / "README.txt").write_text("\n".join(index) + "\n")


def platform_tag(files: Iterable[Path]) -> str:
    """Names the oldest glibc that has every symbol version which the files ask for."""
    headers = output_of("objdump", "--private-headers", *files)
    minors = [OLDEST_TAGGED_GLIBC, *map(int, re.findall(r"\bGLIBC_2\.(\d+)", headers))]
    if "GLIBC_ABI_DT_RELR" in headers:
        minors.append(GLIBC_WITH_PACKED_RELOCATIONS)
    return f"manylinux_2_{max(minors)}_{platform.machine()}"


def make_portable_wheel(build: Path, destination: Path) -> Path:
    with tempfile.TemporaryDirectory() as work:
        prefix = Path(work, "prefix")
        install_program(build, prefix)
        # The MPI module suits only the MPI that it was built with.
        if (prefix / "lib/sdnscope").exists():
            shutil.rmtree(prefix / "lib/sdnscope")
        libraries = libraries_of(build)
        (prefix / LIBRARY_FOLDER).mkdir(parents=True)
        for soname, library in libraries.items():
            shutil.copyfile(library, prefix / LIBRARY_FOLDER / soname)
        copy_licences(libraries, prefix / LICENCE_FOLDER)
        # Unlike RUNPATH, RPATH also serves the libraries' own needs, and comes before LD_LIBRARY_PATH.
        program = prefix / "bin/sdnscope"
        output_of("patchelf", "--force-rpath", "--set-rpath", f"$ORIGIN/../{LIBRARY_FOLDER}", program)
        return make_wheel(prefix, platform_tag([program, *libraries.values()]), destination)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        raise SystemExit(__doc__)
    print(f"Made {make_portable_wheel(Path(sys.argv[1]), Path(sys.argv[2]))}")
