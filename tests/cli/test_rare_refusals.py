"""Refusals of options and files that the tests of each feature do not meet."""

from harness import Case, main

GML_NODES = 'node [ id 0 label "A" ] node [ id 1 label "B" ]'
GML = f"graph [ {GML_NODES} edge [ source 0 target 1 ] ]\n"
GRAPH = '<graph><node id="A"/><node id="B"/><edge source="A" target="B"/>{}</graph>'
TSPLIB = "NAME: t\nTYPE: {}\nDIMENSION: 3\n{}\nEOF\n"


class Refusals(Case):
    def test_options(self) -> None:
        for call, fragment in {
            "failures os3e --routing bar": "failures takes --routing hops or length",
            "policies os3e --routing length": "policies tries every routing",
            "export os3e": "name the file to write with --to",
            "export os3e --to net.xlsx": "reads .xlsx but does not write it",
            "rules os3e --scheme source-routed --multicast dijkstra": "need --from and --to",
            "simulate os3e --data-bytes 0": "needs --data-bytes of 1 or more",
            "simulate os3e --sources 35": "--sources 35 is more than the 34",
            "analyze os3e --length-error much": "--length-error takes a share or a length",
            "failures os3e --link Denver": "name a link by its two ends",
            "place os3e -k 2 --at-most latency-worst=20 --at-most latency-worst=30": "limits latency-worst twice",
        }.items():
            with self.subTest(call):
                self.refuses(fragment, *call.split(), status=2)

    def test_a_folder_is_no_network(self) -> None:
        (self.folder / "nets").mkdir()
        self.refuses("nets is a folder; name a file in it", "info", "nets")

    def test_graph_files(self) -> None:
        for name, text, fragment in (
            ("two.gml", GML + GML, "a second graph starts here"),
            ("quote.gml", 'graph [\n node [ id 0 label "A ] ]\n', "the quote on line 2 is never closed"),
            ("end.gml", f"graph [ {GML_NODES} edge [ source 0 ] ]\n", "a link has no target"),
            ("two.graphml", f"<graphml>{GRAPH.format('') * 2}</graphml>", "a second or nested <graph>"),
            ("hyper.graphml", f"<graphml>{GRAPH.format('<hyperedge/>')}</graphml>", "a <hyperedge> is not a link"),
            ("key.graphml", f"<graphml><key/>{GRAPH.format('')}</graphml>", "a <key> has no id"),
            ("tour.tsp", TSPLIB.format("HCP", "EDGE_WEIGHT_TYPE: EUC_2D"), "TYPE HCP holds no plain distances"),
            ("bare.tsp", TSPLIB.format("TSP", "EDGE_WEIGHT_TYPE: EUC_2D"), "gives no distances"),
        ):
            with self.subTest(name):
                self.refuses(fragment, "info", self.write(name, text),
                             *(["--input-format", "tsplib"] if name.endswith(".tsp") else []))


if __name__ == "__main__":
    main()
