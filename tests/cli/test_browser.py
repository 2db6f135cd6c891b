"""index.html in headless Chromium: after clicks and keys it shows the numbers of `analyze`."""

import csv
import json
import os
import random
import re
import shutil
import sqlite3
import subprocess
import tempfile
import unittest
from contextlib import closing
from pathlib import Path
from typing import Any, Dict, List, Sequence, Tuple
from urllib.parse import urlencode

from devtools import BROWSER, Chromium, Screen
from harness import AWKWARD_NAMES, PROGRAM, Case, main, plain_build_only, read_csv, row_where

PROBE = Path(__file__).with_name("browser_probe.js")
# What a browser's own bars leave of 1366 x 768, and of a small phone.
DESKTOP, PHONE = Screen(1366, 640), Screen(360, 640, touch=True)
LAST_DIGIT = 0.000501
GRID = [f"{row}{column}" for row in "abcd" for column in range(4)]

Step = Sequence[Any]
Visit = Tuple[str, Screen, Sequence[Step]]
Shown = Dict[str, Any]


class Reader:
    """Works one page as a person would. A step of a visit names one of these methods."""

    def __init__(self, browser: Chromium) -> None:
        self.browser = browser
        browser.evaluate(PROBE.read_text(encoding="utf-8"))

    def ask(self, question: str, *words: Any) -> Any:
        return self.browser.evaluate(f"probe.{question}(...{json.dumps(words)})")

    def look(self) -> None:
        pass

    def push(self, query: str) -> None:
        self.browser.press(self.ask("at", query))

    def press_site(self, name: str) -> None:
        """A click in a crowd only zooms in, so it is repeated."""
        whole = self.ask("view")
        view = None
        while view != (view := self.ask("view")):
            self.browser.press(self.ask("atSite", name))
        if view != whole:
            self.push("#explorer-zoom-reset")

    def click(self, *names: str) -> None:
        if self.browser.evaluate("document.querySelector('#explorer-mode-flow').checked"):
            self.push("#explorer-mode-place")
        for name in names:
            self.press_site(name)

    def flow(self, *names: str) -> None:
        self.push("#explorer-mode-flow")
        for name in names:
            self.press_site(name)

    def keys(self, *names: str) -> None:
        """A click in the map's empty corner gives it the keys."""
        if self.ask("focused") is None:
            x, y = self.ask("at", "#explorer-map")
            width, height = self.browser.evaluate("[part('map').clientWidth, part('map').clientHeight]")
            self.browser.press((x - width / 2 + 3, y - height / 2 + 3))
        self.browser.keys(*names)

    def enter(self, name: str) -> None:
        self.keys(*["ArrowLeft"] * len(AWKWARD_NAMES))
        for _ in AWKWARD_NAMES:
            if self.ask("focused") != name:
                self.keys("ArrowRight")
        self.keys("Enter")

    def drag(self, pixels: int) -> None:
        x, y = self.ask("at", "#explorer-map")
        self.browser.press((x, y), (x + pixels / 2, y), (x + pixels, y))

    def point(self, controllers: str, how: str) -> None:
        if how == "key":
            self.ask("focusPoint", controllers)
            self.browser.keys("Enter")
        else:
            self.browser.press(self.ask("atPoint", controllers))

    def search(self, text: str) -> None:
        self.push("#explorer-search")
        self.browser.keys(*text, "Enter")

    def sort(self) -> List[float]:
        self.push("#table-sweep-placements th:nth-child(5)")
        return list(self.ask("column", 4))


@unittest.skipUnless(BROWSER, "Chromium is not installed")
class Browser(Case):
    browser: Chromium

    @classmethod
    def setUpClass(cls) -> None:
        profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        cls.addClassCleanup(profile.cleanup)
        cls.browser = Chromium(Path(profile.name))
        cls.addClassCleanup(cls.browser.close)

    def open(self, folder: str, screen: Screen, fragment: str = "") -> Reader:
        address = (self.folder / folder / "index.html").as_uri()
        self.browser.open(f"{address}?{self.browser.calls}{fragment}", screen)  # the query makes it load anew
        return Reader(self.browser)

    def check_whole(self, reader: Reader) -> Any:
        reader.ask("unfold")
        page = reader.ask("whole", self.browser.screen.width)
        self.assertEqual((page["overflow"], page["injected"], page["fetched"]), (0, 0, 0), self.browser.screen)
        self.assertEqual(self.browser.seen("Runtime.exceptionThrown"), [])
        return page

    def visit(self, visits: Sequence[Visit], sorts: bool = False) -> Any:
        pages = []
        for folder, screen, steps in visits:
            reader, shown = self.open(folder, screen), []
            for action, *words in steps:
                getattr(reader, action)(*words)
                shown.append(reader.ask("shown"))
            pages.append({"shown": shown, **self.check_whole(reader)})
            if sorts:
                pages[-1].update(rising=reader.sort(), falling=reader.sort())
        return pages

    def run_copied(self, command: str) -> str:
        path = f"{Path(PROGRAM).parent}{os.pathsep}{os.environ['PATH']}"
        return subprocess.run(["sh", "-c", f"{command} --format csv"], cwd=self.folder, env={**os.environ, "PATH": path},
                              capture_output=True, check=True, encoding="utf-8").stdout

    def check_placement(self, shown: Shown, model: Sequence[str], controllers: Sequence[str]) -> None:
        self.assertEqual(shown["ringed"], sorted(controllers))
        self.assertEqual(shown["extension"], len(controllers) > 1)
        words = [f"--controller={name}" for name in controllers]
        self.sdnscope("analyze", *model, *words, "--out", "analysis", "--no-figures")
        yours = {row[0]: row[1] for row in shown["scores"]}
        summary = read_csv(self.folder / "analysis" / "summary.csv")
        self.assertEqual(list(csv.DictReader(self.run_copied(shown["command"]).splitlines())), summary)
        for title, row in zip(("Hop by hop", "Source routed"), summary):
            self.near(yours[f"{title}, mean"], float(row["mean_ms"]), LAST_DIGIT)
            self.near(yours[f"{title}, worst"], float(row["max_ms"]), LAST_DIGIT)
        self.near(yours["Reduction of the mean, %"],
                  100 - 100 * float(summary[1]["mean_ms"]) / float(summary[0]["mean_ms"]), LAST_DIGIT)
        masters = read_csv(self.folder / "analysis" / "masters.csv")
        # A CSV puts a quote before a name that a spreadsheet would take for a formula.
        self.assertEqual([row[:2] for row in shown["masters"][1:]],
                         [[row[key].removeprefix("'") for key in ("switch", "controller")] for row in masters])
        for (_, _, latency), row in zip(shown["masters"][1:], masters):
            if row["latency_ms"]:
                self.near(latency, float(row["latency_ms"]), LAST_DIGIT)
            else:
                self.assertEqual(latency, "none")
        self.near(yours["Worst latency"], max(float(row["latency_ms"] or 0) for row in masters), LAST_DIGIT)

    def check_flow(self, shown: Shown, source: str, destination: str) -> None:
        """Against the analysis that check_placement made last."""
        flow = row_where(read_csv(self.folder / "analysis" / "flows.csv"), source=source, destination=destination)
        self.assertIn(f"Route: {flow['path'].replace('|', ' → ')}. ", shown["route"])
        times = [float(flow["hop_by_hop_ms"]), float(flow["source_routed_ms"])]
        self.assertEqual((len(shown["totals"]), shown["drawn"]), (2, 2))
        for total, bar, expected in zip(shown["totals"], shown["bars"], times):
            self.near(total.split()[-2], expected, LAST_DIGIT)
            self.near(bar, 100 * expected / times[0], 0.01)
        self.assertEqual(shown["messages"][0], f"Hop by hop: {2 * int(flow['hops']) + 2} control messages")

    def check_best(self, shown: Shown, folder: str) -> None:
        best = [row for row in read_csv(self.folder / folder / "place-best.csv") if int(row["k"]) == len(shown["ringed"])]
        self.assertEqual(shown["scores"][0][2:], ["Best for mean latency", "Best for worst latency"])
        self.near(shown["scores"][1][2], float(best[0]["best"]), LAST_DIGIT)
        self.near(shown["scores"][2][3], float(best[1]["best"]), LAST_DIGIT)

    def write_grid(self) -> None:
        """Equal links, so that routes and masters tie; with weights, two sites and some traffic."""
        draw = random.Random(1)
        links = [(a, b) for i, a in enumerate(GRID) for j, b in enumerate(GRID)
                 if j == i + 4 or (j == i + 1 and j % 4)]
        self.write("grid.csv", "source,target,km,bandwidth_mbps\n" + "".join(f"{a},{b},300.1,1000\n" for a, b in links))
        self.write("mixed.csv", "source,target,km,bandwidth_mbps\n"
                   + "".join(f"{a},{b},{draw.randint(50, 900)},{draw.randint(1, 50)}\n" for a, b in links))
        sites = ("a1", "c2")
        self.write("grid.nodes.csv", "name,weight,role\n" + "".join(
            f"{name},{i % 5},{'site' if name in sites else 'switch'}\n" for i, name in enumerate(GRID)))
        switches = [name for name in GRID if name not in sites]
        pairs = [("a3", "d1"), *(draw.sample(switches, 2) for _ in range(30))]
        self.write("traffic.csv", "source,target,rate\n" + "".join(f"{a},{b},{draw.randint(1, 99)}\n" for a, b in pairs))

    def test_numbers_equal_those_of_analyze(self) -> None:
        self.write_grid()
        models = {
            "ties": ["grid.csv"],
            "listed": ["grid.csv", "--flows", "traffic.csv", "--max-depth", "1", "--install-delay", "0.7ms",
                       "--controller-delay", "2ms"],
            "segments": ["grid.csv", "--flows", "gravity", "--header", "segments", "--max-depth", "1",
                         "--routing", "length"],
            "next-hop": ["grid.csv", "--header", "next-hop-segments", "--max-depth", "1"],
            "policy": ["mixed.csv", "--routing", "bar", "--max-depth", "2", "--stretch", "1.3", "--flows", "traffic.csv"],
        }
        for folder, model in models.items():
            self.sdnscope("study", *model, "--controller", "a0", "--max-controllers", "3", "--no-figures", "--out", folder)
        (self.folder / "traffic.csv").rename(self.folder / "away.csv")
        self.sdnscope("report", "last", "--db", "listed/study.db", "--no-figures", "--out", "rebuilt")
        (self.folder / "away.csv").rename(self.folder / "traffic.csv")
        point = row_where(read_csv(self.folder / "ties" / "place-pareto.csv")[-1:], k="3")
        steps: List[Step] = [["look"], ["click", "d3", "c2", "a0", "b1"], ["flow", "a3", "d1"], ["flow", "a1", "d1"],
                             ["click", "a0"], ["click", "a0", "b1", "c2", "d3"]]
        *pages, rebuilt, front = self.visit([*((folder, DESKTOP, steps) for folder in (*models, "rebuilt")),
                                             ("ties", PHONE, [["point", point["controllers"], "click"]])])
        for page, (folder, model) in zip(pages, models.items()):
            with self.subTest(folder):
                first, three, flow, _, four, none = page["shown"]
                self.check_placement(first, model, ["a0"])
                self.check_placement(three, model, ["b1", "c2", "d3"])
                self.check_best(three, folder)
                self.check_flow(flow, "a3", "d1")
                self.check_placement(four, model, ["a0", "b1", "c2", "d3"])
                self.assertIn("no best placement of this size", four["best"])
                self.assertEqual((none["ringed"], none["scores"], page["off"]), ([], [], []))
        self.assertIn("has no flow", pages[0]["shown"][3]["route"])
        # Five links under one port label have relays at positions 2 and 4.
        self.assertEqual([page["shown"][2]["messages"][1] for page in pages[:2]],
                         ["Source routed: 2 control messages", "Source routed: 6 control messages"])
        self.assertEqual(rebuilt["shown"], pages[1]["shown"])
        self.check_placement(front["shown"][0], models["ties"], point["controllers"].split("|"))
        self.near(front["shown"][0]["scores"][1][1], float(point["latency_mean_ms"]), LAST_DIGIT)

    def check_moves(self, whole: Shown, zoomed: Shown, panned: Shown, dragged: Shown, reset: Shown) -> None:
        self.assertLess(zoomed["view"][2], whole["view"][2] / 2)
        self.assertNotEqual(panned["view"][:2], zoomed["view"][:2])
        self.assertLess(dragged["view"][0], panned["view"][0])
        self.assertEqual((dragged["ringed"], reset["view"]), (whole["ringed"], whole["view"]))

    def test_names_keys_phones_and_limits(self) -> None:
        ring = str(self.awkward_ring())
        self.sdnscope("study", ring, "--out", "ring", "--controller", "<b>")
        point = read_csv(self.folder / "ring" / "place-pareto.csv")[-1]["controllers"]
        self.write("bars.csv", "source,target,km\na|b,c\\,100\nc\\,d\\|e,250\nd\\|e,f,400\n")
        self.sdnscope("study", "bars.csv", "--controller", "a|b", "--controller", "c\\", "--controller", "d\\|e",
                      "--no-figures", "--out", "bars")
        for size in (300, 301):
            self.write(f"tree{size}.csv", "source,target,km\n" + "".join(f"n{i},n{i // 3},{i + 50}\n" for i in range(1, size)))
            self.sdnscope("study", f"tree{size}.csv", "--controller", "n0", "--max-controllers", "0", "--no-figures",
                          "--out", f"tree{size}")
        with closing(sqlite3.connect(self.folder / "bars" / "study.db")) as store, store:
            store.execute("DELETE FROM result_tables WHERE name = 'explorer'")
        self.sdnscope("report", "last", "--db", "bars/study.db", "--no-figures", "--out", "older")

        moves: List[Step] = [["keys", "+", "+", "+"], ["keys", *["Shift+ArrowRight"] * 2, "Shift+ArrowDown", "Shift+ArrowUp"],
                             ["drag", 40], ["keys", "0"]]
        steps: List[Step] = [["enter", "</script>"], ["flow", "<b>", "$(x)"], ["point", point, "key"], *moves]
        desktop, phone = self.visit([("ring", DESKTOP, steps), ("ring", PHONE, steps)], sorts=True)
        bars, largest, too_large, older = self.visit([
            ("bars", PHONE, [["look"]]),
            ("tree300", PHONE, [["click", "n7", "n299"]]), ("tree301", PHONE, [["click", "n7"]]),
            ("older", PHONE, [["click", "f"]])])
        for page in (desktop, phone):
            self.check_placement(page["shown"][0], [ring], ["<b>", "</script>"])
            self.check_flow(page["shown"][1], "<b>", "$(x)")
            self.assertEqual([row[0] for row in page["shown"][0]["masters"][1:]], sorted(AWKWARD_NAMES))
            self.assertEqual(page["shown"][2]["ringed"], point.split("|"))
            self.check_moves(*page["shown"][2:])
            self.assertEqual(page["rising"], sorted(page["falling"]))
            self.assertGreater(page["falling"][0], page["falling"][-1])
            self.assertIn("control at <b>,", page["findings"])
            self.assertTrue(all(page["images"]) and (page["images"] or not shutil.which("gnuplot")))
        self.check_placement(bars["shown"][0], ["bars.csv"], ["a|b", "c\\", "d\\|e"])
        self.check_placement(largest["shown"][0], ["tree300.csv"], ["n0", "n7", "n299"])

        self.assertIn("are off, because the network has more than 300 nodes", too_large["off"][0])
        self.assertIn("are off, because this run was stored without its routes", older["off"][0])
        self.assertEqual((too_large["shown"][0]["scores"], older["shown"][0]["scores"]), ([], []))
        alone = row_where(read_csv(self.folder / "tree301" / "sweep-placements.csv"), controller="n7")
        self.near(re.findall(r"hop by hop, mean (\S+)", too_large["shown"][0]["site"])[0],
                  float(alone["hop_by_hop_mean_ms"]), LAST_DIGIT)

    @plain_build_only
    def test_search_address_and_layout(self) -> None:
        self.sdnscope("study", "os3e", "--no-figures", "--max-controllers", "2", "--out", "os3e")
        reader = self.open("os3e", DESKTOP)
        first = reader.ask("shown")
        self.assertNotIn("#", reader.ask("address"))
        reader.search("LAKE")
        self.assertEqual((reader.ask("focused"), reader.ask("shown")["ringed"]), ("Salt Lake City", ["Chicago"]))
        reader.keys("Enter")
        reader.flow("Seattle", "Miami")
        self.assertEqual(reader.ask("focused"), "Miami")
        reader.keys("+")
        address, left = reader.ask("address"), reader.ask("shown")
        self.assertEqual(left["ringed"], ["Chicago", "Salt Lake City"])

        inks = []
        for screen in (DESKTOP._replace(dark=True), DESKTOP):
            reader = self.open("os3e", screen, address[address.index("#"):])
            back = reader.ask("shown")
            for key in ("ringed", "scores", "route", "totals", "command", "ignored"):
                self.assertEqual(back[key], left[key])
            for restored, original in zip(back["view"], left["view"]):
                self.near(restored, original, 0.02)
            self.assertEqual(reader.ask("inView", "#explorer-tools, #explorer-map, .timeline, .phases"), [True] * 6)
            inks += reader.ask("colours", ".route", "stroke")
            self.assertFalse(set(reader.ask("colours", "#explorer-routes path", "stroke"))
                             & set(reader.ask("colours", ".site", "fill")))
        self.assertNotEqual(*inks)
        reader.ask("goTo", "#findings")
        self.assertEqual(reader.ask("shown")["ringed"], left["ringed"])
        for stale in ("controller=Seattle&controller=Atlantis", "controller=__proto__&from=<b>x</b>&to=%ff&mode=1",
                      "view=NaN,1,2&colour=constructor&scheme=9", "view=1e9,0,0", "view=2,Infinity,0", "view=2"):
            reader.ask("goTo", stale)
            shown = reader.ask("shown")
            self.assertEqual([shown[key] for key in ("ringed", "scores", "view", "drawn")],
                             [first[key] for key in ("ringed", "scores", "view", "drawn")], stale)
            self.assertIn(stale.split("=")[0], shown["ignored"][0])
        reader.search("Atlantis")
        self.assertFalse(self.browser.evaluate("part('search').validity.valid"))
        self.check_whole(reader)

    @plain_build_only
    def test_a_crowd_parts_at_a_tap_or_a_pinch(self) -> None:
        self.write("far.csv", "source,target,km\nDenver,Malmö,7000\nMalmö,Lund,20\nLund,Oslo,500\n")
        self.write("far.nodes.csv", "name,latitude,longitude\nDenver,39.7,-105\nMalmö,55.6,13\nLund,55.7,13.2\nOslo,59.9,10.7\n")
        self.sdnscope("study", "far.csv", "--controller", "Denver", "--no-figures", "--out", "far")
        reader = self.open("far", PHONE)
        whole = reader.ask("view")
        self.browser.press(reader.ask("atSite", "Lund"))
        self.assertEqual(reader.ask("shown")["ringed"], ["Denver"])
        tapped = reader.ask("view")
        self.assertLess(tapped[2], whole[2] / 2)
        x, y = reader.ask("at", "#explorer-map")
        self.browser.touch(*([(x - apart, y), (x + apart, y)] for apart in (20, 40, 60, 80)))
        reader.ask("drawn")
        self.assertLess(reader.ask("view")[2], tapped[2] / 2)
        reader.search("malmo")
        self.assertLessEqual({"Lund", "Malmö"}, set(reader.ask("shown")["names"]))
        reader.push("#explorer-press")
        self.assertEqual(reader.ask("shown")["ringed"], ["Denver", "Malmö"])
        self.check_whole(reader)

    def test_the_copied_command_keeps_the_model_and_drops_the_rest(self) -> None:
        names = [*AWKWARD_NAMES, "--out", "~", "a, b", "@c"]
        with open(self.folder / "it's a ring.csv", "w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([("source", "target", "km"),
                                        *((name, names[i - 1], 100 + 37 * i) for i, name in enumerate(names))])
        model = ["it's a ring.csv", "--stretch=1.5", "--rate", "10 Mbps", "--routing", "length"]
        self.sdnscope("study", "--no-figures", *model, "--controller=say \"x\", it's", "--runs=2",
                      "--length-error", "5%", "--max-controllers", "1", "--factors", "1,2", "-out", "the ring")
        reader = self.open("the ring", DESKTOP, "#" + urlencode([("controller", name) for name in names[1:]]))
        reader.push("#explorer-copy")
        shown = reader.ask("shown")
        self.assertEqual(self.browser.evaluate("navigator.clipboard.readText()"), shown["command"])
        self.check_placement(shown, model, names[1:])
        self.assertFalse((self.folder / "pwned").exists())

        study, analyze = (set(re.findall(r"^  --([a-z-]+)", self.sdnscope("help", command).stdout, re.MULTILINE))
                          for command in ("study", "analyze"))
        dropped = set(self.browser.evaluate("[...DROPPED_WITH_VALUE, ...DROPPED_FLAGS]"))
        self.assertEqual((study - analyze - dropped, dropped - study), (set(), set()))


if __name__ == "__main__":
    main()
