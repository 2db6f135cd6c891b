"""YAML, CAIDA, OpenDaylight's XML and HTTP headers are named, and the advice works."""

import shutil
import subprocess
import unittest
from typing import List, Tuple

from harness import Case, main

SERIAL_1 = "64496|64497|-1\n64496|4200000001|-1\n64497|4200000001|0\n"
TRIANGLE = [("4200000001", "64496"), ("4200000001", "64497"), ("64496", "64497")]
LAB = """# a lab
name: pair
topology:
  nodes:
    ash:
      kind: linux
    yew:
      kind: linux
  links:
    - endpoints: ["ash:e1-1", "yew:e1-1"]
"""
LINKS = ('{"links": [{"src": {"device": "a", "port": "1"}, "dst": {"device": "b", "port": "1"}},'
         ' {"src": {"device": "b", "port": "1"}, "dst": {"device": "a", "port": "1"}}]}')
XML = ('<network-topology xmlns="urn:TBD:params:xml:ns:yang:network-topology"><topology>'
       '<topology-id>flow:1</topology-id></topology></network-topology>')


class Refusals(Case):
    def after_advice(self, text: str, name: str) -> List[Tuple[str, str]]:
        said = self.sdnscope("info", self.write("FILE", text), status=1).stderr
        self.assertIn(name, said)
        self.assertNotIn("--no-link", said)
        done = subprocess.run(said.split("with: ")[1], shell=True, cwd=self.folder, check=True,
                              capture_output=True, encoding="utf-8")
        rows = self.rows("info", self.write("links.csv", done.stdout), table="links")
        return [(row["source"], row["target"]) for row in rows]

    def test_caida(self) -> None:
        serial_2 = SERIAL_1.replace("\n", "|bgp\n")
        both_ends = SERIAL_1 + "64497|64496|1\n4200000001|64496|1\n4200000001|64497|0\n"
        for text in (SERIAL_1, "# input clique: 64496\n" + SERIAL_1 + "\n", serial_2, serial_2.replace("-1", "0"),
                     "as1|as2|rel\n" + SERIAL_1, SERIAL_1.replace("\n", "\r\n"), both_ends):
            with self.subTest(text):
                self.assertEqual(self.after_advice(text, "CAIDA"), TRIANGLE)

    @unittest.skipUnless(shutil.which("yq"), "yq is absent")
    def test_containerlab(self) -> None:
        self.assertEqual(self.after_advice(LAB, "YAML"), [("ash", "yew")])

    def test_yaml(self) -> None:
        for text in (LAB, "---\nlinks:\n- source: A\n  target: B\n  km: 5\n", "- {from: A, to: B, km: 5}\n",
                     "%YAML 1.2\n---\nlinks:\n  - [A, B, 5]\n  - [B, C, 7]\n", "links:\n  A-B: 5\n  B-C: 7\n",
                     "about: |\n  Lab number 5\nswitches:\n  - s1\n  - s2\n", "A:\n  B: {km: 5}\nB:\n  C: {km: 7}\n"):
            with self.subTest(text):
                self.refuses("YAML", "info", self.write("net", text))

    def test_replies_in_the_wrong_form(self) -> None:
        self.write("links.json", LINKS)
        for text, name in (("HTTP/1.1 200 OK\r\nContent-Type: application/json\r\n\r\n" + LINKS, "HTTP headers"),
                           ("HTTP/2 200 \r\nserver: x\r\n\r\nA,B,5\n", "HTTP headers"),
                           ("* Connected\n< HTTP/1.1 200 OK\n< Server: x\n<\n" + LINKS, "HTTP headers"),
                           (XML, "Accept: application/json"), ('<?xml version="1.0"?>\n' + XML, "OpenDaylight's XML")):
            with self.subTest(text):
                self.write("saved", text)
                self.refuses(name, "info", "saved")
                self.refuses(name, "info", "saved", "--input-format", "opendaylight")
                self.refuses(name, "info", "links.json", "--nodes", "saved")
                self.refuses(name, "info", self.write("both", LINKS + text))

    def test_tables_that_resemble_them_are_read(self) -> None:
        for text, count in (("1|2|1\n2|3|2\n1|3|-1\n", 2), ("1|2|5\n2|3|-1\n", 1), ("1|2|0\n2|3|1\n", 2),
                            ("0|1|-1\n1|0|1\n-1|1|0\n", 2), ("Title: roads\nLinks:\nA B 5\nB C 7\n", 2),
                            ("Distances:\n- 5 3\n5 - 2\n3 2 -\n", 3), ("Links:\n  A B 5\n  B C 7\n", 2),
                            ("Distances:\n  A: 0 5 3\n  B: 5 0 2\n  C: 3 2 0\n", 3),
                            ("HTTP/2 200 5\nHTTP/3 200 7\n", 2)):
            with self.subTest(text):
                rows = self.rows("info", self.write("net", text), "--unit", "km", "--no-link=-1", table="links")
                self.assertEqual(len(rows), count)


if __name__ == "__main__":
    main()
