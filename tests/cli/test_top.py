"""`sweep --top K` gives the first K rows of the full ranking, to the last digit."""

import random
from typing import List, Sequence

from harness import Case, Word, main

OTHER_SCORES = ("latency-mean", "latency-worst", "source-routed-mean", "hop-by-hop-worst",
                "source-routed-worst")
# More than two of the blocks in which sites are scored, so that some can be spared.
NODES = 130


class Top(Case):
    def network(self, draw: random.Random, lengths: Sequence[int], chords: int) -> None:
        """A ring with short chords, and a few nodes that are no candidates."""
        pairs = {(i, i + 1) for i in range(NODES - 1)} | {(0, NODES - 1)}
        pairs |= {(i, i + draw.randint(2, 9)) for i in draw.sample(range(NODES - 9), chords)}
        self.write("n.csv", "source,target,km,bandwidth_mbps,load_mbps\n" + "".join(
            f"n{a},n{b},{draw.choice(lengths)},{draw.choice((1000, 2000)) if chords else 1000},0\n"
            for a, b in sorted(pairs)))
        self.write("n.nodes.csv", "name,weight,candidate\n" + "".join(
            f"n{i},{draw.randint(0, 3) if chords else 1},{int(i % 20 > 0)}\n" for i in range(NODES)))
        self.write("flows.csv", "source,target,rate_mbps\n" + "".join(
            "n{},n{},{}\n".format(*draw.sample(range(NODES), 2), draw.randint(1, 3)) for _ in range(40)))

    def lines(self, *words: Word) -> List[str]:
        return self.sdnscope("sweep", "n.csv", *words, "--format", "csv").stdout.splitlines()

    def check(self, tops: Sequence[int], *words: Word) -> None:
        full = self.lines(*words)
        for top in tops:
            self.assertEqual(self.lines(*words, "--top", top), full[:1 + top], (top, words))

    def test_each_ranking_and_each_option(self) -> None:
        some = ",".join(f"n{i}" for i in range(NODES) if i % 7)
        variants = ("", "--flows gravity", "--flows flows.csv", "--max-depth 2 --install-delay 3",
                    "--routing bar", "--routing length --control-bytes 0", "--sample 9 --seed 4",
                    "--sample 9 --seed 4 --flows flows.csv --both-ways", f"--candidates {some}")
        for seed, variant in enumerate(variants):
            draw = random.Random(seed)
            self.network(draw, draw.choice(((100,), (0, 100), (100, 200, 300))), draw.choice((4, 60)))
            for score in ("hop-by-hop-mean", OTHER_SCORES[seed % len(OTHER_SCORES)]):
                self.check([draw.choice((1, 3, 10, 48, 60))], *variant.split(), "--rank-by", score)

    def test_sites_that_all_tie_go_by_name_and_other_nodes_come_last(self) -> None:
        for km in (0, 100):
            self.network(random.Random(1), (km,), 0)
            self.check((2, 123, 125, 1000), "--control-bytes", 0)

    def test_what_needs_every_site_is_left_out_or_refused(self) -> None:
        done = self.sdnscope("sweep", "os3e", "--top", 3)
        self.assertIn("first 3 of 34 sites by hop-by-hop-mean", " ".join(done.stderr.split()))
        self.refuses("--top", "sweep", "os3e", "--top", 3, "--table", "summary", status=2)
        for runs in ("--runs 5", "--ties random", "--length-error 5%"):
            self.refuses("drop --top", "sweep", "os3e", "--top", 3, *runs.split(), status=2)
        self.refuses("--top", "sweep", "os3e", "--top", 0, status=2)
        self.refuses("--top", "study", "os3e", "--top", 3, status=2)

    def test_the_page_says_that_it_shows_the_top_also_from_the_store(self) -> None:
        self.sdnscope("sweep", "os3e", "--top", 3, "--db", "s.db", "--out", "first")
        self.sdnscope("report", 1, "--db", "s.db", "--out", "again")
        for folder in ("first", "again"):
            files = self.files(folder)
            self.assertIn(b"first site of the ranking is <strong>Chicago</strong>", files["index.html"])
            self.assertEqual([name for name in files if "summary" in name or "tradeoff" in name], [])
            for figure in ("map", "placements-mean", "placements-worst"):
                self.assertIn(b"top site", files[f"fig-{figure}.gp"])
                self.assertEqual(len(files[f"fig-{figure}.csv"].splitlines()), 1 + 3)


if __name__ == "__main__":
    main()
