"""index.html in headless Chromium: after clicks and keys it shows the numbers of `analyze`."""

import html
import json
import os
import random
import re
import shutil
import sqlite3
import subprocess
import unittest
from contextlib import closing
from pathlib import Path
from typing import Any, Dict, List, Sequence, Tuple

from harness import AWKWARD_NAMES, Case, main, read_csv, row_where

BROWSER = shutil.which("chromium") or shutil.which("google-chrome") or ""
PROBE = Path(__file__).with_name("browser_probe.js")
DESKTOP, PHONE = 1200, 360
LAST_DIGIT = 0.000501
GRID = [f"{row}{column}" for row in "abcd" for column in range(4)]

Step = Sequence[Any]
Visit = Tuple[str, int, Sequence[Step]]
Shown = Dict[str, Any]


@unittest.skipUnless(BROWSER, "Chromium is not installed")
class Browser(Case):
    def visit(self, visits: Sequence[Visit]) -> Any:
        """One start of the browser. A frame gives a page a width that a headless window cannot have."""
        frames = "".join(f'<iframe src="{folder}/index.html" style="width: {width}px; height: 800px"></iframe>'
                         for folder, width, _ in visits)
        self.write("probe.js", f"const PLANS = {json.dumps([steps for _, _, steps in visits])};\n"
                   + PROBE.read_text(encoding="utf-8"))
        host = self.write("host.html", f'<meta charset="utf-8">{frames}<pre></pre><script src="probe.js"></script>')
        flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
                 "--disable-background-networking", "--disable-component-update",
                 "--host-resolver-rules=MAP * ~NOTFOUND", "--allow-file-access-from-files",
                 f"--user-data-dir={self.folder / 'profile'}", "--dump-dom"]
        if os.geteuid() == 0:
            flags.append("--no-sandbox")
        dom = subprocess.run([BROWSER, *flags, host.as_uri()], capture_output=True, check=True,
                             encoding="utf-8", timeout=120).stdout
        pages = json.loads(html.unescape(re.findall(r"<pre>(.*?)</pre>", dom)[0]))
        self.assertIsInstance(pages, list)
        for page, (folder, width, _) in zip(pages, visits):
            self.assertEqual((page["overflow"], page["injected"], page["fetched"]), (0, 0, 0), (folder, width))
        return pages

    def check_placement(self, shown: Shown, model: Sequence[str], controllers: Sequence[str]) -> None:
        self.assertEqual(shown["ringed"], sorted(controllers))
        self.assertEqual(shown["extension"], len(controllers) > 1)
        words = [word for name in controllers for word in ("--controller", name)]
        self.sdnscope("analyze", *model, *words, "--out", "analysis", "--no-figures")
        yours = {row[0]: row[1] for row in shown["scores"]}
        summary = read_csv(self.folder / "analysis" / "summary.csv")
        for title, row in zip(("Hop by hop", "Source routed"), summary):
            self.near(yours[f"{title}, mean"], float(row["mean_ms"]), LAST_DIGIT)
            self.near(yours[f"{title}, worst"], float(row["max_ms"]), LAST_DIGIT)
        self.near(yours["Reduction of the mean, %"],
                  100 - 100 * float(summary[1]["mean_ms"]) / float(summary[0]["mean_ms"]), LAST_DIGIT)
        masters = read_csv(self.folder / "analysis" / "masters.csv")
        self.assertEqual([row[:2] for row in shown["masters"][1:]],
                         [[row["switch"], row["controller"]] for row in masters])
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
        desktop, phone, bars, largest, too_large, older = self.visit([
            ("ring", DESKTOP, steps), ("ring", PHONE, steps), ("bars", PHONE, [["look"]]),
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


if __name__ == "__main__":
    main()
