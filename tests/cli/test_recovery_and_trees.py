"""`failures`, `multicast` and `domains`, against every loopless path and the published example."""

import itertools
from typing import Any, Callable, Dict, List, Tuple

from harness import SHARED, Case, main, needs_shared, row_where
from paths import Route, links_of, networks, route_of


class Failures(Case):
    def test_every_link_by_hand(self) -> None:
        for net in networks(self, 30):
            before = [net.best(a, b) for a, b in itertools.permutations(net.names, 2)]
            for row in self.rows("failures", "n.csv", "--controller", "a", "--detection-delay", "7"):
                link = frozenset((row["source"], row["target"]))

                def after(source: str, target: str) -> Route:
                    return net.best(source, target, lambda route: link not in links_of(route))
                hit = [route for route in before if link in links_of(route)]
                detour = after(row["source"], row["target"])
                self.assertEqual((int(row["flows_hit"]), row["bridge"]), (len(hit), "0" if detour else "1"))
                if not detour:
                    continue
                self.assertEqual(route_of(row["detour"]), detour)
                self.near(row["stretch"], net.km(detour) / net.links[link].km, 1e-9)
                control = {name: net.ms(after("a", name), 100) for name in net.names}
                times: Dict[str, List[float]] = {"local_repair": [], "source_routed": [], "hop_by_hop": []}
                for route in hit:
                    at = links_of(route).index(link)
                    new = after(route[0], route[-1])
                    fast = 7 + control[route[at]] + control[route[0]] + net.ms(new)
                    times["local_repair"].append(7 + net.ms(after(*route[at:at + 2])) + net.ms(route[at + 1:]))
                    times["source_routed"].append(fast)
                    times["hop_by_hop"].append(fast + 2 * max(control[name] for name in new[1:]))
                for way, values in times.items():
                    self.near(row[way + "_mean_ms"], sum(values) / len(values), 1e-8)
                    self.near(row[way + "_worst_ms"], max(values), 1e-8)


class Multicast(Case):
    def test_trees_are_the_best_routes_joined(self) -> None:
        for net in networks(self, 40):
            subscribers = net.random.sample([name for name in net.names if name != net.source], 3)
            words = ("multicast", "n.csv", "--from", net.source, "--to", ",".join(subscribers), "--controller", "a")
            reached, summary = self.rows(*words, table="subscribers"), self.rows(*words)
            keys: Dict[str, Callable[[Route], Any]] = {"breadth-first": len, "dijkstra": net.cost, "extended": net.weight}
            for tree, key in keys.items():
                routes = []
                for name in subscribers:
                    row = row_where(reached, tree=tree, subscriber=name)
                    routes.append(route_of(row["path"]))
                    self.assertEqual(key(routes[-1]), min(key(route) for route in net.routes(net.source, name)))
                    self.near(row["delay_ms"], net.ms(routes[-1]), 1e-9)
                    self.near(row["bottleneck_mbps"], net.width(routes[-1]), 1e-9)
                copies = [pair for route in routes for pair in links_of(route)]
                switches = {name for route in routes for name in route}
                control = {name: net.ms(net.best("a", name), 100) for name in switches}
                row = row_where(summary, tree=tree)
                self.assertEqual([int(row[column]) for column in ("links", "copies_saved", "flow_entries")],
                                 [len(set(copies)), len(copies) - len(set(copies)), len(switches)])
                self.near(row["setup_ms"], 2 * control.pop(net.source) + 2 * max(control.values()), 1e-9)


class Domains(Case):
    def test_each_domain_path_has_its_least_metric(self) -> None:
        compared = 0
        for net in networks(self, 120):
            def domain(name: str) -> str:
                return net.nodes[name].domain
            borders = {(domain(a), domain(b)) for pair in net.links for a, b in itertools.permutations(pair)}
            chains = [chain for size in range(1, 5) for chain in itertools.permutations("PQRS", size)
                      if (chain[0], chain[-1]) == (domain(net.source), domain(net.target))
                      and set(zip(chain, chain[1:])) <= borders]
            least: Dict[Tuple[str, ...], float] = {}
            for route in net.routes(net.source, net.target):
                legs = [tuple(leg) for _, leg in itertools.groupby(route, domain)]
                chain = tuple(domain(leg[0]) for leg in legs)
                if chain in chains and len(chain) == len(chains[0]) and all(
                        leg == net.best(leg[0], leg[-1], lambda inner: len(set(map(domain, inner))) == 1)
                        for leg in legs):
                    least[chain] = min(least.get(chain, 1e9), float(net.load(route)))
            if not least:
                continue
            rows = self.rows("domains", "n.csv", "--from", net.source, "--to", net.target)
            self.assertEqual([route_of(row["domains"]) for row in rows],
                             [chain for chain in chains if len(chain) == len(chains[0])])
            for row in rows:
                self.near(row["load_metric"] or -1, least.get(route_of(row["domains"]), -1), 1e-9)
            self.near(row_where(rows, chosen="1")["load_metric"], min(least.values()), 1e-9)
            compared += 1
        self.assertGreater(compared, 5)

    def check_thesis(self, network: str) -> None:
        words = ("domains", network, "--from", "s11", "--to")
        self.assertEqual([(row["domains"], row["load_metric"], row["chosen"]) for row in self.rows(*words, "s33")],
                         [("D1|D2|D3", "0.82", "0"), ("D1|D4|D3", "0.41", "1")])
        self.assertEqual([row["domains"] for row in self.rows(*words, "s33", "--unreachable", "D4")], ["D1|D2|D3"])
        rules = self.rows(*words, "s31", "--through", "D2", table="rules")
        for switch, ports in (("s13", ("2", "5")), ("s21", ("4", "3")), ("s22", ("2", "4")), ("s32", ("4", "2"))):
            for direction, expected in (("forward", ports), ("reverse", ports[::-1])):
                rule = row_where(rules, switch=switch, direction=direction)
                self.assertEqual((rule["in_port"], rule["out_port"]), expected)

    def test_the_thesis_example(self) -> None:
        self.check_thesis("four-domains")

    @needs_shared
    def test_the_thesis_example_from_its_files(self) -> None:
        self.check_thesis(str(SHARED / "domains" / "four-domains.csv"))

    def test_a_list_of_unreachable_domains(self) -> None:
        words = ("domains", "four-domains", "--from", "s11", "--to", "s21", "--unreachable")
        self.assertEqual([row["domains"] for row in self.rows(*words, "D3,D4")], ["D1|D2"])
        self.refuses("'D9'", *words, "D3,D9")

    def test_least_load_avoids_the_busy_domain(self) -> None:
        self.write("flows.csv", "source,target,rate_mbps\ns13,s31,1\ns13,s31,1\n")
        rows = self.rows("domains", "four-domains", "--flows", "flows.csv", table="balance")
        self.near(row_where(rows, strategy="round-robin")["peak_utilisation_pct"], 60, 1e-9)
        self.near(row_where(rows, strategy="least-load")["peak_utilisation_pct"], 50, 1e-9)
        self.write("flows.csv", "source,target,rate_mbps\ns13,s99,1\n")
        self.refuses("flows.csv", "domains", "four-domains", "--flows", "flows.csv")


if __name__ == "__main__":
    main()
