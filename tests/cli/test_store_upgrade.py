"""An older store stays as it is until something is written, and a copy of it is then kept."""

import os
import resource
import shlex
import sys
import unittest
from contextlib import closing
from pathlib import Path
from sqlite3 import connect
from typing import Callable, Iterator, Tuple

from harness import PROGRAM, ROOT, Case, main

sys.path.append(str(ROOT / "tests" / "release"))
from observe import MIGRATIONS, STORE, releases, restore, sql

NEWEST = len(list(MIGRATIONS.glob("*.sql")))
OLDER = [release for release in releases(PROGRAM) if release.interface["store"]["user_version"] < NEWEST]

WRITING_NOTHING = {
    "list": 0, "query runs": 0, "query path --from A --to E": 0, "query --sql 'SELECT * FROM nodes'": 0,
    "report 3": 0, "info core": 0, "export core --to -": 0, "compare core abilene": 0,
    "analyze core.csv": 0, "import core.csv": 0, f"info core.csv --db {STORE}": 0,
    "analyze croe.csv": 1, f"analyze croe.csv --db {STORE}": 1, "analyze core --controller Nowhere": 1,
    "analyze core --table runs": 2, "import negative.csv": 1, "import parts.csv --name core": 1,
    "remove nothing": 1, "remove --run 999": 1, "report 999": 1, "query --sql 'DELETE FROM runs'": 1,
}
WRITING = ("import os3e --name new", "import parts.csv --name core --replace", "analyze core", "remove core",
           "remove --run 1", f"info parts.csv --db {STORE}",
           "place abilene -k 4 --method exhaustive --checkpoint-every 0")


def file_size_limit(size: int) -> Callable[[], None]:
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


class Upgrade(Case):
    def older_stores(self, name: str = STORE) -> Iterator[Tuple[Path, str]]:
        """For each release, a new working folder with its store; and the name that the copy should get."""
        self.assertTrue(OLDER)
        for release in OLDER:
            self.setUp()
            for file, text in release.bench.files.items():
                self.write(file, text)
            path = self.folder / name
            path.parent.mkdir(exist_ok=True)
            restore("PRAGMA synchronous = OFF;" + release.bench.dump, path)
            yield path, f"{name}.format-{release.interface['store']['user_version']}.bak"

    def test_a_command_that_writes_nothing_leaves_the_file_alone(self) -> None:
        for _ in self.older_stores():
            before = self.files()
            for call, status in WRITING_NOTHING.items():
                self.assertNotIn("upgraded from", self.sdnscope(*shlex.split(call), status=status).stderr)
                self.assertTrue(self.files() == before, call)

    def test_the_first_write_keeps_a_copy_and_says_so(self) -> None:
        for call in WRITING:
            for path, copy in self.older_stores():
                path.chmod(0o640)
                before = self.files()
                said = self.sdnscope(*call.split(), "--quiet").stderr
                self.assertRegex(said, rf"(?m)^note: {STORE} was upgraded .* kept as {copy}$", call)
                self.assertEqual(self.files().keys() - before.keys(), {copy}, call)
                self.assertTrue(self.files()[copy] == before[STORE], call)
                self.assertEqual((self.folder / copy).stat().st_mode, path.stat().st_mode)
                self.assertEqual(sql(path, "PRAGMA user_version"), [(NEWEST,)])
                self.assertNotIn("upgraded from", self.sdnscope("import", "os3e", "--name", "next").stderr)
                self.assertEqual(self.files().keys() - before.keys(), {copy}, call)

    def test_a_copy_replaces_no_file(self) -> None:
        for path, copy in self.older_stores():
            before = path.read_bytes()
            self.write(copy, "mine")
            (self.folder / copy.replace(".bak", ".2.bak")).symlink_to("absent")
            third = copy.replace(".bak", ".3.bak")
            self.assertIn(third, self.sdnscope("analyze", "core").stderr)
            self.assertEqual(self.files()[copy], b"mine")
            self.assertTrue(self.files()[third] == before)
            self.assertFalse((self.folder / "absent").exists())

    def test_the_store_of_a_study_is_copied_too(self) -> None:
        for path, copy in self.older_stores("out/study.db"):
            before = path.read_bytes()
            self.assertIn(copy, self.sdnscope("study", "core.csv", "--out", "out", "--no-figures").stderr)
            self.assertTrue(self.files()[copy] == before)

    def test_a_copy_holds_what_is_in_a_write_ahead_log(self) -> None:
        for path, copy in self.older_stores():
            with closing(connect(path, isolation_level=None)) as other:
                other.executescript("PRAGMA journal_mode = WAL; UPDATE runs SET seed = 77")
                self.sdnscope("remove", "--run", 1)
            self.assertEqual(sql(self.folder / copy, "SELECT seed FROM runs WHERE id = 1"), [(77,)])

    def test_processes_upgrade_a_store_once(self) -> None:
        for path, copy in self.older_stores():
            before = self.files()
            ((runs,),) = sql(path, "SELECT count(*) FROM runs")
            processes = [self.start("state", "core") for _ in range(6)]
            said = "".join(process.communicate()[1] for process in processes)
            self.assertEqual([process.returncode for process in processes], [0] * 6, said)
            self.assertEqual(said.count("upgraded from"), 1)
            self.assertEqual(self.files().keys() - before.keys(), {copy})
            self.assertTrue(self.files()[copy] == before[STORE])
            self.assertEqual(sql(path, "SELECT count(*) FROM runs"), [(runs + 6,)])

    def test_without_room_for_the_copy_nothing_is_written(self) -> None:
        for path, _ in self.older_stores():
            before = self.files()
            limit = file_size_limit(path.stat().st_size // 2)
            done = self.sdnscope("analyze", "core", preexec_fn=limit)
            self.assertRegex(done.stderr, "not recorded .* no copy")
            self.assertIn("hop-by-hop", done.stdout)
            self.assertIn("no copy", self.sdnscope("import", "os3e", "--name", "new", status=1,
                                                   preexec_fn=limit).stderr)
            self.assertTrue(self.files() == before)

    def test_a_write_that_fails_takes_the_upgrade_back(self) -> None:
        for path, _ in self.older_stores():
            self.sdnscope("generate", "grid", "--nodes", 2000, "--to", "big.csv")
            before = self.files()
            done = self.sdnscope("import", "big.csv", status=1, preexec_fn=file_size_limit(path.stat().st_size))
            self.assertNotIn("no copy", done.stderr)
            self.assertTrue(self.files() == before)

    @unittest.skipIf(os.geteuid() == 0, "file modes do not bind root")
    def test_a_read_only_file_or_folder_is_read(self) -> None:
        for file_mode, folder_mode in ((0o444, 0o755), (0o644, 0o555)):
            for path, _ in self.older_stores():
                before, listed = self.files(), self.rows("list")
                path.chmod(file_mode)
                self.folder.chmod(folder_mode)
                self.assertEqual(self.rows("list"), listed)
                self.assertIn("not recorded", self.sdnscope("analyze", "core").stderr)
                self.sdnscope("remove", "core", status=1)
                self.assertTrue(self.files() == before)

    def test_an_empty_file_is_read_as_it_is_and_needs_no_copy(self) -> None:
        self.write(STORE, "")
        self.assertEqual(self.rows("list"), [])
        self.assertEqual(self.files(), {STORE: b""})
        self.assertNotIn("upgraded", self.sdnscope("info", "os3e", "--db", STORE).stderr)
        self.assertEqual(list(self.files()), [STORE])
        self.assertEqual([row["name"] for row in self.rows("list")], ["os3e"])


if __name__ == "__main__":
    main()
