"""Edge lists and printed tables as people, spreadsheets, pandas, NumPy and R write them."""

import csv
import io
import random
import statistics
from typing import Dict, List, Tuple

from harness import Case, main

Links = Dict[str, float]

ROWS = "Ayr,Bude,12\nAyr,Cork,30\nAyr,Deal,7\nBude,Cork,25\n"
LINKS: Links = {"Ayr-Bude": 12, "Ayr-Cork": 30, "Ayr-Deal": 7, "Bude-Cork": 25}
HEADED = "from,to,km\n" + ROWS
TRIANGLE: Links = {"1-2": 5, "1-3": 9, "2-3": 7}


def numbered(rows: str, prefix: str = "", start: int = 0) -> str:
    return "".join(f"{prefix}{i},{row}\n" for i, row in enumerate(rows.splitlines(), start))


def melted(gap: str, diagonal: bool = True) -> str:
    names = ["Ayr", "Bude", "Cork", "Deal"]
    return "".join(f"{a},{b},{LINKS.get('-'.join(sorted((a, b))), gap)}\n"
                   for b in names for a in names if diagonal or a != b)


class EdgeLists(Case):
    def read(self, text: str, *options: str) -> Tuple[Links, str]:
        self.write("net.txt", text)
        done = self.sdnscope("info", "net.txt", *options, "--table", "links", "--format", "csv")
        return {"-".join(sorted((row["source"], row["target"]))):
                float(row["length_km"] or row["delay_ms"] or -1)
                for row in csv.DictReader(io.StringIO(done.stdout))}, done.stderr

    def reads(self, text: str, links: Links, *options: str, says: str = "", warns: bool = False) -> None:
        with self.subTest(text):
            found, said = self.read(text, *options)
            self.assertEqual(found, links)
            self.assertIn(says, said)
            self.assertEqual("warning" in said, warns, said)

    def refused(self, text: str, fragment: str) -> None:
        with self.subTest(text):
            self.refuses(fragment, "info", self.write("net.txt", text))

    def test_totals_are_skipped(self) -> None:
        for total in ["Summe,4 Strecken,74", "ИТОГО,,74", ",合计,74", ",,74", "Alls,,74",
                      "Total,4 links,74\nMean,4 links,18.5\nMax,,30"]:
            self.reads(HEADED + total + "\n", LINKS, says="line 6")
        self.reads("from,to,km\nAyr,Bude,12\nAyr,Cork,30\nAyr,Deal,7\nAyr,Subtotal,49\n"
                   "Bude,Cork,25\nBude,Subtotal,25\nGrand total,,74\n", LINKS)
        self.reads("from,to,km\nTotal,4 links,74\n" + ROWS, LINKS, says="line 2")
        self.reads("u,v,km\n1,2,5\n1,3,9\n2,3,7\nSum,3,21\nŚrednia,3,7\n", TRIANGLE)

    def test_a_link_that_adds_up_by_chance_is_kept(self) -> None:
        # Only Gurk, itself new, joins Fife to the rest.
        joining = ["Ayr,Gurk,2", "Gurk,Ayr,2"]
        for tail in [f"{row}\nGurk,Fife,3\n" for row in joining] + [f"Gurk,Fife,3\n{row}\n" for row in joining]:
            path = self.write("chance.csv", HEADED + "Elgin,Fife,74\n" + tail)
            self.assertEqual(self.rows("info", path)[0]["links"], str(len(LINKS) + 3), tail)

    def test_doubtful_totals_draw_a_warning(self) -> None:
        self.reads(HEADED + "Samtals,fjórir,74\n", LINKS, says="total", warns=True)
        self.reads(HEADED + "Total,4 links,99\n", LINKS, says="line 6", warns=True)
        self.reads(HEADED + "Cork,Total,9\n", {**LINKS, "Cork-Total": 9}, says="as a node", warns=True)
        self.reads(HEADED + "Samtals,,\nfjórir,,\nSamtals,fjórir,74\n", {**LINKS, "Samtals-fjórir": 74}, warns=True)

    def test_links_that_resemble_totals_are_kept(self) -> None:
        for name, length in [("Eye", 74), ("Media", 18.5), ("Max", 30)]:
            found, _ = self.read(f"{HEADED}Cork,{name},{length}\n")
            self.assertEqual(found, {**LINKS, f"Cork-{name}": length})

    def test_a_link_that_adds_up_is_kept_if_its_target_is_linked_below(self) -> None:
        for later in ("Fife,Cork,3", "Cork,Fife,3"):
            found, _ = self.read(f"{HEADED}Eye,Fife,74\n{later}\n")
            self.assertEqual(found, {**LINKS, "Eye-Fife": 74, "Cork-Fife": 3})

    def test_dittos(self) -> None:
        for mark in ['"', '""""', "〃", "idem", "-//-", ""]:
            self.reads(f"from,to,km\nAyr,Bude,12\n{mark},Cork,30\n{mark},Deal,7\nBude,Cork,25\n",
                       LINKS, says="above")
        self.reads("from,to,km\nA,C,4\nB,〃,〃\n", {"A-C": 4, "B-C": 4})
        self.reads("from,to,km\nA,B,4\n,C,5\n", {"A-B": 4, "A-C": 5}, says="line 3", warns=True)
        self.refused("from,to,km\nA,B,4\nA,C,5\n,D,6\n", "line 4, column 1")
        self.refused("from,to,km\n〃,B,4\nA,C,5\n", "no row above")

    def test_an_export_may_name_a_node_idem(self) -> None:
        self.reads("source,target,length_km\nA,B,4\nidem,B,5\n", {"A-B": 4, "B-idem": 5}, says="idem", warns=True)

    def test_headings_draw_a_warning(self) -> None:
        self.reads("from,to,km\nBackbone,,\n" + ROWS, LINKS, says="headings", warns=True)
        self.assertNotIn("headings", self.read(HEADED + "Eye,,\n")[1])
        self.assertNotIn("headings", self.read("from,to,km\nAyr,,\nEye,,\n" + ROWS)[1])

    def test_a_column_of_lengths_names_no_targets(self) -> None:
        self.refused("source,Kyiv\nBern,3\n", "one name and a number")
        self.refused("km,Kyiv\nBern,3\nGraz,4.5\n", "net.txt")

    def test_numpy_scalars(self) -> None:
        rows = [", ".join(f"np.float64({n}.0)" for n in row) for row in [(0, 5, 9), (5, 0, 7), (9, 7, 0)]]
        self.reads("[[" + "], [".join(rows) + "]]\n", TRIANGLE, "--unit", "km")

    def test_statistics_round_a_matrix(self) -> None:
        rows = {"Ayr": [0, 12, 30, 7], "Bude": [12, 0, 25, 41], "Cork": [30, 25, 0, 18], "Deal": [7, 41, 18, 0]}

        def framed(margin: List[float]) -> str:
            lines: List[List[object]] = [["km", *rows, "Keski"]]
            for (name, row), statistic in zip(rows.items(), margin):
                lines.append([name, *row, statistic])
            lines.append(["Keski", *margin, ""])
            return "".join(",".join(map(str, line)) + "\n" for line in lines)

        for zeros in (True, False):
            medians = [statistics.median(n for n in row if n or zeros) for row in rows.values()]
            self.reads(framed(medians), {**LINKS, "Bude-Deal": 41, "Cork-Deal": 18}, says="skipped")
        self.assertIn("no 0 on the diagonal", self.read(framed([statistics.stdev(row) for row in rows.values()]))[1])

    def test_repeated_header(self) -> None:
        self.reads(HEADED.replace("Ayr,Deal", "from,to,km\nAyr,Deal"), LINKS, says="repeat")
        self.reads("from,to\nA,B\nfrom,to\nB,C\n", {"A-B": -1, "B-C": -1})

    def test_indexes(self) -> None:
        self.reads(",from,to,km\n" + numbered(ROWS), LINKS, says="column 1 (no name)")
        self.reads(",Unnamed: 0,p,q,km\n" + numbered(numbered(ROWS)), LINKS)
        self.reads("Strecke,Ort A,Ort B,km\n" + numbered(ROWS, "S", 1), LINKS, says="Strecke")
        self.reads("from,to,km\n" + numbered(ROWS, start=1), LINKS)
        self.reads(("from,to,km\n" + numbered(ROWS, start=1)).replace(",", " "), LINKS)
        self.reads(numbered(ROWS), LINKS, "--unit", "km", says="numbers the rows")
        self.reads("from to km\n1 1 2 5\n2 1 3 9\n3 2 3 7\n", TRIANGLE, says="row numbers", warns=True)
        self.refused("from,to,km\n1,2,7,5\n2,3,8,5\n3,1,2,5\n", "4 cells")

    def test_remarks_beside_links(self) -> None:
        self.reads(HEADED.replace("30", "30,leased"), LINKS, says="'leased' (line 3, column 4)")
        self.refused(HEADED.replace("30", "30,miles"), "4 cells")

    def test_melted_matrices(self) -> None:
        for header in ["index,variable,value\n", "Var1,Var2,Freq\n", "level_0,level_1,0\n"]:
            for gap in ["", "NA"]:
                self.reads(header + melted(gap), LINKS, "--unit", "km", says="melted")
        zeros: Links = {**LINKS, "Bude-Deal": 0, "Cork-Deal": 0}
        self.reads("from,to,km\n" + melted("0"), LINKS, says="--no-link", warns=True)
        self.reads("from,to,km\n" + melted("0"), LINKS, "--no-link", "0")
        self.reads("from,to,km\n" + melted("0"), zeros, "--no-link", "NA")
        self.reads("from,to,km\n" + melted("0", False), zeros, says="--no-link 0", warns=True)

    def test_node_named_na(self) -> None:
        rows, links = "SA,AF,4\nSA,NA,6\nAF,NA,9\n", {"AF-SA": 4.0, "NA-SA": 6, "AF-NA": 9}
        self.reads("von,nach,km\n" + rows, links)
        self.reads("here,there,km\n" + rows, links)
        self.reads(rows, links, "--unit", "km")

    def test_logs_give_medians(self) -> None:
        draw = random.Random(3)
        samples = {pair: [draw.randint(10, 99) for _ in range(draw.randint(4, 9))] for pair in TRIANGLE}
        rows = [f"{pair.replace('-', ',')},{ms}" for pair in samples for ms in samples[pair]]
        draw.shuffle(rows)
        medians = {pair: float(statistics.median(samples[pair])) for pair in samples}
        self.reads("src,dst,latency_ms\n" + "\n".join(rows), medians, says="median")
        log = "src,dst,when,delay\nA,B,08:00,10\nA,B,08:05,NA\nA,B,08:10,20\nB,A,08:15,40\n"
        self.reads(log, {"A-B": 20})
        self.reads(log, {"A-B": 15}, "--asymmetric", "min")
        self.reads("src,dst,delay\nA,B,10\nA,B,20\n", {"A-B": 10}, says="parallel", warns=True)

    def test_several_candidate_columns(self) -> None:
        log = "src,dst,date,min,avg,max\nA,B,May,1,4,9\nA,B,June,2,6,9\n"
        self.reads(log, {"A-B": -1}, says="--length-column", warns=True)
        self.reads(log, {"A-B": 5}, "--length-column", "avg", says="delays are in ms")

    def test_header_of_another_quantity(self) -> None:
        for header in ["p,q,Preis (€)", "from,to,value (Gbps)", "p,q,hops"]:
            self.reads(f"{header}\n{ROWS}", LINKS, "--unit", "km", says="neither a length", warns=True)

    def test_other_languages(self) -> None:
        for header in ["Länge (km),Von,Nach", "Distancia en km,De,A", "Расстояние (км),Откуда,Куда",
                       "距离（公里）,起点,终点", "Gecikme (ms),Kaynak,Hedef"]:
            self.reads(f"{header}\n5,1,2\n9,1,3\n7,2,3\n", TRIANGLE)

    def test_comma_in_a_name_is_not_rocketfuel(self) -> None:
        _, said = self.read("Lyon,FR Metz,FR 5\nMetz,FR Gent,BE 7\n")
        self.assertIn("miles", said)

    def test_markdown(self) -> None:
        self.reads("# Links\n\n| # | From | To | km |\n|-|:-|-|-:|\n| 1 | **A** | `B\\|C` | 5 |\n"
                   "| 2 | [A](a.md) | _D_ | *7* |\n", {"A-B|C": 5, "A-D": 7})
        self.reads("km | A | B\n--- | --- | ---\n**A** | 0 | 5\n**B** | 5 | 0\n", {"A-B": 5})

    def test_fenced_list(self) -> None:
        self.reads(f"```csv\n{HEADED}```\n", LINKS)

    def test_twin_columns(self) -> None:
        self.reads("from,to,km,km\nA,B,4,\nB,C,5,5\n", {"A-B": 4, "B-C": 5}, says="not used: km")
        self.refused("from,to,km,km\nA,B,4,\nB,C,5,6\n", "--length-column")

    def test_printed_matrices(self) -> None:
        for text in ["array([[0, 5, 9],\n       [5, 0, 7],\n       [9, 7, 0]], dtype=int32)",
                     "[[0. 5.\n  9.]\n [5. 0.\n  7.]\n [9. 7.\n  0.]]\n",
                     "D = numpy.matrix([[nan, 5.e+00, 9.], [5., nan, 7.], [9., 7., nan]],\n dtype=float32)",
                     "     [,1] [,2] [,3]\n[1,]    0    5    9\n[2,]    5    0    7\n[3,]    9    7    0\n"]:
            self.reads(text, TRIANGLE, "--unit", "km")
        for text in ["array([[0, 5, ..., 9],\n [5, 0, ..., 7]])", "[[0 5 ... 9]\n [5 0 ... 7]]",
                     "[[0 1 5]\n ...\n [8 9 7]]"]:
            self.refused(text, "savetxt")

    def test_last_letter_survives_decoding(self) -> None:
        self.reads("km,from,to\n4,Hue,Dalat", {"Dalat-Hue": 4}, "--encoding", "windows-1258")

    def test_notes_on_side_files_are_shown(self) -> None:
        self.write("m.csv", "km,Ås,B\nÅs,0,5\nB,5,0\n")
        self.write("m.link-columns.csv", "source,target,bandwidth_mbps,owner\nÅs,B,10,us\n")
        self.assertIn("columns not used: owner", self.sdnscope("info", "m.csv").stderr)
        (self.folder / "flows.csv").write_bytes("source,target,rate_mbps\nÅs,B,1\n".encode("cp1252"))
        done = self.sdnscope("simulate", "m.csv", "--controller", "B", "--flows", "flows.csv")
        self.assertIn("in the flows' file, the text is not UTF-8", done.stderr + done.stdout)

    def test_random_lists_with_random_margins(self) -> None:
        draw = random.Random(12)
        names = ["Ayr", "Bude", "Cork", "Deal", "NA", "Ørje", "São Tomé", "東京"]
        for _ in range(40):
            sites = draw.sample(names, draw.randint(4, len(names)))
            links = sorted((sites[draw.randrange(i)], sites[i], draw.randint(1, 900))
                           for i in range(1, len(sites)))
            ditto = draw.choice([None, "〃", ""])
            table: List[List[object]] = [[*draw.choice([("from", "to"), ("Fra", "Til"), ("p", "q")]), "km"]]
            for i, (a, b, km) in enumerate(links):
                table.append([ditto if ditto is not None and i and links[i - 1][0] == a else a, b, km])
            if draw.random() < 0.5:
                table.append([draw.choice(["Total", "Razem", "Alls"]), draw.choice(["", "all"]),
                              sum(km for _, _, km in links)])
            if draw.random() < 0.5:
                table = [[i - 1 if i else "", *row] for i, row in enumerate(table)]
            if draw.random() < 0.5:
                table.insert(3, table[0])
            separator = draw.choice(",;\t")
            text = "".join(separator.join(map(str, row)) + "\n" for row in table)
            with self.subTest(text):
                self.assertEqual(self.read(text)[0], {"-".join(sorted((a, b))): km for a, b, km in links})


if __name__ == "__main__":
    main()
