"""The replies of controllers. The fixtures show one network in each one's way."""

import json
import random
import re
from typing import Any, Dict, List, Set, Tuple

from harness import ROOT, Case, Word, main, read_csv, row_where

FIXTURES = ROOT / "tests" / "fixtures" / "controllers"
FIRST, SECOND, THIRD = "0000000000000001", "000000000000000a", "8000000000000010"
# Of the two crossed cables between the first two switches, either may stand for both.
CROSSED = [{(FIRST, 1), (SECOND, 12)}, {(FIRST, 2), (SECOND, 11)}]
SINGLE = {(SECOND, 16), (THIRD, 10)}

Cable = Set[Tuple[str, int]]


def fixture(*names: str) -> str:
    return "".join((FIXTURES / f"{name}.json").read_text().strip() for name in names)


ONOS = fixture("onos-devices", "onos-links")
RYU = fixture("ryu-switches", "ryu-links")
OPENDAYLIGHT = fixture("opendaylight")
FLOODLIGHT = fixture("floodlight-switches", "floodlight-links")


def listing(a: int, a_port: object, b: int, b_port: object, state: str = "ACTIVE",
            **annotations: str) -> Dict[str, Any]:
    return {"src": {"device": f"of:{a:016x}", "port": str(a_port)}, "state": state,
            "dst": {"device": f"of:{b:016x}", "port": str(b_port)}, "annotations": annotations}


class Controllers(Case):
    def cables(self, *words: Word) -> List[Cable]:
        self.sdnscope("export", *words, "--to", "seen.json")
        seen = json.loads((self.folder / "seen.json").read_text())
        dpid = {node["id"]: node["dpid"] for node in seen["nodes"]}
        return [{(dpid[link[end]], link[f"{end}_port"]) for end in ("source", "target")}
                for link in seen["links"]]

    def check_network(self, *words: Word) -> None:
        cables = self.cables(*words)
        cables.remove(SINGLE)
        (other,) = cables
        self.assertIn(other, CROSSED)

    def onos(self, *links: Dict[str, Any], **more: Any) -> str:
        return self.write("net.json", json.dumps({"links": links, **more})).name

    def test_each_controller_gives_the_same_network(self) -> None:
        topologies = json.loads(OPENDAYLIGHT)["network-topology"]["topology"]
        for text in (ONOS, fixture("onos-links", "onos-devices", "onos-links"), RYU, "[]\n" + RYU,
                     FLOODLIGHT, fixture("floodlight-links"),
                     fixture("ryu-links"), OPENDAYLIGHT, json.dumps({"topology": topologies[1:]}),
                     json.dumps({"network-topology:topology": topologies[1:]}),
                     json.dumps({"network-topology:network-topology": {"topology": topologies}})):
            with self.subTest(text[:40]):
                self.check_network(self.write("net.json", text))

    def test_standard_input_and_nodes_give_what_one_file_does(self) -> None:
        table = ("--table", "links", "--format", "csv")
        for whole, parts in ((ONOS, ("onos-devices", "onos-links")), (RYU, ("ryu-switches", "ryu-links"))):
            piped = self.sdnscope("info", "-", *table, input=whole).stdout
            for first, second in (parts, parts[::-1]):
                self.assertEqual(piped, self.sdnscope("info", FIXTURES / f"{first}.json", "--nodes",
                                                      FIXTURES / f"{second}.json", *table).stdout)

    def test_onos_flat_list_of_ports(self) -> None:
        ports = [{"element": f"of:{device:016x}", "port": port, "portSpeed": speed}
                 for device, port, speed in ((1, "local", 0), (1, "3", 10000), (2, "[eth4](4)", 1000), (3, "1", 10))]
        self.write("ports.json", json.dumps({"ports": ports}))
        links = self.onos(listing(1, 3, 2, 4), listing(2, 4, 1, 3))
        for first, second in ((links, "ports.json"), ("ports.json", links)):
            (link,) = self.rows("info", first, "--nodes", second, "--strict", table="links")
            self.assertEqual(link["bandwidth_mbps"], "1000")
            self.assertEqual(self.rows("info", first, "--nodes", second)[0]["nodes"], "3")

    def test_onos_configuration(self) -> None:
        settings: Dict[str, Any] = {
            f"of:{1:016x}": {"basic": {"name": "Elm", "latitude": 40, "longitude": "5"}, "other": {"name": "x"}},
            f"of:{2:016x}": {"basic": {"latitude": 0, "longitude": 0}}}
        devices = [{"id": f"of:{n:016x}", "annotations": {"name": name, "latitude": "42", "longitude": "5"}}
                   for n, name in ((1, "Old"), (2, "Fir"))]
        net = self.onos(listing(1, 3, 2, 4), listing(2, 4, 1, 3), devices=devices)
        self.write("cfg.json", json.dumps({"devices": settings, "ports": {}, "links": {}, "apps": {"a": {}}}))
        for first, second in ((net, "cfg.json"), ("cfg.json", net)):
            (link,) = self.rows("info", first, "--nodes", second, "--strict", table="links")
            self.assertEqual((link["source"], link["target"]), ("Elm", "Fir"))
            self.near(link["length_km"], 222.39, 0.01)
        self.refuses("give this file to --nodes", "info", "cfg.json")
        self.write("cfg.json", json.dumps({"devices": {**settings, "of:absent": {"basic": {"name": "Yew"}}}}))
        self.assertEqual([row["name"] for row in self.rows("info", net, "--nodes", "cfg.json", table="nodes")],
                         ["Elm", "Fir"])
        self.refuses("in no reply, were left out: 1, such as of:absent", "info", net, "--nodes", "cfg.json", "--strict")

    def floodlight(self, *links: Tuple[int, int, object, object]) -> str:
        return self.write("net.json", json.dumps([
            {"src-switch": f"00:00:00:00:00:00:00:{a:02x}", "src-port": b, "dst-port": a, "direction": direction,
             "dst-switch": f"00:00:00:00:00:00:00:{b:02x}", "latency": latency}
            for a, b, direction, latency in links])).name

    def test_floodlight_latencies_and_directions(self) -> None:
        def delays(*words: str) -> List[str]:
            return [row["delay_ms"] for row in self.rows("info", *words, table="links")]

        net = self.floodlight((1, 2, "bidirectional", 14), (2, 3, "bidirectional", 0), (3, 4, "unidirectional", 8))
        self.assertEqual(delays(net), ["14", ""])
        self.refuses("one direction only", "info", net, "--strict")
        self.assertEqual(delays(net, "--asymmetric", "min"), ["14", "", "8"])
        net = self.floodlight((1, 2, "unidirectional", 4), (2, 1, "unidirectional", 6))
        self.refuses("--asymmetric", "info", net)
        self.assertEqual(delays(net, "--asymmetric", "mean"), ["5"])
        self.assertEqual(delays(self.floodlight((1, 2, None, None), (2, 1, None, None)), "--strict"), [""])
        self.refuses("list[0]: the latency '-3'", "info", self.floodlight((1, 2, "bidirectional", -3)))
        self.refuses("the direction 'up'", "info", self.floodlight((1, 2, "up", 3)))

    def test_onos_names_coordinates_and_units(self) -> None:
        double, single = self.rows("info", self.write("net.json", ONOS), table="links")
        self.assertEqual([double[key] for key in ("source", "target", "bandwidth_mbps", "parallel_links")],
                         ["Bergen", "Oslo", "2000", "2"])
        self.near(double["length_km"], 305, 1)
        self.near(single["delay_ms"], 7.5, 0)
        for annotation in ({"latency": "PT0.004S"}, {"delay": "0.004"}, {"latency": "4000000", "delay": "9"}):
            net = self.onos(listing(1, "[eth0](7)", 2, 1, **annotation), listing(2, 1, 1, 7, metric="3"),
                            devices=[{"id": f"of:{i:016x}", "ports": [{"port": port, "portSpeed": speed}]}
                                     for i, port, speed in ((1, "7", 1000), (2, "1", 100))])
            (link,) = self.rows("info", net, table="links")
            self.assertEqual([link[key] for key in ("delay_ms", "bandwidth_mbps", "cost", "source_port")],
                             ["4", "100", "3", "7"])

    def test_dpids_survive_the_store_exports_and_a_nodes_file(self) -> None:
        for text in (ONOS, RYU):
            net = self.write("net.json", text)
            for name in ("out.csv", "out.graphml", "out.json"):
                self.sdnscope("export", net, "--to", name)
                self.check_network(name)
        self.sdnscope("import", net, "--db", "a.db", "--name", "stored")
        self.check_network("stored", "--db", "a.db")
        self.check_network(net, "--nodes", self.write("sites.csv", f"id,name,owner\n{SECOND},Bergen,us\n"))
        self.assertIn("Bergen", (self.folder / "seen.json").read_text())

    def test_rules_use_the_real_ports_and_datapath_ids(self) -> None:
        for index, text in enumerate((ONOS, RYU, OPENDAYLIGHT)):
            out = self.folder / f"rules{index}"
            self.sdnscope("rules", "-", "--scheme", "hop-by-hop", "--out", out, input=text)
            switches = read_csv(out / "switches.csv")
            last = row_where(switches, dpid=THIRD)["switch"]
            prefix = row_where(read_csv(out / "addresses.csv"), switch=last)["prefix"]
            towards_last = {}
            for row in switches:
                flows = (out / row["file"]).read_text()
                towards_last[row["dpid"]] = set(re.findall(rf"nw_dst={prefix},actions=output:(\d+)", flows))
            self.assertIn(towards_last[FIRST], [{"1"}, {"2"}])
            self.assertEqual(towards_last[SECOND], {"16"})

    def test_parallel_links_keep_the_ports_of_one_cable(self) -> None:
        chance = random.Random(1)
        for rule in ("sum", "shortest", "widest") * 4:
            ports = list(zip(chance.sample(range(1, 30), 4), chance.sample(range(1, 30), 4)))
            links = [listing(*ends, bandwidth=str(chance.randint(1, 9)), latency=str(chance.randint(1, 9)))
                     for p, q in ports for ends in ((1, p, 10, q), (10, q, 1, p))]
            chance.shuffle(links)
            (cable,) = self.cables(self.onos(*links), "--parallel", rule, "--asymmetric", "mean")
            self.assertIn(cable, [{(FIRST, p), (SECOND, q)} for p, q in ports])

    def test_what_is_left_out_is_reported(self) -> None:
        net = self.onos(listing(1, 1, 2, 1), listing(2, 1, 1, 1), listing(2, 2, 3, 1),
                        listing(1, 2, 3, 2), listing(3, 2, 1, 2, "INACTIVE"),
                        listing(1, 3, 4, 1), listing(4, 1, 1, 3), hosts=[{"id": "h"}],
                        devices=[{"id": f"of:{i:016x}", "available": i != 4} for i in (1, 2, 4)])
        done = self.sdnscope("info", net)
        for fragment in ("1 host left out", "unavailable switches were left out: 1", "keeps them): 1",
                         "unavailable switch, were left out: 2", "only the links name were added: 1"):
            self.assertIn(fragment, " ".join((done.stdout + done.stderr).split()))
        self.assertEqual(len(self.cables(net)), 1)
        self.assertEqual(len(self.cables(net, "--asymmetric", "min")), 2)

    def test_unequal_latencies_need_a_choice(self) -> None:
        net = self.onos(listing(1, 1, 2, 1, latency="2000000"), listing(2, 1, 1, 1, latency="4000000"))
        self.refuses("--asymmetric", "info", net)
        for rule, delay in (("min", "2"), ("max", "4"), ("mean", "3"), ("last", "4")):
            self.assertEqual(self.rows("info", net, "--asymmetric", rule, table="links")[0]["delay_ms"], delay)

    def test_bad_replies_and_other_formats_are_refused(self) -> None:
        for fragment, text in (
                ("reply 2, line 12", ONOS[:-1]),
                ("reply 3: this is not ONOS's", ONOS + '{"code": 401}'),
                ("reply 3: this is not Ryu's", RYU + ONOS),
                ("links[4]: latency: 'soon'", ONOS.replace("7500000", "soon")),
                ("16 hexadecimal digits", '[{"dpid": 10}]'),
                ("no topology of OpenFlow switches", '{"topology": [{"topology-id": "flow:1"}]}'),
                ("Matrix Market", "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 5\n3 2 7\n"),
                ("Cytoscape", '{"elements": {"nodes": [{"data": {"id": "a"}}], "edges": []}}'),
                ("GeoJSON", '{"type": "FeatureCollection", "features": []}'),
                ("adjacency JSON", '{"nodes": [{"id": 0}], "adjacency": [[]]}')):
            with self.subTest(fragment):
                self.refuses(fragment, "info", self.write("bad.json", text))


if __name__ == "__main__":
    main()
