"""Ranks with different problems, ranks with their own jobs, and other commands under a launcher."""

import os
import shutil
import subprocess
import unittest
from pathlib import Path
from typing import List

from harness import PROGRAM, SANITIZED, Case, main, read_csv

HAS_MPI = shutil.which("mpirun") and (Path(PROGRAM).parent / "sdnscope-mpi.so").exists()
# Every rank is on this machine and talks through shared memory.
LOCAL = {"OMPI_MCA_btl": "self,vader", "OMPI_MCA_rmaps_base_oversubscribe": "1",
         "OMPI_MCA_oob_tcp_if_include": "lo", "OMPI_MCA_pml": "ob1",
         "OMPI_MCA_odls_base_sigkill_timeout": "0",
         "OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
PLACE = ["place", "net.csv", "-k", "1", "--method", "exhaustive", "--format", "csv"]


@unittest.skipUnless(HAS_MPI and not SANITIZED, "built without MPI, or with the sanitizers")
class Ranks(Case):
    def setUp(self) -> None:
        super().setUp()
        # A line's best site is its middle: B in folder 0, and C in folder 1.
        for rank, line in enumerate(("A,B,100\nB,C,100\n", "A,C,100\nC,B,100\n")):
            (self.folder / str(rank)).mkdir()
            self.write(f"{rank}/net.csv", "source,target,km\n" + line)

    def launch(self, first: List[str], second: List[str],
               **env: str) -> "subprocess.CompletedProcess[str]":
        return subprocess.run(["mpirun", "-n", "1", "-wdir", self.folder / "0", PROGRAM, *first, ":",
                               "-n", "1", "-wdir", self.folder / "1", PROGRAM, *second],
                              env={**os.environ, **LOCAL, **env}, capture_output=True,
                              encoding="utf-8", timeout=60)

    def check_refused(self, fragment: str, first: List[str], second: List[str]) -> None:
        done = self.launch(first, second)
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertIn(fragment, done.stderr)

    def site(self, folder: str) -> str:
        return read_csv(self.folder / folder / "best.csv")[0]["controllers"]

    def test_different_networks_are_refused(self) -> None:
        self.check_refused("different networks", PLACE, PLACE)

    def test_different_demands_are_refused(self) -> None:
        for rank in range(2):
            self.write(f"{rank}/net.txt",
                       "?SNDlib native format\nNODES (\n A ( 1 1 )\n B ( 2 1 )\n)\n"
                       "LINKS (\n L ( A B ) 0 0 0 0 ( )\n)\n"
                       f"DEMANDS (\n D ( A B ) 1 {rank + 1} UNLIMITED\n)\n")
        words = ["place", "net.txt", "-k", "1", "--flows", "included"]
        self.check_refused("different networks", words, words)

    def test_different_options_and_lists_are_refused(self) -> None:
        shutil.copy(self.folder / "0/net.csv", self.folder / "1")
        self.check_refused("different options", PLACE, [*PLACE, "--objective", "latency-worst"])
        self.write("0/sites", "A\nB\n")
        self.write("1/sites", "A\nC\n")
        listed = [*PLACE, "--candidates", "@sites"]
        self.check_refused("different problems", listed, listed)

    def test_strict_stops_every_rank(self) -> None:
        shutil.copy(self.folder / "0/net.csv", self.folder / "1")
        strict = [*PLACE, "--strict"]
        self.assertEqual(self.launch(strict, strict).returncode, 0)
        for more in (["--flows", "gravity"], ["--restarts", "3"]):
            self.check_refused("stopped by --strict", strict + more, strict + more)
        for rank in range(2):
            self.write(f"{rank}/net.csv", "source,target,length\nA,B,100\n")
        self.check_refused("states no unit", strict, strict)

    def test_a_later_rank_warns_of_its_threads_too(self) -> None:
        shutil.copy(self.folder / "0/net.csv", self.folder / "1")
        self.assertEqual(self.launch(PLACE, [*PLACE, "--threads", "1024"]).stderr.count("1024 threads"), 1)
        self.check_refused("1024 threads", [*PLACE, "--strict"], [*PLACE, "--strict", "--threads", "1024"])

    def test_ranks_with_their_own_folders_run_alone(self) -> None:
        done = self.launch([*PLACE, "--no-figures", "--out", "a"], [*PLACE, "--no-figures", "--out", "b"])
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertEqual((self.site("0/a"), self.site("1/b")), ("B", "C"))

    def test_ranks_run_alone_when_told_to(self) -> None:
        words = [*PLACE, "--columns", "controllers"]
        done = self.launch(words, words, SDNSCOPE_MPI="off")
        self.assertEqual(sorted(done.stdout.split()), ["B", "C", "controllers", "controllers"])


class Binding(Case):
    def bound_to_one_processor(self, *words: str, **env: str) -> str:
        one = {min(os.sched_getaffinity(0))}
        return self.sdnscope("info", "os3e", *words, env={"OMP_NUM_THREADS": "1", **env},
                             preexec_fn=lambda: os.sched_setaffinity(0, one)).stderr

    def test_more_threads_than_processors_get_a_warning(self) -> None:
        warning = "warning: this rank has 2 threads, but may run on only 1 processor;"
        for launcher in ("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"):
            self.assertIn(warning, self.bound_to_one_processor("--threads", "2", **{launcher: "1"}))
            self.assertNotIn("this rank", self.bound_to_one_processor("--threads", "1", **{launcher: "1"}))
        self.assertIn(warning, self.bound_to_one_processor(PMI_SIZE="2", SDNSCOPE_MPI="off", OMP_NUM_THREADS="2"))
        self.assertNotIn("this rank", self.bound_to_one_processor("--threads", "2"))

    def test_idle_processors_get_a_note(self) -> None:
        self.assertIn("note: the launcher bound this rank to 1 of the 32 processors",
                      self.bound_to_one_processor(SLURM_STEP_NUM_TASKS="1", SLURM_CPUS_PER_TASK="32"))
        online = os.sysconf("SC_NPROCESSORS_ONLN")
        for ranks in (1, online):
            said = self.bound_to_one_processor(OMPI_COMM_WORLD_SIZE="1", OMPI_COMM_WORLD_LOCAL_SIZE=str(ranks))
            self.assertEqual("bound this rank" in said, ranks < online)


class OtherCommands(Case):
    def test_a_launcher_gets_a_warning(self) -> None:
        alone = self.sdnscope("info", "os3e")
        launched = self.sdnscope("info", "os3e", env={"PMI_SIZE": "2"})
        self.assertIn("info runs once a rank", launched.stderr)
        self.assertEqual(launched.stdout, alone.stdout)
        for env in ({"PMI_SIZE": "1"}, {"PMI_SIZE": "2", "SDNSCOPE_MPI": "off"}):
            self.assertEqual(self.sdnscope("info", "os3e", env=env).stderr, alone.stderr)

    def test_an_unknown_setting_is_refused(self) -> None:
        done = self.sdnscope("info", "os3e", env={"SDNSCOPE_MPI": "maybe"}, status=2)
        self.assertIn("on or off", done.stderr)


if __name__ == "__main__":
    main()
