"""--strict fails at any warning, and leaves no table, file or run behind."""

from harness import Case, Word, main

CLEAN = "source,target,length_km\nA,B,100\nB,C,250\n"
NO_UNIT = "source,target,length\nA,B,100\nB,C,250\n"
PLACED = ('{"nodes": [{"id": "A", "lat": 50.5, "lon": 3.5}, {"id": "B", "lat": 51.5, "lon": 3.5}],'
          ' "links": [{"source": "A", "target": "B"}]}')


class Strict(Case):
    def setUp(self) -> None:
        super().setUp()
        self.write("clean.csv", CLEAN)
        self.write("bare.csv", NO_UNIT)

    def stops(self, warning: str, *words: Word) -> None:
        """It changes no file, though the same call succeeds without --strict."""
        before = self.files()
        done = self.sdnscope(*words, "--strict", status=1)
        self.assertEqual(done.stdout, "")
        self.assertEqual(done.stderr.count(warning), 1, done.stderr)
        self.assertIn("stopped by --strict", done.stderr)
        self.assertEqual(self.files(), before)
        self.assertIn(warning, self.sdnscope(*words).stderr)

    def test_a_run_without_warnings_is_unchanged(self) -> None:
        for line in ("info clean.csv --table links --columns source --format json",
                     "analyze clean.csv --keep-flows --no-figures --out a",
                     "analyze clean.csv --keep-flows --db s.db --name net --replace",
                     "study clean.csv --out b --no-figures", "sweep net --db s.db", "place clean.csv -k 1",
                     "compare clean.csv os3e", "export clean.csv --to - --as json",
                     "generate ring --nodes 4 --as edges --to - --db s.db",
                     "import clean.csv --name other --replace --db s.db --format csv",
                     "list --db s.db", "query --sql SELECT(1) --db s.db", "report 1 --db s.db", "completion"):
            with self.subTest(line):
                strict = self.sdnscope(*line.split(), "--strict")
                self.assertNotIn("warning", strict.stderr)
                self.assertEqual(strict.stdout, self.sdnscope(*line.split()).stdout)
        self.sdnscope("remove", "--run", 1, "--db", "s.db", "--strict")

    def test_a_warning_of_reading(self) -> None:
        for line in ("info bare.csv", "analyze bare.csv --quiet", "study bare.csv --out a --no-figures",
                     "export bare.csv --to copy.csv", "compare clean.csv bare.csv",
                     "rules bare.csv --scheme hop-by-hop --out b --no-figures"):
            with self.subTest(line):
                self.stops("states no unit", *line.split())

    def test_a_warning_of_a_command(self) -> None:
        self.stops("no node has a weight", "traffic", "clean.csv", "--flows", "gravity", "--out", "a",
                   "--no-figures")
        self.stops("left out absent.csv", "compare", "clean.csv", "absent.csv")
        self.stops("were left out", "export", self.write("placed.json", PLACED), "--to", "-")

    def test_an_unused_option(self) -> None:
        self.stops("--degree had no effect", "generate", "ring", "--degree", 3, "--to", "ring.csv")
        self.stops("--no-figures had no effect", "info", "clean.csv", "--no-figures")
        self.stops("--keep-flows had no effect", "analyze", "clean.csv", "--keep-flows")
        self.stops("--restarts had no effect", "place", "clean.csv", "-k", 1, "--restarts", 3, "--out", "a",
                   "--no-figures")

    def test_the_store_is_not_changed(self) -> None:
        self.stops("states no unit", "import", "bare.csv")
        self.stops("states no unit", "analyze", "bare.csv", "--db", "a.db")
        self.stops("--rounding had no effect", "import", "clean.csv", "--rounding", "down")
        self.stops("--degree had no effect", "generate", "ring", "--degree", 3, "--db", "b.db")
        self.stops("--no-figures had no effect", "remove", "clean", "--no-figures")

    def test_no_run_is_recorded(self) -> None:
        self.sdnscope("import", "bare.csv")
        self.sdnscope("import", "clean.csv")
        self.stops("states no unit", "analyze", "bare")
        self.stops("--both-ways had no effect", "analyze", "clean", "--both-ways")
        self.stops("--limit had no effect", "query", "--sql", "SELECT 1", "--limit", 2)
        self.assertEqual(len(self.rows("list", table="runs")), 2)

    def test_a_warning_while_the_folder_is_prepared(self) -> None:
        self.sdnscope("state", "clean.csv", "--out", "a", "--no-figures")
        self.stops("was the page of state", "study", "clean.csv", "--out", "a", "--no-figures")

    def test_a_file_that_was_set_aside_still_fails_the_run(self) -> None:
        (self.folder / "a").mkdir()
        self.write("a/summary.csv", "mine")
        self.refuses("stopped by --strict", "state", "clean.csv", "--out", "a", "--no-figures", "--strict")
        self.assertEqual((self.folder / "a/summary.csv.~1~").read_text(), "mine")

    def test_a_launcher_for_a_command_that_cannot_use_it(self) -> None:
        done = self.sdnscope("import", "clean.csv", "--strict", env={"PMI_SIZE": "2"}, status=1)
        self.assertIn("once a rank", done.stderr)
        self.assertNotIn("sdnscope.db", self.files())


if __name__ == "__main__":
    main()
