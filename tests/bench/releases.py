"""Earlier releases as peers. SDNSCOPE_RELEASE_1_1_0 and the like may name their programs; otherwise they are
built from the repository's history."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Dict, List, Optional

from measure import BUILD, ROOT, agree

COMMITS = {"1.0.0": "92ee3fd", "1.1.0": "2f99bba"}
Rows = List[Dict[str, str]]


def variable_of(version: str) -> str:
    return "SDNSCOPE_RELEASE_" + version.replace(".", "_")


def built(version: str) -> Optional[Path]:
    """None where the history is absent."""
    named = os.environ.get(variable_of(version))
    if named:
        return Path(named).resolve()
    folder = BUILD / f"release-{version}"
    program = folder / "build" / "sdnscope"
    if program.exists():
        return program
    if not shutil.which("git"):
        return None
    archive = subprocess.run(["git", "-C", str(ROOT), "archive", COMMITS[version]], capture_output=True)
    if archive.returncode != 0:
        return None
    folder.mkdir(exist_ok=True)
    subprocess.run(["tar", "-x", "-C", str(folder)], input=archive.stdout, check=True)
    for words in (["-S", ".", "-B", "build", "-DCMAKE_BUILD_TYPE=Release"],
                  ["--build", "build", "--target", "sdnscope", "--parallel", str(os.cpu_count() or 1)]):
        subprocess.run(["cmake", *words], check=True, cwd=folder, stdout=subprocess.DEVNULL)
    return program


def release(version: str) -> Optional[Path]:
    program = built(version)
    if not program:
        print(f"  Release {version} is not in this copy's history; name its program in {variable_of(version)}.")
    return program


def same_rows(what: str, ours: Rows, theirs: Rows) -> None:
    if len(ours) != len(theirs) or not theirs:
        sys.exit(f"{what}: sdnscope has {len(ours)} rows, the release {len(theirs)}")
    for our_row, their_row in zip(ours, theirs):
        for column, theirs_text in their_row.items():
            if our_row[column] != theirs_text:
                agree(f"{what}, {column}", float(our_row[column]), float(theirs_text), 1e-9)
