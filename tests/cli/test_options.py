"""Each option has its effect, on networks small enough to work out by hand."""

import ast
import json
import math
import re
import shutil
import statistics
import sys
import unittest
import zipfile
from typing import List, Set

from harness import PROGRAM, ROOT, Case, Row, main, read_csv, row_where

sys.path.append(str(ROOT / "tests" / "release"))
from observe import offered_options, restore, sql

KM_PER_MILE = 1.609344
# Signals take 1, 2 and 3 ms over these links.
LINE = "source,target,km\na,b,200\nb,c,400\nc,d,600\n"
# From s to t: directly, by x, by y, and by both in either order.
KITE = ("source,target,km,bandwidth_mbps\ns,t,1000,10\ns,x,100,20\nx,t,100,20\ns,y,200,100\n"
        "y,t,210,100\nx,y,150,100\n")
WEIGHTLESS = "--data-bytes 0 --control-bytes 0"


class Options(Case):
    def setUp(self) -> None:
        super().setUp()
        self.write("line.csv", LINE)
        self.write("kite.csv", KITE)

    def table(self, line: str, table: str = "") -> List[Row]:
        return self.rows(*line.split(), table=table)

    def column(self, line: str, column: str, table: str = "") -> List[str]:
        return [row[column] for row in self.table(line, table)]

    def number(self, line: str, column: str, table: str = "") -> float:
        return float(self.table(line, table)[0][column])


def options_in_tests() -> Set[str]:
    """The snapshots of releases do not count: they only show that an option is accepted."""
    found = set()
    for path in (ROOT / "tests" / "cli").glob("test_*.py"):
        if not path.name.startswith("test_release_"):
            for node in ast.walk(ast.parse(path.read_bytes())):
                if isinstance(node, ast.Constant) and isinstance(node.value, str):
                    found |= set(re.findall(r"(?<![\w-])--?[a-z][a-z0-9-]*", node.value))
    return found


class Coverage(unittest.TestCase):
    def test_every_offered_option_is_in_a_test(self) -> None:
        offered = {option for options in offered_options(PROGRAM).values() for option in options}
        self.assertGreater(len(offered), 100)
        self.assertEqual(offered - options_in_tests(), set(), "test what each of these does")


class Everywhere(Options):
    def test_help_quiet_threads_and_seed(self) -> None:
        self.assertIn("--deadline", self.sdnscope("analyze", "--help").stdout)
        self.assertNotEqual(self.sdnscope("analyze", "line.csv").stderr, "")
        self.assertEqual(self.sdnscope("analyze", "line.csv", "--quiet").stderr, "")
        line = "analyze line.csv --runs 3"
        self.assertEqual(self.table(f"{line} --threads 1"), self.table(f"{line} --threads 3"))
        self.assertNotEqual(self.table(f"{line} --seed 1"), self.table(f"{line} --seed 2"))

    def test_table_columns_and_format(self) -> None:
        words = "info line.csv --table links --columns length_km,target --format".split()
        self.assertEqual(self.sdnscope(*words, "csv").stdout, "length_km,target\n200,b\n400,c\n600,d\n")
        self.assertEqual(json.loads(self.sdnscope(*words, "json").stdout)[0], {"length_km": 200, "target": "b"})
        self.assertIn("200.000", self.sdnscope(*words, "text").stdout)
        self.assertIn("\\toprule", self.sdnscope(*words, "latex").stdout)

    @unittest.skipUnless(shutil.which("gnuplot"), "gnuplot is absent")
    def test_out_and_no_figures(self) -> None:
        self.sdnscope("state", "line.csv", "--out", "drawn")
        self.sdnscope("state", "line.csv", "--out", "plain", "--no-figures")
        self.assertEqual(set(self.files("drawn")) - set(self.files("plain")),
                         {f"fig-{name}.{kind}" for name in ("state", "flow-tables") for kind in ("svg", "pdf")})


class Reading(Options):
    def lengths(self, text: str, options: str) -> List[float]:
        self.write("net.txt", text)
        return [float(cell) for cell in self.column(f"info net.txt {options}", "length_km", "links")]

    def test_units_and_numbers(self) -> None:
        self.assertEqual(self.lengths("a b 1000\n", "--input-format edges"), [1609.344])
        self.assertEqual(self.lengths("a b 1000\n", "--unit m"), [1])
        self.assertEqual(self.number("info net.txt --input-format rocketfuel", "delay_ms", "links"), 1000)
        self.assertEqual(self.number("info net.txt --unit ms --round-trip", "delay_ms", "links"), 500)
        self.assertEqual(self.lengths("source;target;km\na;b;1,204\n", "--decimal comma"), [1.204])
        self.assertEqual(self.lengths("source;target;km\na;b;1,204\n", "--decimal point"), [1204])
        self.assertEqual(self.lengths("source,target,km,road\na,b,1,7\n", "--length-column road --unit km"), [7])
        self.assertEqual(self.lengths("source,target,km\na,b,\nb,c,2\n", "--default-length 5km"), [5, 2])

    def test_matrices(self) -> None:
        self.assertEqual(self.lengths("km,a,b,c\na,0,0,999\nb,0,0,4\nc,999,4,0\n", "--no-link 999"), [0, 4])
        for rule, length in (("min", 2), ("max", 6), ("mean", 4)):
            self.assertEqual(self.lengths("km,a,b\na,0,2\nb,6,0\n", f"--asymmetric {rule}"), [length])
        self.sdnscope("info", "net.txt", "--asymmetric", "error", status=1)
        self.write("net.txt", "0,7,8\n7,0,5\n8,5,0\n")
        self.assertEqual(self.column("info net.txt --labels both", "name", "nodes"), ["7", "8"])
        self.assertEqual(self.column("info net.txt --labels none", "name", "nodes"), ["1", "2", "3"])

    def test_encoding(self) -> None:
        (self.folder / "net.csv").write_bytes("source,target,km\nŁódź,b,1\n".encode("iso-8859-2"))
        self.assertIn("Łódź", self.column("info net.csv --encoding ISO-8859-2", "name", "nodes"))

    def test_sheet(self) -> None:
        with zipfile.ZipFile(self.folder / "book.xlsx", "w") as book:
            book.writestr("xl/workbook.xml", "<workbook xmlns:r='r'><sheets><sheet name='old' r:id='1'/>"
                          "<sheet name='new' r:id='2'/></sheets></workbook>")
            book.writestr("xl/_rels/workbook.xml.rels", "<Relationships><Relationship Id='1' Target='1.xml'/>"
                          "<Relationship Id='2' Target='2.xml'/></Relationships>")
            for km in (1, 2):
                rows = ("".join(f"<c t='str'><v>{cell}</v></c>" for cell in row)
                        for row in (("source", "target", "km"), ("a", "b", km)))
                book.writestr(f"xl/{km}.xml", "<worksheet><sheetData><row>%s</row></sheetData></worksheet>"
                              % "</row><row>".join(rows))
        self.assertEqual(self.number("info book.xlsx", "total_length_km"), 1)
        self.assertEqual(self.number("info book.xlsx --sheet new", "total_length_km"), 2)

    def test_nodes_and_their_coordinates(self) -> None:
        self.write("net.csv", "source,target\na,b\nb,c\na,c\n")
        self.write("places.csv", "name,latitude,longitude\na,0,10\nb,0,20\n")
        line = "info net.csv --nodes places.csv --missing-coordinates"
        self.near(self.column(f"{line} infer", "longitude", "nodes")[2], 15, 1e-6)
        self.near(self.number(f"{line} drop", "total_length_km"), 6371.0088 * math.radians(10), 1e-6)
        self.sdnscope(*line.split(), "error", status=1)

    def test_largest_component(self) -> None:
        self.assertEqual(self.lengths(LINE + "x,y,1\n", "--largest-component"), [200, 400, 600])


class Model(Options):
    def test_each_term_of_a_flow(self) -> None:
        """From a to b under the controller at c: 3 ms up, 3 ms down, and 1 ms for the packet."""
        for options, expected in (
                (WEIGHTLESS, 7), (f"{WEIGHTLESS} --speed 1e8", 14), (f"{WEIGHTLESS} --stretch 3", 21),
                (f"{WEIGHTLESS} --controller-delay 5ms", 12), (f"{WEIGHTLESS} --install-delay 2ms", 9),
                ("--rate 1Mbps --data-bytes 250 --control-bytes 0", 7 + 2),
                ("--rate 1Mbps --data-bytes 0 --control-bytes 125", 7 + 4)):
            self.near(self.number(f"analyze line.csv --controller c {options}", "source_routed_ms", "flows"),
                      expected, 1e-9)

    def test_routing(self) -> None:
        for routing, path in (("hops", "s|t"), ("length", "s|x|t"), ("bar", "s|y|t")):
            flows = self.table(f"analyze kite.csv --routing {routing}", "flows")
            self.assertEqual(row_where(flows, source="s", destination="t")["path"], path)

    def test_confidence_and_sample(self) -> None:
        def width(level: str) -> float:
            row = self.table(f"analyze line.csv --runs 2 --confidence {level}")[0]
            return float(row["ci_high_ms"]) - float(row["ci_low_ms"])

        # With one degree of freedom, Student's quantile is a tangent.
        self.near(width("90%") / width("50%"), math.tan(0.45 * math.pi), 1e-4)
        self.assertEqual(len(set(self.column("analyze line.csv --sample 2", "source", "sources"))), 2)

    def test_what_varies_between_runs(self) -> None:
        for errors, distinct in (("--size-error 0%", 1), ("--size-error 20%", 5),
                                 ("--size-error 0% --length-error 10%", 5)):
            means = self.column(f"analyze line.csv --runs 5 {errors}", "hop_by_hop_mean_ms", "runs")
            self.assertEqual((len(means), len(set(means))), (5, distinct))


class Analyses(Options):
    def test_deadline_and_from(self) -> None:
        times = [float(cell) for cell in self.column("analyze line.csv", "hop_by_hop_ms", "flows")]
        self.near(self.number("analyze line.csv --deadline 12ms", "within_deadline_pct"),
                  100 * sum(time <= 12 for time in times) / len(times), 1e-9)
        self.assertEqual(self.column("analyze line.csv --from b", "source", "destinations"), ["b"] * 3)

    def test_keep_flows(self) -> None:
        self.sdnscope("generate", "grid", "--nodes", 225, "--to", "net.csv")
        for option, stored in (("", "0"), ("--keep-flows", str(225 * 224))):
            self.table(f"analyze net.csv --db x.db {option}")
            self.assertEqual(self.rows("query", "--db", "x.db", "--sql", "SELECT count(*) AS n FROM flows"),
                             [{"n": stored}])

    def test_top(self) -> None:
        self.assertEqual(self.column("sweep os3e --top 2", "controller"), ["Chicago", "Kansas City"])

    def test_candidates_and_rank_by(self) -> None:
        line = "sweep line.csv --candidates a,c"
        self.assertEqual(self.column(line, "controller"), ["c", "a"])
        orders = set()
        for score in ("latency-mean", "latency-worst", "hop-by-hop-mean", "hop-by-hop-worst",
                      "source-routed-mean", "source-routed-worst"):
            rows = self.table(f"sweep os3e --rank-by {score}")
            scores = [float(row[score.replace("-", "_") + "_ms"]) for row in rows]
            self.assertEqual(scores, sorted(scores))
            orders.add(tuple(row["controller"] for row in rows))
        self.assertGreater(len(orders), 3)

    def test_factors_center_and_radii(self) -> None:
        one, three = map(float, self.column(f"scale line.csv {WEIGHTLESS} --factors 1,3", "hop_by_hop_mean_ms"))
        self.near(three, 3 * one, 1e-9)
        self.write("line.nodes.csv", "name,latitude,longitude\na,0,10\nb,0,11.8\nc,0,15.4\nd,0,20.8\n")
        self.assertEqual(self.column("scale line.csv --center a --radii 300km,700km", "nodes"), ["2", "3"])
        self.assertEqual(self.column("scale line.csv --center b --radii 450km,1100km", "nodes"), ["3", "4"])

    def test_max_controllers(self) -> None:
        self.assertEqual(set(self.column("study line.csv --max-controllers 3", "k", "place-best")), {"1", "2", "3"})


class Placement(Options):
    def best(self, options: str) -> Row:
        return self.table(f"place line.csv {WEIGHTLESS} {options}")[0]

    def test_the_question(self) -> None:
        for options, score in (
                ("-k 1", 2), ("-k 2", 0.75), ("-k 1 --objective latency-worst", 3),
                ("-k 1 --candidates a,d", 2.5), ("-k 1 --exclude a,b,c", 3.5), ("-k 2 --require a,b", 1.75),
                ("-k 3 --require a,b,d --objective failover-worst --failures 1", 5),
                ("-k 3 --require a,b,d --objective failover-worst --failures 2", 6),
                ("-k 2 --require a,d --objective cut-off --outages 1", 0),
                ("-k 2 --require a,d --objective cut-off --outages 2", 2),
                ("-k 1 --require a --objective cut-off --outages 1 --failing links", 3),
                ("-k 1 --require b --objective cut-off --outages 1 --failing links", 2),
                ("-k 1 --require b --objective cut-off --outages 1 --failing nodes", 3)):
            self.assertEqual(float(self.best(options)["best"]), score, options)

    def test_max_latency_evaluate_and_pareto(self) -> None:
        for limit, k in (("3.5ms", "1"), ("2.5ms", "2"), ("0.5ms", "4")):
            self.assertEqual(self.best(f"--max-latency {limit}")["k"], k)
        self.assertEqual(self.best("--evaluate d --objective latency-mean")["evaluated"], "3.5")
        self.assertEqual(self.column(f"place line.csv {WEIGHTLESS} -k 1 --pareto", "controllers", "pareto"), ["c"])

    def test_method_and_restarts(self) -> None:
        for method in ("exhaustive", "exact", "local-search", "greedy", "k-medoids", "random"):
            self.assertEqual(self.best(f"-k 2 --method {method}")["method"], method)
        line = "place abilene -k 2"
        optimum = self.number(line, "best")
        self.assertGreater(self.number(f"{line} --method random --restarts 1", "best"), optimum)
        self.assertEqual(self.number(f"{line} --method random --restarts 2000", "best"), optimum)

    def test_time_limit(self) -> None:
        self.assertEqual(self.number("place os3e -k 15 --method exhaustive --time-limit 1us", "proven"), 0)

    def test_checkpoint_every(self) -> None:
        """A finished run deletes its checkpoint, so a trigger keeps a count of them."""
        self.sdnscope("import", "os3e")
        store = self.folder / "sdnscope.db"
        restore("CREATE TABLE saves (key); CREATE TRIGGER counting AFTER INSERT ON checkpoints "
                "BEGIN INSERT INTO saves VALUES (new.key); END;", store)
        for interval, saved in (("1000h", False), ("0s", True)):
            self.table(f"place os3e -k 3 --method exhaustive --checkpoint-every {interval}")
            self.assertEqual(bool(sql(store, "SELECT key FROM saves")), saved)


class Routing(Options):
    def test_paths(self) -> None:
        for options, paths in (
                ("", "s|t"), ("--algorithm bar", "s|y|t"), ("--algorithm yen -k 2", "s|x|t s|y|t"),
                ("--algorithm yen -k 1 --via y", "s|y|t"), ("--algorithm yen -k 1 --via-link x,y", "s|y|x|t"),
                ("--algorithm spf --avoid x", "s|y|t"), ("--algorithm spf --avoid-link s,x", "s|y|t"),
                ("--algorithm spf --min-bandwidth 50", "s|y|t"), ("--algorithm yen --max-hops 1", "s|t"),
                ("--algorithm yen --max-delay 2ms", "s|x|t"),
                ("--algorithm yen -k 2 --via y", "s|y|t s|y|x|t"),
                ("--algorithm yen -k 2 --via y --filter-first-k", "s|y|t"),
                ("--algorithm spf --disjoint node", "s|x|t s|y|t")):
            self.assertEqual(self.column(f"route kite.csv --from s --to t {options}", "path"), paths.split(), options)

    def test_budget(self) -> None:
        line = "route os3e --from Seattle --to Miami --algorithm yen --via Boston,Phoenix"
        self.assertEqual(self.column(line, "status", "search"), ["complete"])
        self.assertEqual(self.column(f"{line} --budget 1", "status", "search"), ["budget-spent"])

    def test_waypoints_and_their_limits(self) -> None:
        """The wide way by y takes 0.41 of the direct link's delay, and 2.05 times that of the way by x."""
        self.write("flows.csv", "source,target,rate_mbps\ns,t,10\n")
        line = "traffic kite.csv --flows flows.csv --waypoints"
        for options, peak in (("1", 10), ("1 --max-detour 1", 10), ("1 --routing length --max-detour 2", 50),
                              ("1 --routing length --max-detour 2.1", 10), ("3 --max-depth 2", 10)):
            self.near(self.number(f"{line} {options}", "steered_peak_pct"), peak, 1e-9)
        self.assertEqual(self.column(f"{line} 1 --controller x", "controllers", "setup"), ["x"] * 4)

    def test_link_and_detection_delay(self) -> None:
        (prompt,), (late,) = (self.table(f"failures kite.csv --link s,x --detection-delay {ms}") for ms in (0, 7))
        self.assertEqual((prompt["source"], prompt["target"]), ("s", "x"))
        self.near(late["local_repair_mean_ms"], float(prompt["local_repair_mean_ms"]) + 7, 1e-9)

    def test_subscribers(self) -> None:
        rows = self.table("multicast line.csv --from b --to a --to d", "subscribers")
        self.assertEqual({row["path"] for row in rows}, {"b|a", "b|c|d"})

    def test_domains(self) -> None:
        for options, chosen in (("", "D1|D4|D3"), ("--through D2", "D1|D2|D3"), ("--unreachable D4", "D1|D2|D3")):
            rows = self.table(f"domains four-domains --from s11 --to s33 {options}")
            self.assertEqual(row_where(rows, chosen="1")["domains"], chosen)
        self.write("flows.csv", "source,target,rate_mbps\ns11,s33,2.5\n")
        self.assertEqual(self.column("domains four-domains --flows flows.csv", "rate_mbps", "flows"), ["2.5"] * 2)


class Simulation(Options):
    """Unless a test says otherwise, a sends d a packet of 10,000 bits every 10 ms, for a second."""
    STEADY = "--from a --to d --traffic constant --load 1 --scheme source-routed"

    def run_once(self, options: str, traffic: str = STEADY, network: str = "line.csv --controller d") -> Row:
        return self.table(f"simulate {network} --data-bytes 1250 --duration 1 --runs 1 {traffic} {options}", "runs")[0]

    def figure(self, column: str, options: str = "", traffic: str = STEADY) -> float:
        return float(self.run_once(options, traffic)[column])

    def test_how_long_and_how_much(self) -> None:
        self.assertEqual(self.figure("sent"), 100)
        self.assertEqual(self.figure("sent", "--duration 3"), 300)
        self.assertEqual(self.figure("sent", "--warm-up 0.25"), 75)
        self.assertEqual(self.figure("sent", traffic="--from a,b --to d --traffic constant --load 2"), 400)
        self.assertEqual(self.figure("sent", traffic="--sources 3 --traffic constant"), 300)
        self.write("flows.csv", "source,target,rate_mbps\na,d,5\n")
        self.assertEqual(self.figure("sent", traffic="--flows flows.csv"), 500)

    def test_runs_scheme_and_candidates(self) -> None:
        rows = self.table("simulate line.csv --duration 0.1 --runs 2 --scheme hop-by-hop --candidates a,c", "runs")
        self.assertEqual([(row["scheme"], row["controllers"], row["run"]) for row in rows],
                         [("hop-by-hop", site, run) for site in "ac" for run in "12"])

    def test_bursts(self) -> None:
        """The load stays, but longer, faster or more heavy-tailed bursts make runs differ more."""
        def spread(options: str) -> float:
            line = "simulate line.csv --from a --to b --scheme source-routed --duration 2 --runs 60 --traffic ppbp"
            sent = [float(cell) for cell in self.column(f"{line} {options}", "sent", "runs")]
            return statistics.stdev(sent) / statistics.mean(sent)

        calm = spread("--burst-rate 0.5 --burst-length 0.05 --hurst 0.55")
        for options in ("--burst-rate 8 --burst-length 0.05 --hurst 0.55",
                        "--burst-rate 0.5 --burst-length 1 --hurst 0.55",
                        "--burst-rate 0.5 --burst-length 0.05 --hurst 0.9"):
            self.assertGreater(spread(options), 1.3 * calm, options)

    def test_queues(self) -> None:
        self.assertEqual(self.figure("dropped"), 0)
        # The first packet waits for a second's set-up, and five may wait with it.
        self.near(self.figure("dropped", "--controller-delay 1s --hold 5"), 94.5, 0.5)
        self.near(self.figure("delivered", "--switch-capacity 0.5"), 47, 3)
        short, long = (self.figure("dropped", f"--rate 0.5Mbps --queue {size}") for size in (10, 30))
        self.assertEqual(short - long, 20)

    def test_entries_end(self) -> None:
        self.assertEqual(self.figure("setups"), 1)
        self.assertEqual(self.figure("setups", "--hard-timeout 0.3"), 4)
        slow = "--from a --to d --traffic constant --load 0.1 --scheme source-routed"
        self.assertEqual(self.figure("setups", "--idle-timeout 50ms", slow), 10)
        by_turns = slow.replace("--to d", "--to c,d")
        self.assertEqual(self.figure("setups", "--table-size 2", by_turns), 2)
        self.assertEqual(self.figure("setups", "--table-size 1", by_turns), 10)

    def test_the_controllers_work(self) -> None:
        self.near(self.figure("mean_ms", "--message-delay 4ms"), self.figure("mean_ms") + 2 * 4, 1e-6)
        self.write("flows.csv", "source,target,rate_mbps\na,b,0.01\na,c,0.01\n")
        busy = "--flows flows.csv --scheme source-routed --controller-delay 10ms"
        self.assertLess(self.figure("max_ms", "", busy), 100)
        soon, late = (self.figure("max_ms", f"--controller-queue 0 --retry {s}", busy) for s in (0.2, 0.5))
        self.near(late - soon, 300, 1e-6)

    def test_control_in_band_crosses_the_links(self) -> None:
        line = f"simulate line.csv --controller d --duration 1 --runs 1 {self.STEADY} --control"
        for path, used in (("overlay", False), ("in-band", True)):
            back = row_where(self.table(f"{line} {path}", "links"), source="b", target="a")
            self.assertEqual(float(back["utilisation_pct"]) > 0, used)

    def test_learn_reverse(self) -> None:
        self.write("flows.csv", "source,target,rate_mbps,start_s\na,d,1,0\nd,a,1,0.5\n")
        line = "simulate line.csv --flows flows.csv --duration 1 --scheme source-routed"
        self.assertEqual(self.number(line, "requests", "controller"), 2)
        self.assertEqual(self.number(f"{line} --learn-reverse", "requests", "controller"), 1)

    def test_poll(self) -> None:
        """The second flow leaves the widest path only if the first one's load has been read."""
        self.write("pair.csv", "source,target,km,bandwidth_mbps\ns,t,1,10\ns,x,1,8\nx,t,1,8\n")
        self.write("flows.csv", "source,target,rate_mbps,start_s\ns,t,5,0\ns,t,1,0.5\n")
        for poll, hops in (("10s", "1"), ("0.1s", "1.5")):
            row = self.run_once(f"--routing bar --poll {poll}", "--flows flows.csv", "pair.csv")
            self.assertEqual(row["route_hops"], hops)

    def test_a_failure(self) -> None:
        def failing(options: str) -> Row:
            return self.run_once(f"--fail s,t {options}", "--from s --to t --traffic constant",
                                 "kite.csv --controller y")

        self.near(failing("--detection-delay 200ms --recovery local")["lost_to_failure"], 20, 1)
        self.near(failing("--detection-delay 1s --fail-at 0.9")["lost_to_failure"], 10, 1)
        slow = "--controller-delay 100ms --recovery"
        self.assertLess(float(failing(f"{slow} local")["recovery_ms"]), 20)
        self.assertGreater(float(failing(f"{slow} controller")["recovery_ms"]), 100)

    def test_multicast_and_balance(self) -> None:
        line = "simulate four-domains --from s11 --to s33 --duration 0.1 --runs 1"
        self.assertLessEqual({"breadth-first", "dijkstra", "extended"},
                             set(self.column(f"{line} --multicast --switch-capacity 1Gbps", "routing")))
        self.assertLessEqual({"round-robin", "least-load"}, set(self.column(f"{line} --balance", "routing")))


class Store(Options):
    def test_db_name_and_replace(self) -> None:
        self.table("import line.csv --name net --db x.db")
        self.sdnscope("import", "kite.csv", "--name", "net", "--db", "x.db", status=1)
        self.table("import kite.csv --name net --db x.db --replace")
        self.assertEqual([(row["name"], row["links"]) for row in self.table("list --db x.db")], [("net", "6")])

    def test_a_querys_parameters_and_removing_a_run(self) -> None:
        self.table("import line.csv")
        means = [self.column(f"analyze line --controller {site}", "mean_ms")[0] for site in "abd"]
        self.assertEqual(self.column("query slowest-flows --run 2 --limit 3", "run"), ["2"] * 3)
        self.assertEqual(self.column("query path --from d --to b", "path"), ["d|c|b"])
        compared = row_where(self.table("query compare-runs --run 3 --other-run 1"), scheme="hop-by-hop")
        self.near(compared["mean_ms"], float(means[2]), 1e-9)
        self.near(compared["other_mean_ms"], float(means[0]), 1e-9)
        self.table("remove --run 2")
        self.assertEqual(self.rows("query", "--sql", "SELECT id FROM runs"), [{"id": "1"}, {"id": "3"}])


class Writing(Options):
    def lengths(self, options: str) -> List[float]:
        self.sdnscope("generate", *options.split(), "--to", "net.csv")
        return [float(row["length_km"]) for row in read_csv(self.folder / "net.csv")]

    def test_to_and_as(self) -> None:
        for form in ("matrix", "edges", "graphml", "json"):
            self.sdnscope("export", "line.csv", "--to", f"{form}.out", "--as", form)
            (read,) = self.table(f"info {form}.out --input-format {form}")
            self.assertEqual(read["total_length_km"], "1200")

    def test_regular_networks(self) -> None:
        self.assertEqual(self.lengths("ring --nodes 7 --link-length 1mi"), [KM_PER_MILE] * 7)
        self.assertEqual(len(self.lengths("fat-tree --ports 6")), 6**3 // 2)

    def test_random_networks(self) -> None:
        small, large = (sum(self.lengths(f"gabriel --side {side}")) for side in ("1000km", "3000km"))
        self.near(large / small, 3, 1e-3)
        self.assertEqual(len(self.lengths("waxman --nodes 30 --degree 1")), 29)
        self.assertEqual(len(self.lengths("waxman --nodes 30 --degree 3")), 1 + 2 + 3 * 27)
        near, far = (sum(self.lengths(f"waxman --alpha {alpha}")) for alpha in (0.02, 10))
        self.assertGreater(far, 2 * near)


if __name__ == "__main__":
    main()
