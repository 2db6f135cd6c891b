"""What the simulator does under a limit on its memory."""

import resource
import subprocess
from typing import Tuple

from harness import Case, Word, main, plain_build_only

MEGABYTES = 180


@plain_build_only
class Limited(Case):
    def setUp(self) -> None:
        super().setUp()
        self.write("link.csv", "source,target,km,bandwidth_mbps\na,b,200,10\n")

    def limited(self, *words: Word, status: int = 0) -> "subprocess.CompletedProcess[str]":
        def limit() -> None:
            resource.setrlimit(resource.RLIMIT_AS, (MEGABYTES * 10**6, MEGABYTES * 10**6))

        return self.sdnscope("simulate", *words, status=status, preexec_fn=limit)

    def test_rows_for_each_flow_take_memory_only_if_asked_for(self) -> None:
        self.sdnscope("generate", "grid", "--nodes", 400, "--to", "net.csv")
        words = ("net.csv", "--duration", 0.001, "--runs", 1, "--threads", 1)
        self.limited(*words)
        self.assertRegex(self.limited(*words, "--table", "flows", status=1).stderr,
                         r"a table of so many flows needs about .* --sources.*--table flows")

    def test_other_tables_are_the_same_without_those_rows(self) -> None:
        words = ("simulate", "abilene", "--duration", 1, "--runs", 2, "--format", "csv")
        for table in "metrics", "sources", "switches", "links", "controller", "reduction":
            self.assertEqual(self.sdnscope(*words, "--table", table).stdout,
                             self.sdnscope(*words, "--table", table, "--out", table, "--no-figures").stdout)

    def test_many_set_ups_at_once_are_refused(self) -> None:
        self.sdnscope("generate", "ring", "--nodes", 200, "--to", "net.csv")
        self.write("flows.csv", "source,target,rate_mbps\n" + "".join(
            f"{row['source']},{row['destination']},0.001\n" for row in self.rows("analyze", "net.csv", table="flows")))
        self.assertRegex(self.limited("net.csv", "--flows", "flows.csv", status=1).stderr,
                         r"control messages under way needs about .* give --flows a file of fewer")

    def test_a_queue_is_refused_only_if_it_would_fill(self) -> None:
        """1250 bytes at 110 Mbit/s are 11,000 packets a second, of which the link carries 1,000."""
        words = ("link.csv", "--from", "a", "--traffic", "constant", "--data-bytes", 1250, "--queue", 10**6,
                 "--runs", 1, "--threads", 1)
        self.limited(*words, "--load", 110, "--duration", 1)
        for loads in "110", "1,110":
            self.assertRegex(self.limited(*words, "--load", loads, "--duration", 90, status=1).stderr,
                             r"some 900\d\d\d packets .* needs about .* --queue")

    def slow_switch(self, seconds: float) -> Tuple[Word, ...]:
        """Its queue, which the estimate leaves out, grows by 10,000 packets a second."""
        self.write("fast.csv", "source,target,km\na,b,200\n")
        return ("fast.csv", "--from", "a", "--traffic", "constant", "--data-bytes", 1250, "--queue", 10**6,
                "--switch-capacity", 1, "--load", 101, "--runs", 1, "--duration", seconds)

    def test_unforeseen_growth_is_named(self) -> None:
        self.assertRegex(self.limited(*self.slow_switch(95), "--threads", 1, status=1).stderr,
                         r"out of memory after [\d.]+ simulated seconds, with \d+ packets .*--queue")

    def test_any_other_lack_of_memory_states_the_limit(self) -> None:
        with open(self.folder / "huge.csv", "wb") as sparse:
            sparse.truncate(MEGABYTES * 10**6)
        self.assertIn("out of memory, of which 0.18 GB is allowed", self.limited("huge.csv", status=1).stderr)

    def test_runs_that_do_not_fit_side_by_side_go_in_turn(self) -> None:
        words = self.slow_switch(20)
        self.assertEqual(self.limited(*words, "--threads", 2).stdout, self.sdnscope("simulate", *words).stdout)


if __name__ == "__main__":
    main()
