"""Encodings, workbooks, exports, and the field's own collections."""

import json
import re
import zipfile
from pathlib import Path
from typing import Any, Dict, List, Tuple

from harness import SHARED, Case, main, matching, needs_shared

MATRIX = "km,Malmö,Århus,Oslo\nMalmö,,185.3,0\nÅrhus,185.3,,418\nOslo,0,418,\n"
AWKWARD = ["=1+1", "'=x", "-2", "+a", "@b", "#c", "%d", "<b>", 'say "x"', "a,b;c", "a|b", "NA",
           "12", "source", "Malmö", "`$(x)`"]
TOPOLOGIES = SHARED / "topologies"


def counts_in(path: Path) -> Tuple[int, int]:
    """Nodes and distinct links, by patterns that share nothing with the readers."""
    text = path.read_text(encoding="latin-1")
    if path.suffix == ".json":
        data = json.loads(text)
        nodes, pairs = data["nodes"], [(edge["source"], edge["target"]) for edge in data["edges"]]
    else:
        node, link = {
            ".gml": (r"node \[", r"source (\d+)\s+target (\d+)"),
            ".graphml": (r"<node ", r'<edge source="(\d+)" target="(\d+)"'),
            ".xml": (r"<node ", r"<link .*\s*<source>(.*)</source>\s*<target>(.*)</target>"),
            ".txt": (r"(?m)^ +\S+ \( \S+ \S+ \)$", r"(?m)^ +\S+ \( (\S+) (\S+) \).*\)$"),
        }[path.suffix]
        nodes, pairs = re.findall(node, text), re.findall(link, text)
    return len(nodes), len({frozenset(pair) for pair in pairs if pair[0] != pair[1]})


class Files(Case):
    def workbook(self, sheets: Dict[str, List[str]], strings: List[str]) -> str:
        with zipfile.ZipFile(self.folder / "book.xlsx", "w", zipfile.ZIP_DEFLATED) as book:
            book.writestr("xl/workbook.xml", "<workbook xmlns:r='r'><sheets>%s</sheets></workbook>"
                          % "".join(f"<sheet name='{name}' r:id='{name}'/>" for name in sheets))
            book.writestr("xl/_rels/workbook.xml.rels", "<Relationships>%s</Relationships>" % "".join(
                f"<Relationship Id='{name}' Target='worksheets/{name}.xml'/>" for name in sheets))
            book.writestr("xl/styles.xml", "<styleSheet><cellXfs><xf numFmtId='0'/>"
                          "<xf numFmtId='16'/></cellXfs></styleSheet>")
            book.writestr("xl/sharedStrings.xml",
                          "<sst>%s</sst>" % "".join(f"<si>{text}</si>" for text in strings))
            for name, rows in sheets.items():
                book.writestr(f"xl/worksheets/{name}.xml", "<worksheet><sheetData>%s</sheetData>"
                              "</worksheet>" % "".join(f"<row>{row}</row>" for row in rows))
        return "book.xlsx"

    def test_encodings(self) -> None:
        clean = self.rows("info", self.write("clean.csv", MATRIX), table="links")
        self.assertEqual(len(clean), 2)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"):
            (self.folder / "saved.dat").write_bytes(MATRIX.replace("\n", "\r\n").encode(encoding))
            self.assertEqual(self.rows("info", "saved.dat", table="links"), clean, encoding)

    def test_workbooks(self) -> None:
        def sheet(cell: str) -> List[str]:
            return ["<c r='B1' t='s'><v>0</v></c><c r='C1' t='s'><v>1</v></c>",
                    f"<c r='A2' t='inlineStr'><is><t>Oslo</t></is></c><c r='C2'{cell}</c>",
                    "<c r='A3' t='s'><v>1</v></c>"]

        book = self.workbook(
            {"first": sheet("><f>1+1</f><v>2.2999999999999998</v>"), "date": sheet(" s='1'><v>45000</v>"),
             "formula": sheet("><f>1+1</f>"), "text": sheet(" t='str'><v>1,204 km</v>")},
            ["<t>Oslo</t>", "<r><t>Ber</t></r><r><t>gen</t></r><rPh><t>x</t></rPh>"])
        (link,) = self.rows("info", book, "--unit", "km", table="links")
        self.assertEqual((link["source"], link["length_km"]), ("Bergen", "2.3"))
        self.assertEqual(self.rows("info", book, "--sheet", 4, table="links")[0]["length_km"], "1204")
        self.refuses("cell C2 (Oslo to Bergen): '(a date", "info", book, "--sheet", "DATE")
        self.refuses("without its value", "info", book, "--sheet", "formula")
        self.refuses("first, date, formula, text", "info", book, "--sheet", "other")
        self.refuses("would unpack to", "info", self.workbook({"bomb": [" " * 60_000_000]}, []))

    def test_exports_import_to_the_same_network(self) -> None:
        nodes: List[Dict[str, object]] = [
            {"id": name, "lat": 0.1 * i, "lon": 170.3 + i / 3, "domain": "=D", "weight": i}
            for i, name in enumerate(AWKWARD[:-2])]
        nodes += [{"id": AWKWARD[-2]}, {"id": AWKWARD[-1]}, {"id": "alone"}, {"id": "x"}, {"id": "y"}]
        kinds: List[Dict[str, Any]] = [
            {}, {"dist": 0}, {"length_mi": 0.123456, "bandwidth": 2.5}, {"delay_ms": 1.5},
            {"dist": 7, "delay_ms": 3, "cost": 2, "source_port": 1, "target_port": 4, "load": 1}]
        links = [{"source": a, "target": b, **kinds[i % len(kinds)]}
                 for i, (a, b) in enumerate([*zip(AWKWARD, AWKWARD[1:]), ("x", "y")])]
        self.write("net.json", json.dumps({"nodes": nodes, "links": links + links[2:3]}))
        self.sdnscope("import", "net.json")
        for name in ("a.csv", "b.matrix.csv", "c.graphml", "d.json"):
            self.sdnscope("export", "net", "--to", name)
            self.assertIn("same content", self.sdnscope("import", name, "--name", "net").stderr)
        for name, content in self.files().items():
            if name.endswith(".csv"):
                self.assertNotRegex(content.decode(), r'(?m)(^|,)"?[=+@]', name)

    def test_an_export_leaves_no_stale_file_beside_it(self) -> None:
        self.sdnscope("export", "abilene", "--to", "out.csv", "--as", "matrix")
        self.sdnscope("import", self.write("net.csv", "source,target,km\nDenver,Houston,1\n"))
        self.sdnscope("export", "net", "--to", "out.csv", "--as", "matrix")
        self.assertIn("same content", self.sdnscope("import", "out.csv", "--name", "net").stderr)

    def test_unknown_lengths_stop_only_timed_analyses(self) -> None:
        self.write("net.csv", "source,target\nA,B\nB,C\n")
        self.assertEqual(self.rows("state", "net.csv")[0]["mean_hops"], "1.5")
        self.refuses("--default-length", "analyze", "net.csv")
        rows = self.rows("sweep", "net.csv", "--default-length", "200km", "--control-bytes", 0)
        self.assertEqual(rows[0]["latency_worst_ms"], "1")

    @needs_shared
    def test_collections_import_with_the_right_counts(self) -> None:
        paths = [path for path in TOPOLOGIES.glob("*/*") if path.parent.name != "matrices"]
        self.assertGreater(len(paths), 20)
        for path in paths:
            (row,) = self.rows("info", path)
            self.assertEqual((int(row["nodes"]), int(row["links"])), counts_in(path), path)

    @needs_shared
    def test_a_networks_gml_and_graphml_are_the_same(self) -> None:
        for path in matching(TOPOLOGIES, "zoo/*.gml"):
            self.sdnscope("import", path)
            self.assertIn("same content", self.sdnscope("import", path.with_suffix(".graphml")).stderr)

    @needs_shared
    def test_published_matrices(self) -> None:
        marked = TOPOLOGIES / "matrices" / "nsfnet-999.txt"
        typo = TOPOLOGIES / "matrices" / "nsfnet-numeric-labels.csv"
        self.assertIn("--no-link 999", self.sdnscope("info", marked, "--quiet").stderr)
        self.assertEqual(self.rows("info", marked, "--no-link", 999)[0]["links"], "21")
        self.refuses("--asymmetric", "info", typo)
        (row,) = self.rows("info", typo, "--asymmetric", "max")
        self.assertEqual((row["nodes"], row["links"]), ("14", "22"))
        nordic = TOPOLOGIES / "matrices" / "nordic-utf16.csv"
        n = len(nordic.read_text(encoding="utf-16").splitlines()) - 1
        self.assertEqual(int(self.rows("info", nordic)[0]["links"]), n * (n - 1) // 2)


if __name__ == "__main__":
    main()
