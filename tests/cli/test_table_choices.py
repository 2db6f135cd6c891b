"""The options that say which table, cells, column and unit of a file are meant."""

import zipfile
from typing import Dict, List

from harness import Case, main
from test_workbooks import cell_xml, relationships

Values = Dict[str, float]

NET = "source,target,km\nAyr,Bude,12\nAyr,Cork,30\nBude,Cork,25\n"
KM: Values = {"Ayr-Bude": 12, "Ayr-Cork": 30, "Bude-Cork": 25}
MS: Values = {"Ayr-Bude": 4, "Ayr-Cork": 9, "Bude-Cork": 7}
BESIDE = ("Distance (km),,,,,Latency (ms)\n,Ayr,Bude,Cork,,,Ayr,Bude,Cork\n"
          "Ayr,0,12,30,,Ayr,0,4,9\nBude,12,0,25,,Bude,4,0,7\nCork,30,25,0,,Cork,9,7,0\n")
# The list is at B3:D6, with other cells on either side.
FRAMED = ("Survey,,,,\n,,,,\nx,from,to,km,9\ny,Ayr,Bude,12,8\nz,Ayr,Cork,30,7\n"
          "w,Bude,Cork,25,6\nv,Cork,Deal,5,5\n")
MORNING = "source,target,rate_mbps\nAyr,Bude,2\nBude,Cork,3\n"
EVENING = "source,target,rate_mbps\nAyr,Bude,20\nCork,Ayr,70\n"
EARLY: Values = {"Ayr>Bude": 2, "Bude>Cork": 3}
LATE: Values = {"Ayr>Bude": 20, "Cork>Ayr": 70}
SUMMED: Values = {"Ayr>Bude": 22, "Bude>Cork": 3, "Cork>Ayr": 70}
LIGHT = "name,weight\nAyr,1\nBude,2\nCork,3\n"
HEAVY = "name,weight\nAyr,40\nBude,50\nCork,70\n"


class Tables(Case):
    """Each reader requires a warning that holds `warns`, or none if that is empty."""

    def setUp(self) -> None:
        super().setUp()
        self.write("net.csv", NET)

    def cells(self, words: List[str], table: str, columns: str, warns: str) -> List[List[str]]:
        done = self.sdnscope(*words, "--table", table, "--columns", columns, "--format", "csv")
        warnings = "\n".join(line for line in done.stderr.splitlines() if "warning:" in line)
        self.assertIn(warns, warnings, done.stderr)
        self.assertEqual(bool(warnings), bool(warns), done.stderr)
        return [line.split(",") for line in done.stdout.splitlines()[1:]]

    def links(self, text: str, *options: str, column: str = "length_km", warns: str = "") -> Values:
        self.write("links.csv", text)
        words = ["info", "links.csv", *options]
        rows = self.cells(words, "links", f"source,target,{column}", warns)
        return {"-".join(sorted((a, b))): float(value) for a, b, value in rows}

    def delays(self, text: str, *options: str, warns: str = "") -> Values:
        return self.links(text, *options, column="delay_ms", warns=warns)

    def rates(self, *words: str, warns: str = "") -> Values:
        rows = self.cells(["traffic", *words], "flows", "source,destination,rate_mbps", warns)
        return {f"{a}>{b}": float(rate) for a, b, rate in rows}

    def flows(self, text: str, *options: str, warns: str = "") -> Values:
        self.write("flows.csv", text)
        # Links this wide draw no warning of overload.
        return self.rates("net.csv", "--rate", "100Gbps", "--flows", "flows.csv", *options,
                          warns=warns)

    def nodes(self, column: str, *words: str, warns: str = "") -> Values:
        rows = self.cells(["info", *words], "nodes", f"name,{column}", warns)
        return {name: float(value) for name, value in rows}

    def refuses_flows(self, fragment: str, text: str, *options: str, status: int = 1) -> None:
        self.refuses(fragment, "traffic", "net.csv", "--flows", self.write("flows.csv", text),
                     *options, status=status)


class Network(Tables):
    def test_several_tables_are_refused_with_a_list(self) -> None:
        self.refuses("1 at A2:D5 ('Distance (km)'), 2 at F2:I5 ('Latency (ms)'); choose one by "
                     "its number with --block", "info", self.write("both.csv", BESIDE))

    def test_block_picks_a_table_with_its_own_unit(self) -> None:
        self.assertEqual(self.links(BESIDE, "--block", "1"), KM)
        self.assertEqual(self.delays(BESIDE, "--block", "2"), MS)

    def test_block_picks_one_of_stacked_lists(self) -> None:
        text = NET + "\nsource,target,km\nAyr,Bude,13\nBude,Deal,6\n"
        self.assertEqual(self.links(text, "--block", "1"), KM)
        self.assertEqual(self.links(text, "--block", "2"), {"Ayr-Bude": 13, "Bude-Deal": 6})

    def test_a_block_that_is_not_there(self) -> None:
        self.write("both.csv", BESIDE)
        self.refuses("no table 3", "info", "both.csv", "--block", "3")
        for block in ("0", "-1", "two"):
            self.refuses("--block", "info", "both.csv", "--block", block, status=2)

    def test_range_reads_only_its_cells(self) -> None:
        for cells in ("B3:D6", "$B$3:$D$6", "b3:d6"):
            self.assertEqual(self.links(FRAMED, "--range", cells), KM, cells)

    def test_an_open_range_runs_to_the_last_row(self) -> None:
        self.assertEqual(self.links(FRAMED, "--range", "B3:D"), {**KM, "Cork-Deal": 5})

    def test_a_range_takes_the_unit_of_the_title_above_it(self) -> None:
        self.assertEqual(self.links(BESIDE, "--range", "A2:D5"), KM)
        self.assertEqual(self.delays(BESIDE, "--range", "F2:I5"), MS)

    def test_bad_ranges(self) -> None:
        self.write("framed.csv", FRAMED)
        for cells in ("B3", "3B:6D", "D6:B3", "B3:D6:E7", "B3-D6", ":", "B0:D6"):
            with self.subTest(cells):
                self.refuses("range", "info", "framed.csv", "--range", cells, status=2)
        self.refuses("K20:M30 are empty", "info", "framed.csv", "--range", "K20:M30")

    def test_literal_keeps_a_total(self) -> None:
        text = NET + "Total,all,67\n"
        self.assertEqual(self.links(text, warns="--literal keeps it"), KM)
        rows = self.rows("info", "links.csv", "--literal", table="links")
        self.assertEqual(sorted(float(row["length_km"]) for row in rows), [12, 25, 30, 67])

    def test_literal_keeps_a_margin(self) -> None:
        text = ("km,Ayr,Bude,Cork,Total\nAyr,0,12,30,42\nBude,12,0,25,37\nCork,30,25,0,55\n"
                "Total,42,37,55,\n")
        self.assertEqual(self.links(text, "--literal"),
                         {**KM, "Ayr-Total": 42, "Bude-Total": 37, "Cork-Total": 55})

    def test_parallel_median_takes_rows_as_samples(self) -> None:
        text = "source,target,delay_ms\nAyr,Bude,3\nAyr,Bude,50\nBude,Ayr,4\nAyr,Cork,8\n" \
               "Ayr,Cork,10\nBude,Cork,7\n"
        self.assertEqual(self.delays(text, "--parallel", "median"), MS)


class Sheets(Tables):
    def setUp(self) -> None:
        super().setUp()
        sheets = {"Links": NET, "Light": LIGHT, "Heavy": HEAVY, "Morning": MORNING,
                  "Evening": EVENING}
        listed = "".join(f'<sheet name="{name}" r:id="r{i}"/>' for i, name in enumerate(sheets))
        with zipfile.ZipFile(self.folder / "book.xlsx", "w") as book:
            book.writestr("xl/workbook.xml",
                          f'<workbook xmlns:r="r"><sheets>{listed}</sheets></workbook>')
            book.writestr("xl/_rels/workbook.xml.rels",
                          relationships([("worksheet", f"{name}.xml") for name in sheets]))
            for name, text in sheets.items():
                rows = "".join(f"<row>{''.join(map(cell_xml, line.split(',')))}</row>"
                               for line in text.splitlines())
                book.writestr(f"xl/{name}.xml",
                              f"<worksheet xmlns:x='x'><sheetData>{rows}</sheetData></worksheet>")

    def test_nodes_sheet_of_another_workbook(self) -> None:
        words = ("net.csv", "--nodes", "book.xlsx", "--nodes-sheet")
        self.assertEqual(self.nodes("weight", *words, "Light"), {"Ayr": 1, "Bude": 2, "Cork": 3})
        self.assertEqual(self.nodes("weight", *words, "Heavy"), {"Ayr": 40, "Bude": 50, "Cork": 70})

    def test_nodes_sheet_of_the_networks_own_workbook(self) -> None:
        words = ("book.xlsx", "--sheet", "Links", "--nodes-sheet", "Heavy")
        self.assertEqual(self.nodes("weight", *words), {"Ayr": 40, "Bude": 50, "Cork": 70})

    def test_flows_sheet_by_name_or_position(self) -> None:
        for sheet, rates in (("Morning", EARLY), ("Evening", LATE), ("4", EARLY), ("5", LATE)):
            self.assertEqual(self.rates("net.csv", "--flows", "book.xlsx", "--flows-sheet", sheet),
                             rates)

    def test_a_missing_sheet_is_refused_with_those_there_are(self) -> None:
        self.refuses("Evening", "traffic", "net.csv", "--flows", "book.xlsx",
                     "--flows-sheet", "Noon")
        self.refuses("Heavy", "info", "net.csv", "--nodes", "book.xlsx", "--nodes-sheet", "Sites")


class Nodes(Tables):
    def test_nodes_block(self) -> None:
        self.write("sites.csv", f"{LIGHT}\n{HEAVY}")
        words = ("net.csv", "--nodes", "sites.csv", "--nodes-block")
        self.refuses("--nodes-block", "info", *words[:-1])
        self.assertEqual(self.nodes("weight", *words, "1"), {"Ayr": 1, "Bude": 2, "Cork": 3})
        self.assertEqual(self.nodes("weight", *words, "2"), {"Ayr": 40, "Bude": 50, "Cork": 70})


class Flows(Tables):
    def test_flows_block_picks_a_table(self) -> None:
        text = f"Morning\n{MORNING}\nEvening\n{EVENING}"
        self.refuses_flows("1 at A2:C4 ('Morning'), 2 at A7:C9 ('Evening'); choose one by its "
                           "number with --flows-block", text)
        self.assertEqual(self.flows(text, "--flows-block", "1"), EARLY)
        self.assertEqual(self.flows(text, "--flows-block", "2"), LATE)
        self.refuses_flows("no table 3", text, "--flows-block", "3")

    def test_flows_block_picks_a_time_stamp(self) -> None:
        text = ("time,source,target,rate_mbps\n2024-05-01 18:00,Ayr,Bude,20\n"
                "2024-05-01 06:00,Ayr,Bude,2\n2024-05-01 06:00,Bude,Cork,3\n"
                "2024-05-01 18:00,Cork,Ayr,70\n")
        self.assertEqual(self.flows(text, "--flows-block", "1"), EARLY)
        self.assertEqual(self.flows(text, "--flows-block", "2"), LATE)
        self.assertEqual(self.flows(text, warns="--flows-block"), SUMMED)
        self.refuses_flows("only 2", text, "--flows-block", "3")

    def test_flows_block_picks_a_line_that_holds_a_matrix(self) -> None:
        self.write("net.csv", "source,target,km\n1,2,12\n1,3,30\n2,3,25\n")
        for early, late in (("", ""), ("2024-05-01T06:00,", "2024-05-01T18:00,")):
            text = f"{early}0,2,0,0,0,3,0,0,0\n{late}0,20,0,0,0,0,70,0,0\n"
            self.assertEqual(self.flows(text, "--flows-block", "1"), {"1>2": 2, "2>3": 3})
            self.assertEqual(self.flows(text, "--flows-block", "2"), {"1>2": 20, "3>1": 70})
            self.refuses_flows("--flows-block", text)

    def test_lists_that_run_together_are_added_up_with_a_warning(self) -> None:
        self.assertEqual(self.flows(MORNING + EVENING, warns="--flows-block"), SUMMED)

    def test_flows_column(self) -> None:
        text = "source,target,mean_mbps,peak_gbps\nAyr,Bude,2,0.5\nBude,Cork,3,0.25\n"
        self.refuses_flows("--flows-column", text)
        self.assertEqual(self.flows(text, "--flows-column", "mean_mbps"), EARLY)
        self.assertEqual(self.flows(text, "--flows-column", "peak_gbps"),
                         {"Ayr>Bude": 500, "Bude>Cork": 250})
        self.refuses_flows("busiest", text, "--flows-column", "busiest")

    def test_flows_unit(self) -> None:
        text = "source,target,rate\nAyr,Bude,9\n"
        for unit, mbps in (("kbps", 0.009), ("Gbps", 9000), ("MB/s", 72), ("GB/h", 20)):
            self.assertEqual(self.flows(text, "--flows-unit", unit), {"Ayr>Bude": mbps}, unit)
        self.refuses_flows("--flows-unit", text, "--flows-unit", "km", status=2)

    def test_flows_unit_overrules_a_heading_but_not_a_cell(self) -> None:
        self.assertEqual(self.flows(MORNING, "--flows-unit", "Gbps", warns="--flows-unit"),
                         {"Ayr>Bude": 2000, "Bude>Cork": 3000})
        text = "source,target,rate\nAyr,Bude,2 Mbps\nBude,Cork,3000\n"
        self.assertEqual(self.flows(text, "--flows-unit", "kbps"), EARLY)

    def test_flows_rows(self) -> None:
        text = "Mbps,Ayr,Bude,Cork\nAyr,0,2,0\nBude,0,0,3\nCork,7,0,0\n"
        self.assertEqual(self.flows(text, "--flows-rows", "sources"), {**EARLY, "Cork>Ayr": 7})
        self.assertEqual(self.flows(text, "--flows-rows", "targets"),
                         {"Bude>Ayr": 2, "Cork>Bude": 3, "Ayr>Cork": 7})
        self.refuses_flows("sources", text, "--flows-rows", "columns", status=2)


if __name__ == "__main__":
    main()
