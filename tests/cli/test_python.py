"""The Python module gives the program's answers, for the network that it was given."""

import datetime
import doctest
import inspect
import keyword
import os
import pickle
import shutil
import sys
import warnings
from pathlib import Path
from typing import Any, Dict, FrozenSet
from unittest import mock

from harness import AWKWARD_NAMES, PROGRAM, ROOT, Case, main, skip_file

SYSTEM_PYTHON = "/usr/bin/python3"
sys.path.insert(0, str(ROOT / "analyzer" / "python"))
os.environ["SDNSCOPE"] = PROGRAM
try:
    import networkx
    import numpy
    import pandas
except ImportError:
    # Debian's pandas and NetworkX belong to Debian's Python.
    if sys.executable != SYSTEM_PYTHON and os.path.exists(SYSTEM_PYTHON):
        os.execv(SYSTEM_PYTHON, [SYSTEM_PYTHON, "-B", *sys.argv])
    skip_file("pandas or NetworkX is absent")

import sdnscope
import write_commands
from sdnscope.program import commands_of

NAMES = ["#1", "NA", "007", "7", "-x", "--help", "a,b", "a|b", "a", "b", "1e3", "=1", "@home", "null",
         *AWKWARD_NAMES]


def ring(names: Any) -> Any:
    graph = networkx.Graph()
    for at, name in enumerate(names):
        graph.add_edge(names[at - 1], name, length_km=100.125 + 37 * at)
    return graph


def call(function: Any, topology: Any, options: Any) -> Any:
    """For keywords that a type checker would refuse."""
    return function(topology, **options)


def lengths(topology: Any, **options: Any) -> Dict[FrozenSet[str], float]:
    links = sdnscope.info(topology, **options).tables["links"]
    return {frozenset(ends): km for *ends, km in zip(links.source, links.target, links.length_km)}


class Python(Case):
    def setUp(self) -> None:
        super().setUp()
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.folder)
        warnings.simplefilter("ignore", sdnscope.SdnscopeWarning)

    def test_every_command_is_a_function(self) -> None:
        for command in commands_of(PROGRAM):
            self.assertTrue(callable(getattr(sdnscope, command + "_" * keyword.iskeyword(command))))
        self.assertIn("--rank-by", sdnscope.usage("sweep"))
        self.assertIn("_sdnscope", sdnscope.completion())
        self.assertEqual(len(sdnscope.generate("ring", nodes=5).splitlines()), 6)
        self.assertIn("<graphml", sdnscope.export("abilene", to="-", as_="graphml"))

    def test_the_manuals_example(self) -> None:
        outcome = doctest.testfile(str(ROOT / "docs" / "python.md"), module_relative=False)
        self.assertEqual((outcome.failed, outcome.attempted > 0), (0, True))

    def test_tables_are_the_programs(self) -> None:
        result = sdnscope.sweep("abilene", routing="length", format="latex")
        self.assertTrue(result.equals(result.tables["placements"]))
        self.assertIn("tabular", result.text)
        for name, frame in pickle.loads(pickle.dumps(result)).tables.items():
            rows = self.rows("sweep", "abilene", "--routing", "length", table=name)
            self.assertEqual(list(frame.columns), list(rows[0]))
            for column in frame:
                kind = str if frame[column].dtype == object else float
                self.assertEqual(list(frame[column].dropna()),
                                 [kind(row[column]) for row in rows if row[column]])
        narrow = sdnscope.analyze("abilene", table="masters", columns=["controller", "switch"])
        self.assertEqual(list(narrow.columns), ["controller", "switch"])

    def test_all_tables_come_from_one_run(self) -> None:
        sdnscope.import_(ring("ABCD"), name="square")
        self.assertEqual(len(sdnscope.analyze("square").tables["flows"]), 12)
        self.assertEqual(len(sdnscope.list(table="runs")), 1)
        asked = sdnscope.query(sql="SELECT '007' AS notes, 2 AS n, 3 AS n")
        self.assertEqual(asked.values.tolist(), [["007", 2, 3]])

    def test_a_long_table_is_fetched_on_request(self) -> None:
        result = sdnscope.analyze(networkx.star_graph(320), default_length="1km")
        with self.assertRaisesRegex(sdnscope.Error, "102,720 rows.*table='flows'"):
            result.tables["flows"]

    def test_names_survive_every_form(self) -> None:
        for names in (NAMES, [5, 3, 0, 1], ["NA", "007", "08"], [2, 0, 1]):
            graph = ring(names)
            expected = {frozenset(map(str, ends)): km for *ends, km in graph.edges(data="length_km")}
            edges = networkx.to_pandas_edgelist(graph)
            matrix = networkx.to_pandas_adjacency(graph, weight="length_km").rename_axis("km")
            forms = [graph, graph.to_directed(), edges, edges.set_index(["source", "target"]),
                     matrix, matrix.iloc[::-1], matrix.reset_index()]
            for at, form in enumerate(forms):
                with self.subTest(names=names, form=at):
                    self.assertEqual(lengths(form), expected)

    def test_graphs(self) -> None:
        graph = networkx.MultiGraph([(1, 0, {"length": numpy.int64(9)}), (1, 0, {"length": 4})])
        graph.add_node(2, label="other", name="another")
        self.assertEqual(lengths(graph), {frozenset("01"): 4})
        self.assertEqual(list(sdnscope.info(graph, table="nodes").iloc[:, 0]), ["0", "1", "2"])
        with self.assertRaisesRegex(sdnscope.Error, "largest_component=True"):
            sdnscope.sweep(graph)
        weighted = networkx.Graph([("A", "B", {"weight": 1000})])
        self.assertEqual(lengths(weighted, unit="mi"), {frozenset("AB"): 1609.344})
        with self.assertWarnsRegex(sdnscope.SdnscopeWarning, "weight.*unit"), self.assertRaises(sdnscope.Error):
            sdnscope.sweep(weighted)
        self.assertEqual(len(sdnscope.compare(ring("ABC"), ring("ABCD"), "abilene")), 3)

    def test_strict_raises_at_any_warning(self) -> None:
        self.assertEqual(len(sdnscope.sweep(ring("ABC"), strict=True)), 3)
        weighted = networkx.Graph([("A", "B", {"weight": 1000})])
        for network, idle_option in ((weighted, False), (ring("ABC"), True)):
            with self.assertWarns(sdnscope.SdnscopeWarning), self.assertRaisesRegex(sdnscope.Error, "strict=True"):
                sdnscope.info(network, strict=True, keep_directions=idle_option)

    def test_unlabelled_frames(self) -> None:
        self.assertEqual(lengths(pandas.DataFrame([[0, 5], [5, 0]]), unit="km"), {frozenset("01"): 5})
        self.assertEqual(lengths(pandas.DataFrame([[0, 5], [5, 0]], index=["A", "B"]), unit="km"),
                         {frozenset("AB"): 5})
        sites = pandas.DataFrame({"lat": [50.5, 51.5], "lon": [3.5, 3.5]}, index=["A", "B"])
        self.near(lengths(sites, connect="complete")[frozenset("AB")], 111.195, 0.001)
        self.assertEqual(lengths(pandas.DataFrame([(0, 1, 5), (1, 2, 7)]), unit="km"),
                         {frozenset("01"): 5, frozenset("12"): 7})

    def test_another_network_is_refused(self) -> None:
        columns = ["source", "target", "km"]
        for topology in (ring([1, "1", 2]), ring(["a", "a ", "b"]), [("A", "B")],
                         pandas.DataFrame([(0, 1, 5), (1, 2, 7), (0, 2, 9)]),
                         pandas.DataFrame([("A", "B", 1), (None, "C", 2)], columns=columns),
                         pandas.DataFrame([("A", "B", 1), ("〃", "C", 2)], columns=columns),
                         Path("os3e")):
            with self.subTest(topology=topology), self.assertRaises(sdnscope.Error):
                sdnscope.info(topology)

    def test_options(self) -> None:
        graph = ring(NAMES)
        sites = ["--help", "a,b", "a|b", "@home"]
        masters = sdnscope.analyze(graph, controller=sites, from_="-x", keep_flows=False, runs=None)
        self.assertEqual(set(masters.tables["masters"].controller), set(sites))
        self.assertEqual(set(masters.tables["destinations"].source), {"-x"})
        for link in (("a,b", "a|b"), [("a|b", "a")]):
            path = sdnscope.route(graph, from_="a,b", to="a", avoid_link=link)
            self.assertEqual(path.hops[0], len(NAMES) - 2)
        grid = sdnscope.route(networkx.grid_2d_graph(2, 2), from_=(0, 0), to=(0, 1),
                              avoid_link=((0, 0), (0, 1)), default_length="1km")
        self.assertEqual(grid.hops[0], 3)
        self.assertEqual(len(sdnscope.scale("abilene", factors=numpy.array([1, 2.5, 4]))), 3)
        placed = sdnscope.place("abilene", k=range(1, 3), at_most={"latency-worst": 90})
        self.assertEqual(list(placed.k), [1, 2])
        for name, wrong in (("routng", None), ("routing", "best"), ("quiet", "no"), ("controller", ())):
            with self.subTest(name), self.assertRaises(sdnscope.UsageError):
                call(sdnscope.analyze, "abilene", {name: wrong})

    def test_steering(self) -> None:
        """On a ring of four, one of two flows into the same link takes the other way round."""
        flows = pandas.DataFrame({"source": ["NA", "007"], "target": ["a,b", "a,b"], "rate_mbps": [600, 700]})
        result = sdnscope.traffic(ring(["NA", "007", "a,b", "7"]), flows=flows, waypoints=1, max_detour=2)
        self.assertEqual((result.direct_peak_pct[0], result.steered_peak_pct[0]), (130, 70))
        steered = result.tables["waypoints"]
        self.assertEqual(list(zip(steered.source, steered.waypoints)), [("NA", "7")])
        self.assertEqual(len(result.tables["setup"]), 4)

    def test_frames_as_options(self) -> None:
        names = ["NA", "007", "-x", "a,b"]
        graph = ring(names)
        flows = pandas.DataFrame({"source": ["NA", "-x"], "target": ["007", "NA"], "rate_mbps": [1.125, 4]})
        for form in (flows, flows.pivot(index="source", columns="target", values="rate_mbps")):
            routed = sdnscope.traffic(graph, flows=form).tables["flows"]
            self.assertEqual(sorted(zip(routed.source, routed.destination, routed.rate_mbps)),
                             [("-x", "NA", 4), ("NA", "007", 1.125)])
        nodes = pandas.DataFrame({"candidate": [False, True, False, False]}, index=names)
        masters = sdnscope.place(graph, k=1, nodes=nodes).tables["assignment"]
        self.assertEqual(set(sdnscope.analyze(graph, masters=masters, table="masters").controller), {"007"})

    def test_the_signatures_are_current(self) -> None:
        self.assertTrue(write_commands.source(PROGRAM) == write_commands.TARGET.read_text(encoding="utf-8"),
                        "renew them: /usr/bin/python3 -B analyzer/python/write_commands.py")
        self.assertLessEqual({"k", "at_most", "node_keys"}, set(inspect.signature(sdnscope.place).parameters))
        self.assertIn("at_most: Allow only placements", inspect.getdoc(sdnscope.place) or "")

    def test_durations_keep_their_unit(self) -> None:
        halves = [numpy.timedelta64(500_000, "ns"), numpy.timedelta64(50, "10us"),
                  pandas.Timedelta("0.5ms"), datetime.timedelta(microseconds=500)]
        graph = networkx.Graph((at, at + 1, {"delay": half}) for at, half in enumerate(halves))
        edges = pandas.DataFrame({"source": range(4), "target": range(1, 5), "delay_us": [halves[2]] * 4})
        matrix = networkx.to_numpy_array(graph, weight=None).astype(int) * halves[0]
        for form in (graph, edges, edges.assign(delay_us=pandas.Series(halves, dtype=object)), matrix,
                     pandas.DataFrame(matrix), pandas.DataFrame(matrix, columns=list("ABCDE"))):
            self.assertEqual(list(sdnscope.info(form, table="links").delay_ms), [0.5] * 4)
        expected = sdnscope.analyze(graph, install_delay="0.5ms")
        for half in halves:
            self.assertTrue(sdnscope.analyze(graph, install_delay=half).equals(expected))
        for wrong in ({"install_delay": numpy.timedelta64(5)}, {"stretch": halves[0]}):
            with self.subTest(wrong), self.assertRaises(sdnscope.Error):
                call(sdnscope.analyze, graph, wrong)

    def test_missing_values_are_blank(self) -> None:
        graph = ring("ABC")
        graph.edges["A", "B"].update(bandwidth_mbps=pandas.NA, delay=numpy.timedelta64("NaT"), cost=pandas.NaT)
        matrix = networkx.to_pandas_adjacency(graph, weight="length_km", nonedge=numpy.nan).astype("Float64")
        boxed = matrix.astype(object).reset_index(drop=True)
        for form in (graph, networkx.to_pandas_edgelist(graph), matrix, boxed):
            self.assertEqual(lengths(form, unit="km", rounding=pandas.NA), lengths(ring("ABC")))

    def test_an_index_of_integers_names_nodes_unless_a_column_does(self) -> None:
        graph = ring([0, 1, 2])
        chosen: Dict[str, Any] = {"candidate": [False, False, True], "weight": [1, 2, 0]}
        for nodes, site in ((pandas.DataFrame(chosen), "2"),
                            (pandas.DataFrame({"vendor": list("xyz"), **chosen}), "2"),
                            (pandas.DataFrame({"city": list("xyz"), **chosen}, index=[2, 0, 1]), "1"),
                            (pandas.DataFrame({"site": ["1", "2", "0"], **chosen}), "0")):
            with self.subTest(nodes=nodes):
                self.assertEqual(sdnscope.place(graph, k=1, nodes=nodes).controllers[0], site)
        Path("ring.csv").write_text("source,target,km\n0,1,5\n1,2,5\n")
        self.assertEqual(sdnscope.place("ring.csv", k=1, nodes=pandas.DataFrame(chosen)).controllers[0], "2")

    def test_figures_are_those_of_the_run(self) -> None:
        sdnscope.export(ring("ABCDE"), to="ring.csv")
        with mock.patch.dict(os.environ, PATH=str(self.folder)):
            result = sdnscope.analyze("ring.csv")
            with self.assertRaisesRegex(sdnscope.Error, "gnuplot, which was not found"):
                result.figures["cdf"].save("cdf.svg")
        declined = sdnscope.analyze("ring.csv", no_figures=True)
        self.assertEqual(declined.warnings, result.warnings)
        with self.assertRaisesRegex(sdnscope.Error, "no_figures=True"):
            declined.figures["cdf"]
        with self.assertRaisesRegex(KeyError, "no figure 'pie', only .*cdf"):
            result.figures["pie"]
        with self.assertRaisesRegex(sdnscope.UsageError, ".svg or .pdf"):
            result.figures["cdf"].save("cdf.png")
        if not shutil.which("gnuplot"):
            self.skipTest("gnuplot is absent")
        sdnscope.analyze("ring.csv", out="report")
        os.remove("ring.csv")
        figure = pickle.loads(pickle.dumps(result)).figures["cdf"]
        self.assertEqual(figure._repr_svg_(), Path("report/fig-cdf.svg").read_text(encoding="utf-8"))
        figure.save("cdf.pdf")
        self.assertEqual(Path("cdf.pdf").read_bytes()[:5], b"%PDF-")
        self.assertEqual({f"fig-{name}" for name in result.figures},
                         {path.stem for path in Path("report").glob("*.gp")})
        self.assertIn("a|b", sdnscope.sweep(ring(NAMES)).figures["map"].svg)

    def test_node_keys(self) -> None:
        keys = [7, "a|b", (0, 1), "c\\", 2.5, "d\\|e"]
        graph = ring(keys)
        placed = sdnscope.place(graph, k=len(keys), node_keys=True)
        self.assertEqual(set(placed.controllers[0]), set(keys))
        self.assertEqual(set(placed.tables["assignment"].switch), set(keys))
        path = sdnscope.route(graph, from_=7, to=2.5, avoid="d\\|e", node_keys=True).path[0]
        self.assertEqual(path, tuple(keys[:5]))
        best = sdnscope.place(graph, k=range(1, 3), node_keys=True)
        for placements in (list(best.controllers), best.controllers, best[["controllers"]]):
            scores = sdnscope.score(graph, placements=placements, node_keys=True)
            self.assertEqual(list(zip(scores.controllers, scores.gap_pct)), [(sites, 0) for sites in best.controllers])
        edges = networkx.to_pandas_edgelist(ring([5, 6, 7]))
        self.assertEqual(set(sdnscope.sweep(edges, node_keys=True).controller), {5, 6, 7})
        with self.assertRaisesRegex(sdnscope.UsageError, "only names"):
            sdnscope.sweep("abilene", node_keys=True)

    def test_numpy_matrices(self) -> None:
        matrix = numpy.array([[0, 5, 0], [5, 0, 7], [0, 7, 0]])
        expected = {frozenset("01"): 5, frozenset("12"): 7}
        masked: Any = numpy.where(matrix, matrix, 9).view(numpy.ma.MaskedArray)
        masked.mask = matrix == 0
        for form in (matrix, numpy.where(matrix, matrix, numpy.inf), masked):
            self.assertEqual(lengths(form, unit="km"), expected)
        scores = sdnscope.score(matrix, unit="km", placements=numpy.array([[1], [0]]), node_keys=True)
        self.assertEqual(list(zip(scores.controllers, scores.gap_pct > 0)), [((1,), False), ((0,), True)])
        scores = sdnscope.score(matrix, unit="km", placements=pandas.DataFrame([[0, 2], [1]]))
        self.assertEqual(list(scores.controllers), ["0|2", "1"])
        flows = sdnscope.traffic(ring("CAB"), flows=numpy.triu(matrix)).tables["flows"]
        self.assertEqual(sorted(zip(flows.source, flows.destination, flows.rate_mbps)),
                         [("B", "C", 5), ("C", "A", 7)])
        for network, rates in ((matrix[:2], None), (ring([0, 1, 2]), matrix), ("abilene", matrix)):
            with self.assertRaisesRegex(sdnscope.Error, "DataFrame"):
                sdnscope.traffic(network, flows=rates)

    def test_messages_speak_of_the_call(self) -> None:
        edges = pandas.DataFrame({"source": ["A", "B"], "target": ["B", "C"], "km": [5, -1]})
        for network, options, said in (
                (networkx.Graph([("A", "B", {"cost": "dear"})]), {}, "^the graph: 'cost' of the link"),
                (edges, {}, "^the DataFrame, row 1, column 'km': "),
                (ring("ABC"), {"flows": edges.rename(columns={"km": "rate"})}, "^flows=, row 1, column 'rate': "),
                (numpy.array([[0, 4], [5, 0]]), {}, r"^the matrix: .*\(row 0, column '1'\).*asymmetric=.min. or"),
                (ring("ABC"), {"max_depth": 0}, "^max_depth= "),
                (ring("ABC"), {"controller": "--quiet"}, "'--quiet'")):
            with self.subTest(said), self.assertRaisesRegex(sdnscope.Error, said):
                call(sdnscope.analyze, network, options)

    def test_warnings_point_at_the_caller(self) -> None:
        with self.assertWarnsRegex(sdnscope.SdnscopeWarning, "miles") as caught:
            sdnscope.info(pandas.DataFrame({"source": ["A"], "target": ["B"], "weight": [5]}))
        self.assertEqual(caught.filename, __file__)


if __name__ == "__main__":
    main()
