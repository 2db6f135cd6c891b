"""What the page says, where it says it, and which file it is."""

import html
import re
import shutil
import unittest
from typing import Union

from harness import Case, main, read_csv, row_where


class Page(Case):
    def page(self, *words: Union[str, int]) -> str:
        out = f"out-{words[0]}"
        self.sdnscope(*words, "--out", out, "--no-figures")
        return self.files(out)["index.html"].decode()

    def section(self, page: str, name: str) -> str:
        (found,) = re.findall(rf'(?s)<section id="{name}".*?</section>', page)
        return str(found)

    def finding(self, page: str, name: str) -> str:
        markup = self.section(page, name).split("</ul>")[0]
        return html.unescape(re.sub("<.*?>", "", markup)).replace("\xa0", " ")

    @unittest.skipUnless(shutil.which("gnuplot"), "needs gnuplot")
    def test_each_question_has_a_finding_a_figure_and_a_table(self) -> None:
        self.sdnscope("study", "os3e", "--out", "out")
        files = self.files("out")
        page = files["index.html"].decode()
        questions = "set-up best-site wrong-site state growth placement front depth".split()
        for name in questions:
            self.assertRegex(self.section(page, name), r"(?s)\?</h2>.*<li>.*<img.*<details[^>]* open>")
            self.assertIn(f'href="#{name}"', page)
        self.assertEqual(self.section(page, "schemes").count("<svg"), 2)
        self.assertLess(page.index('id="answers"'), page.index('id="explore"'))
        self.assertLess(page.index('id="explore"'), page.index('id="set-up"'))
        self.assertRegex(page, '<a href="#set-up"><strong>41.8&nbsp;%</strong> less mean set-up time')
        self.assertNotIn("onvergence time", page.split('id="findings"')[1])
        self.assertNotIn('id="warnings"', page)
        self.assertEqual(sorted(re.findall('<figure id="(fig-.*?)"', page)),
                         sorted(name[:-4] for name in files if name.endswith(".svg")))
        self.assertIn("reduction of 41.8 %", self.finding(page, "set-up"))
        self.assertIn("has 3 points", self.finding(page, "front"))

    @unittest.skipUnless(shutil.which("gnuplot"), "needs gnuplot")
    def test_a_figure_of_no_question_still_appears(self) -> None:
        self.sdnscope("analyze", "abilene", "--out", "out")
        self.assertIn('id="fig-masters"', self.section(self.files("out")["index.html"].decode(), "results"))

    def test_the_imports_warnings_come_first(self) -> None:
        self.write("net.csv", ",A,<b>,C\nA,0,5,0\n<b>,5,0,2\nC,0,2,0\n")
        for command in ("study", "failures", "compare"):
            said = self.sdnscope(command, "net.csv").stderr
            page = self.page(command, "net.csv")
            warnings = re.findall("warning: (.*)", said)
            self.assertTrue(warnings, command)
            for warning in warnings:
                self.assertEqual(html.unescape(self.section(page, "warnings")).count(warning), 1)
            self.assertLess(page.index('id="warnings"'), page.index('id="conditions"'))
            self.assertNotIn("<b>", page.split('id="explore"')[0])

    def test_place_says_what_is_proven(self) -> None:
        # From B, the three latencies are 1, 0 and 2 ms.
        self.write("line.csv", "source,target,km\nA,<B>|b,200\n<B>|b,C,400\n")
        page = self.page("place", "line.csv", "-k", 1, "--control-bytes", 0)
        self.assertIn("for latency-mean is <B>|b, at 1.00 ms. It is proven", self.finding(page, "placement"))
        page = self.page("place", "os3e", "-k", 4, "--method", "greedy")
        self.assertIn("not proven", self.finding(page, "placement"))
        self.assertNotIn("It is proven", page)

    def test_place_says_what_restricts_its_best(self) -> None:
        self.write("line.csv", 'source,target,km\nA,"B, b",200\n"B, b",C,400\n')

        def said(*options: Union[str, int]) -> str:
            return self.finding(self.page("place", "line.csv", *options), "placement")

        self.assertRegex(said("-k", 3), r"\?\s+With k = 3, .* is A; B, b; C, at")
        for option in ("--candidates", "--require", "--exclude"):
            self.assertIn(option, said("-k", 1, option, "A"))
        self.assertRegex(said("--capacity", 2), "(?s)capacities count.*k = 2, the controllers can meet")
        self.assertIn("every switch within 1.50 ms, and fewer than 2", said("--max-latency", "1.5"))

    def test_traffic_multicast_and_domains_have_findings(self) -> None:
        self.write("fork.csv", "source,target,km,bandwidth_mbps\nA,B,200,100\nB,C,200,10\nB,D,200,100\n")
        self.write("flows.csv", "source,target,rate_mbps\nA,C,5\nA,D,20\n")
        said = self.finding(self.page("traffic", "fork.csv", "--flows", "flows.csv"), "loads")
        self.assertRegex(said, "(?s)2 of the 2 flows, and 25.0 Mbit/s.*between B and C, at 50.0 %")
        # The tree has three links, where two unicast routes have four.
        page = self.page("multicast", "fork.csv", "--from", "A", "--to", "C", "--to", "D")
        self.assertRegex(self.finding(page, "trees"), "The dijkstra tree .* saves 25.0 %")
        page = self.page("domains", "four-domains", "--from", "s11", "--to", "s33", "--flows", "gravity")
        self.assertIn("crosses D1, D4, D3, with a load metric of 0.410", self.finding(page, "domain-paths"))
        row = row_where(read_csv(self.folder / "out-domains" / "balance.csv"), strategy="least-load")
        self.assertIn(f"least-load, the peak utilisation is {float(row['peak_utilisation_pct']):.1f} %",
                      self.finding(page, "domain-balance"))

    def test_failures_on_a_triangle_with_a_tail(self) -> None:
        self.write("net.csv", "source,target,km\nA,B,100\nB,C,100\nC,A,100\nC,D,100\n")
        page = self.page("failures", "net.csv")
        self.assertRegex(self.finding(page, "recovery"), "Hop by hop, 10 of the .* and 6 do not")
        self.assertIn("that of C to D, which loses 50.0 %", self.finding(page, "outages"))

    def test_the_worst_outage_comes_first(self) -> None:
        page = self.page("failures", "os3e")
        rows = read_csv(self.folder / "out-failures" / "outages.csv")
        worst = sorted(rows, key=lambda row: (-float(row["lost_pct"]), -float(row["hop_by_hop_worst_ms"] or 0)))
        self.assertNotEqual(rows, worst)
        table = page.split('id="table-outages"')[1].split("</table>")[0]
        self.assertEqual(re.findall('<tr><td class="text">(.*?)<', table), [row["failed"] for row in worst])
        self.assertEqual([row["failed"] for row in read_csv(self.folder / "out-failures" / "fig-outage-loss.csv")],
                         ["Jacksonville to Miami", "Seattle to Vancouver"])
        slowest = sorted((float(row["hop_by_hop_worst_ms"] or 0) for row in rows), reverse=True)
        drawn = read_csv(self.folder / "out-failures" / "fig-outage-recovery.csv")
        self.assertEqual([float(row["hop_by_hop_worst_ms"]) for row in drawn], slowest[:12])

    def test_tables_speak_in_words(self) -> None:
        page = self.page("place", "abilene", "-k", 2, "--pareto", "--objective",
                         "latency-mean+2.5*site-cost,latency-worst+inter-controller-worst")
        for words in ("<summary>The best placements <", '<td class="text">yes<',
                      ">Mean latency + 2.5 × cost of the sites</button>",
                      ">Worst latency + worst latency between controllers (ms)</button>"):
            self.assertIn(words, page)
        page = self.page("compare", "abilene", "os3e")
        self.assertIn("<td>95&nbsp;%<", page)
        self.assertIn("<h1>Source routing on 2 networks", page)

    def test_contents_and_diagram_appear_only_where_they_help(self) -> None:
        for objective, has_diagram in (("latency-mean", False), ("hop-by-hop-mean,source-routed-mean", True)):
            page = self.page("place", "abilene", "-k", 2, "--objective", objective)
            self.assertEqual('id="schemes"' in page, has_diagram)
            self.assertNotIn("<nav", page)
        self.assertIn("<nav", self.page("sweep", "abilene"))

    def test_compare_and_simulate_quote_their_tables(self) -> None:
        page = self.page("compare", "abilene", "os3e")
        self.assertIn("by 39.5 % to 41.8 % in a single", self.finding(page, "across-networks"))
        self.assertIn("at the best site for the worst case", self.finding(page, "across-networks"))
        self.assertIn("more than os3e", self.finding(page, "each-network").lower())
        page = self.page("simulate", "abilene", "--duration", "20s", "--runs", 2, "--load", "1Mbps,2Mbps")
        row = row_where(read_csv(self.folder / "out-simulate" / "sweep.csv"), load_mbps="2")
        self.assertRegex(self.finding(page, "under-load"),
                         f"2 Mbit/s from each.*reduction of {float(row['reduction_pct']):.1f} %")

    def test_other_commands_show_their_tables(self) -> None:
        for words, name in ((("info", "abilene"), "results"), (("policies", "abilene"), "policies")):
            page = self.page(*words)
            self.assertIn("<td", self.section(page, name), words)
            self.assertIn(f"<pre>sdnscope {words[0]} abilene", page)

    def test_a_long_table_is_cut_and_an_empty_column_left_out(self) -> None:
        self.sdnscope("import", "abilene", "--db", "s.db")
        page = self.page("query", "--db", "s.db", "--sql", "with recursive n(i) as (select 1 union all "
                         "select i + 1 from n where i < 1200) select i as '<i>', null as blank from n")
        self.assertEqual(re.findall("<td>(.*)", page), [str(i) for i in range(1, 1001)])
        self.assertEqual(re.findall("<button>(.*)</button>", page), ["&#60;i&#62;"])
        self.assertIn("1200 rows; only the first 1000", page)

    def test_a_page_is_rebuilt_from_the_store(self) -> None:
        self.sdnscope("import", "abilene", "--name", "net", "--db", "s.db")
        for words in (("place", "net", "-k", "2", "--pareto"), ("failures", "net")):
            page = self.page(*words, "--db", "s.db")
            self.assertEqual(self.page("report", "last", "--db", "s.db"), page)
            shutil.rmtree(self.folder / "out-report")

    def test_no_page_is_lost_silently(self) -> None:
        def run(command: str, out: str = "out") -> str:
            return self.sdnscope(command, "abilene", "--out", out, "--no-figures").stderr

        self.assertIn("open index.html", run("sweep"))
        self.assertIn("was the page of sweep", run("study"))
        study = self.files("out")["index.html"]
        self.assertIn("open sweep.html", run("sweep"))
        self.assertEqual(self.files("out")["index.html"], study)
        self.assertIn(b"sdnscope sweep", self.files("out")["sweep.html"])
        (self.folder / "site").mkdir()
        self.write("site/index.html", "mine")
        self.assertIn("open state.html", run("state", "site"))
        self.assertEqual(self.files("site")["index.html"], b"mine")


if __name__ == "__main__":
    main()
