"""`rules`: packets are followed through the files by an independent switch."""

import itertools
from typing import Dict, List

from harness import AWKWARD_NAMES, Case, Word, main, read_csv, row_where
from little_switch import Fabric, Route
from paths import networks, route_of

HOP_BY_HOP = ("--scheme", "hop-by-hop")
SOURCE_ROUTED = ("--scheme", "source-routed")
SCHEMES = (HOP_BY_HOP, SOURCE_ROUTED)
LINE = "source,target,km,source_port,target_port\na,b,1,300,1\nb,c,1,65279,7\n"


class Rules(Case):
    def fabric(self, *words: Word, depth: int = 3) -> Fabric:
        self.sdnscope("rules", *words, "--out", "out")
        fabric = Fabric(self.folder / "out", depth)
        for name, row in fabric.switches.items():
            self.assertEqual(len(fabric.rules[name]), int(row["rules"]))
            self.assertEqual(int(row["flow_rules"]) + int(row["fixed_rules"]), int(row["rules"]))
        return fabric

    def carries_only(self, fabric: Fabric, routes: List[Route]) -> None:
        wanted = {(route[0], route[-1]): [route] for route in routes}
        for source, target in itertools.permutations(fabric.switches, 2):
            self.assertEqual(fabric.between(source, target), wanted.get((source, target), []))

    def counts_equal_state(self, fabric: Fabric, column: str, *words: Word) -> None:
        self.assertEqual({name: row["flow_rules"] for name, row in fabric.switches.items()},
                         {row["switch"]: row[column] for row in self.rows("state", *words, table="switches")})


class AllFlows(Rules):
    def test_every_pair_takes_the_best_of_all_paths(self) -> None:
        for net in networks(self, 6):
            best = [net.best(source, target) for source, target in itertools.permutations(net.names, 2)]
            self.carries_only(self.fabric("n.csv", *HOP_BY_HOP), best)
            self.carries_only(self.fabric("n.csv", *SOURCE_ROUTED, "--max-depth", 1, depth=1), best)

    def test_os3e_has_the_relays_of_the_model(self) -> None:
        fabric = self.fabric("os3e", *HOP_BY_HOP)
        self.counts_equal_state(fabric, "hop_by_hop_entries", "os3e")
        routes = {target: fabric.between("Vancouver", target) for target in fabric.switches
                  if target != "Vancouver"}
        for depth, relays in (1, 1604), (3, 532), (5, 168), (8, 0):
            option = [] if depth == 3 else [f"--max-depth={depth}"]
            fabric = self.fabric("os3e", *SOURCE_ROUTED, *option, depth=depth)
            self.assertEqual(sum(int(row["flow_rules"]) for row in fabric.switches.values()), 1122 + relays)
            self.counts_equal_state(fabric, "source_routed_entries", "os3e", "--max-depth", depth)
            for target, (route,) in routes.items():
                self.assertEqual(route[-1], target)
                self.assertEqual(fabric.between("Vancouver", target), [route])

    def test_a_policy_routes_as_route_does(self) -> None:
        for net, policy in zip(networks(self, 6), itertools.cycle(("spf", "bar", "extended"))):
            words = ("n.csv", "--routing", policy)
            (row,) = self.rows("route", *words, "--from", net.source, "--to", net.target)
            fabric = self.fabric(*words, *HOP_BY_HOP)
            self.assertEqual(fabric.between(net.source, net.target), [route_of(row["path"])])
            self.counts_equal_state(fabric, "hop_by_hop_entries", *words)

    def test_listed_flows_alone_pass_and_core_rules_stay(self) -> None:
        def fixed(fabric: Fabric) -> Dict[str, List[object]]:
            return {name: [vars(rule) for rule in rules if "nw_src" not in rule.fields]
                    for name, rules in fabric.rules.items()}

        for net in networks(self, 3):
            self.write("f.csv", "source,target,rate_mbps\n" + f"{net.source},{net.target},1\n" * 2)
            words = ("n.csv", "--flows", "f.csv", "--both-ways")
            routes = [net.best(net.source, net.target), net.best(net.target, net.source)]
            fabric = self.fabric(*words, *HOP_BY_HOP)
            self.carries_only(fabric, routes)
            self.counts_equal_state(fabric, "hop_by_hop_entries", *words)
            fabric = self.fabric(*words, *SOURCE_ROUTED)
            self.carries_only(fabric, routes)
            self.assertEqual(fixed(fabric), fixed(self.fabric("n.csv", *SOURCE_ROUTED)))

    def test_a_wrong_label_loses_the_packet(self) -> None:
        self.write("n.csv", LINE)
        self.assertEqual(self.fabric("n.csv", *SOURCE_ROUTED).between("a", "c"), [("a", "b", "c")])
        file = self.folder / "out" / "s1-a.flows"
        file.write_text(file.read_text().replace("set_field:65295", "set_field:65294"))
        self.assertEqual(Fabric(self.folder / "out").between("a", "c"), [])


class ChosenPaths(Rules):
    def test_a_constrained_path_and_its_reverse(self) -> None:
        words = ("os3e", "--from", "Seattle", "--to", "Miami", "--algorithm", "yen", "--via", "Boston")
        for scheme, row in zip(SCHEMES, self.rows("route", *words)[1:]):
            route = route_of(row["path"])
            fabric = self.fabric(*words, *scheme, "--rank", row["rank"], "--both-ways")
            self.assertIn("Boston", route)
            self.carries_only(fabric, [route, route[::-1]])
            self.assertEqual(read_csv(self.folder / "out" / "paths.csv")[0]["path"], row["path"])

    def test_a_path_between_domains_has_rules_inside_them(self) -> None:
        for scheme, more in itertools.product(SCHEMES, ((), ("--through", "D2"), ("--unreachable", "D2"))):
            words = ("four-domains", "--from", "s11", "--to", "s33", *more)
            route = route_of(row_where(self.rows("domains", *words), chosen="1")["path"])
            self.carries_only(self.fabric(*words, "--domains", *scheme), [route, route[::-1]])

    def test_each_subscriber_gets_one_copy(self) -> None:
        for net in networks(self, 5):
            others = [name for name in net.names if name != net.source]
            words = ("n.csv", "--from", net.source, "--to", ",".join(net.random.sample(others, 3)))
            subscribers = self.rows("multicast", *words, table="subscribers")
            for tree in self.rows("multicast", *words):
                fabric = self.fabric(*words, *HOP_BY_HOP, "--multicast", tree["tree"], "--group", "232.0.0.9")
                self.assertEqual(fabric.send(net.source, "232.0.0.9"),
                                 sorted(route_of(row["path"]) for row in subscribers
                                        if row["tree"] == tree["tree"]))
                self.assertEqual(fabric.send(net.source, "232.0.0.8"), [])
                self.assertEqual(sum(int(row["flow_rules"]) for row in fabric.switches.values()),
                                 int(tree["flow_entries"]))


class Equipment(Rules):
    def test_node_columns_give_addresses_ports_and_ids(self) -> None:
        self.write("n.csv", LINE)
        self.write("n.nodes.csv", "name,dpid,prefix,host_address,host_mac,host_port\n"
                   "a,of:ffffffffffffffff,192.168.0.0/16,,,4000\n"
                   "b,,,172.16.0.9,0a:00:00:00:00:0b,\n"
                   "c,0000000000000002,,,,\n")
        for scheme in SCHEMES:
            fabric = self.fabric("n.csv", *scheme)
            self.assertEqual(fabric.send("c", "192.168.77.1"), [("c", "b", "a")])
            self.assertEqual(fabric.send("a", "172.16.0.9"), [("a", "b")])
        self.assertEqual([int(row["dpid"], 16) for row in fabric.switches.values()], [2 ** 64 - 1, 3, 2])
        self.assertEqual([(row["prefix"], row["host_address"], row["host_port"]) for row in fabric.hosts.values()],
                         [("192.168.0.0/16", "192.168.0.1", "4000"), ("172.16.0.9/32", "172.16.0.9", "2"),
                          ("10.0.3.0/24", "10.0.3.1", "1")])
        self.assertEqual(fabric.hosts["b"]["host_mac"], "0a:00:00:00:00:0b")
        self.assertEqual(fabric.cables["b", 65279], ("c", 7))
        self.assertIn("host_port", self.sdnscope("rules", "n.csv", *HOP_BY_HOP, "--quiet").stderr)

    def test_every_form_of_a_datapath_id(self) -> None:
        self.write("n.csv", LINE)
        for form in "16", "0x10", "openflow:16", "0000000000000010", "00:00:00:00:00:00:00:10":
            self.write("n.nodes.csv", f"name,dpid\na,{form}\n")
            self.assertEqual(self.rows("rules", "n.csv", *HOP_BY_HOP)[0]["dpid"], "0000000000000010")

    def test_bad_columns_are_refused(self) -> None:
        self.write("n.csv", LINE)
        for column, value, fragment in (
                ("prefix", "10.0.0.1/24", "node a: prefix"), ("prefix", "10.0.0", "node a: prefix"),
                ("prefix", "10.0.0.0/8", "overlap"), ("prefix", "239.0.0.0/8", "multicast"),
                ("host_address", "10.0.0.256", "node a: host_address"), ("host_port", "300", "a link uses"),
                ("host_port", "1.5", "whole number"), ("host_mac", "01:00:5e:00:00:01", "unicast"),
                ("dpid", "0", "above 0"), ("dpid", "0x1" + "0" * 16, "node a: dpid"),
                ("dpid", "5\nb,5", "both have")):
            self.write("n.nodes.csv", f"name,{column}\na,{value}\n")
            self.refuses(fragment, "rules", "n.csv", *HOP_BY_HOP, "--out", "out")
        self.write("far.csv", LINE.replace("65279", "65280"))
        self.refuses("1 to 65279", "rules", "far.csv", *HOP_BY_HOP, "--out", "out")
        self.assertFalse((self.folder / "out").exists())

    def test_names_stay_text(self) -> None:
        fabric = self.fabric(self.awkward_ring(), *SOURCE_ROUTED)
        self.assertEqual(set(fabric.switches), set(AWKWARD_NAMES))
        self.assertEqual(fabric.between("$(x)", "{a}#&"), [("$(x)", "{a}#&")])
        for row in fabric.switches.values():
            self.assertRegex(row["file"], r"^s[0-9]+[-a-z0-9]*\.flows$")


class Refusals(Case):
    def test_options_that_do_not_go_together(self) -> None:
        pair = ("--from", "Seattle", "--to", "Miami")
        tree = (*pair, "--multicast", "dijkstra")
        for fragment, *words in (
                ("needs --scheme",), ("no segments", *SOURCE_ROUTED, "--header", "segments"),
                ("no segments", *SOURCE_ROUTED, "--header", "next-hop-segments"),
                ("at most 16", *SOURCE_ROUTED, "--max-depth", "17"), ("no tree", *SOURCE_ROUTED, *tree),
                ("go together", *HOP_BY_HOP, "--from", "Miami"), ("one --to", *HOP_BY_HOP, *pair, "--to", "Boston"),
                ("--avoid needs --from", *HOP_BY_HOP, "--avoid", "Denver"),
                ("either --flows", *HOP_BY_HOP, *pair, "--flows", "gravity"),
                ("need --domains", *HOP_BY_HOP, *pair, "--through", "D2"),
                ("--via does not go", *HOP_BY_HOP, *tree, "--via", "Denver"),
                ("--group takes", *HOP_BY_HOP, *tree, "--group", "10.0.0.1")):
            self.refuses(fragment, "rules", "os3e", *words, status=2)
        self.refuses("no path", "rules", "os3e", *HOP_BY_HOP, *pair, "--max-hops", 2)
        self.refuses("raise -k", "rules", "os3e", *HOP_BY_HOP, *pair, "--rank", 2)

    def test_warnings(self) -> None:
        for fragment, scheme in ("had no effect", HOP_BY_HOP), ("drops packets", SOURCE_ROUTED):
            self.assertIn(fragment, self.sdnscope("rules", "abilene", *scheme, "--max-depth", 4).stderr)

    def test_options_that_shape_the_emulated_links_do_not_warn(self) -> None:
        done = self.sdnscope("rules", "abilene", *HOP_BY_HOP, "--rate", "10Mbps", "--stretch", 2, "--out", "out")
        self.assertNotIn("had no effect", done.stderr)

    def test_size_limits(self) -> None:
        for nodes, fragment in (300, "5000000 rules"), (3000, "5000000 rules"), (10001, "10000 switches"):
            self.write("n.csv", "source,target,km\n" + "".join(f"n{i},n{i + 1},1\n" for i in range(nodes - 1)))
            self.refuses(fragment, "rules", "n.csv", *HOP_BY_HOP)

    def test_report_shows_the_tables_and_leaves_the_files(self) -> None:
        rows = self.rows("rules", "abilene", *SOURCE_ROUTED, "--db", "s.db", "--out", "out")
        before = self.files("out")
        self.assertEqual(self.rows("report", "last", "--db", "s.db"), rows)
        self.refuses("run this again", "report", "last", "--db", "s.db", "--out", "out", status=2)
        self.assertEqual(self.files("out"), before)


class HostAddresses(Case):
    def words(self, prefix: str, host: str) -> List[Word]:
        self.write("links.csv", "source,target,km\nA,B,1\n")
        self.write("nodes.csv", f"name,prefix,host_address\nA,{prefix},{host}\nB,,\n")
        return ["rules", "links.csv", "--nodes", "nodes.csv", *HOP_BY_HOP]

    def test_what_no_host_can_have_is_refused(self) -> None:
        for fragment, prefix, host in (
                ("loopback", "", "127.0.0.1"), ("loopback", "", "127.255.255.254"), ("loopback", "127.1.0.0/16", ""),
                ("0.0.0.0/8", "", "0.0.0.0"), ("0.0.0.0/8", "", "0.255.0.1"), ("0.0.0.0/8", "0.0.0.0/24", ""),
                ("multicast", "", "239.255.255.255"), ("multicast", "128.0.0.0/1", "224.0.0.1"),
                ("broadcast", "", "255.255.255.255"), ("broadcast", "192.168.4.0/22", "192.168.7.255"),
                ("broadcast", "192.168.4.0/30", "192.168.4.3"), ("network address", "192.168.4.0/30", "192.168.4.0")):
            with self.subTest(prefix=prefix, host=host):
                self.refuses(fragment, *self.words(prefix, host))

    def test_their_neighbours_are_accepted(self) -> None:
        for prefix, host in (("", "1.0.0.0"), ("", "126.255.255.255"), ("", "128.0.0.0"), ("", "223.255.255.255"),
                             ("192.168.4.0/22", "192.168.4.255"), ("192.168.4.0/22", "192.168.5.0"),
                             ("192.168.4.0/31", "192.168.4.0"), ("192.168.4.0/31", "192.168.4.1"),
                             ("192.168.4.255/32", "192.168.4.255"), ("192.168.4.0/30", "192.168.4.2")):
            self.assertEqual(self.rows(*self.words(prefix, host), table="addresses")[0]["host_address"], host)


if __name__ == "__main__":
    main()
