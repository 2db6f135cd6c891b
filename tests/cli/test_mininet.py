"""Runs the Mininet script against a stand-in for Mininet's API, so no network is made."""

import contextlib
import io
import runpy
import sys
from typing import Any, Dict, List, Tuple
from unittest import mock

from harness import AWKWARD_NAMES, Case, Word, main, read_csv

LINKS = ("source,target,km,bandwidth_mbps,source_port,target_port\n"
         "A,B,300,100,7,2\nB,C,50,2.5,3,9\nA,C,1000,10000,1,4\n")


class Script(Case):
    def write_rules(self, topology: Word, *options: Word) -> None:
        self.sdnscope("rules", topology, "--scheme", "source-routed", *options, "--out", "my rules")
        self.out = (self.folder / "my rules").resolve()

    def execute(self, *options: str, queues: str = "tbf netem", failing: str = "", lost_pct: int = 0) -> Any:
        """Returns what the script exits with."""
        self.mininet = mininet = mock.MagicMock()
        self.net = mininet.net.Mininet.return_value
        self.net.pingAll.return_value = lost_pct
        self.commands: List[Tuple[str, List[str], mock.Mock]] = []

        def node(name: str) -> mock.Mock:
            def popen(words: List[str], **_: Any) -> mock.Mock:
                process = mock.Mock(returncode=int(words[0] == failing))
                process.communicate.return_value = (queues.encode(), None)
                self.commands.append((name, words, process))
                return process
            return mock.Mock(popen=popen)

        def start_mininet(**_: Any) -> Any:
            self.assertNotIsInstance(mininet.net.fixLimits, mock.Mock, "it would change the machine")
            return mock.DEFAULT

        self.net.__getitem__.side_effect = node
        mininet.net.Mininet.side_effect = start_mininet
        modules = {f"mininet.{name}": getattr(mininet, name) for name in ("net", "cli", "link", "node")}
        self.printed = io.StringIO()
        with mock.patch.dict(sys.modules, modules, mininet=mininet), \
                mock.patch.object(sys, "argv", ["network.py", *options]), \
                contextlib.redirect_stdout(self.printed), contextlib.redirect_stderr(self.printed), \
                self.assertRaises(SystemExit) as stopped:
            runpy.run_path(str(self.out / "network.py"), run_name="__main__")
        self.net.stop.assert_called_once()
        return stopped.exception.code

    def links(self) -> Dict[Tuple[str, int, str, int], Tuple[Any, Any]]:
        return {(ends[0], more["port1"], ends[1], more["port2"]): (more.get("bw"), more.get("delay"))
                for ends, more in self.net.addLink.call_args_list if ends[0].startswith("s")}

    def test_ports_bandwidths_and_delays(self) -> None:
        self.write_rules(self.write("n.csv", LINKS))
        self.assertEqual(self.execute(), 0)
        self.mininet.cli.CLI.assert_called_once()
        self.assertEqual(self.links(), {("s1", 7, "s2", 2): (100, "1.500000ms"),
                                        ("s2", 3, "s3", 9): (2.5, "0.250000ms"),
                                        ("s1", 1, "s3", 4): (None, "5.000000ms")})
        self.assertIn("get no limit: 1", self.printed.getvalue())
        self.assertEqual(self.execute("--no-delays", queues="tbf"), 0)
        self.assertEqual(self.links()["s1", 7, "s2", 2], (100, None))
        self.assertEqual(self.execute("--no-bandwidths", queues="netem"), 0)
        self.assertEqual(self.links()["s1", 7, "s2", 2], (None, "1.500000ms"))

    def test_each_end_sends_at_its_own_directions_bandwidth(self) -> None:
        self.write_rules(self.write("n.csv", "source,target,km,bandwidth_mbps,reverse_bandwidth_mbps\n"
                                             "B,A,200,5,100\nB,C,200,10,2000\n"))
        self.assertEqual(self.execute(), 0)
        self.assertEqual({ends: [(more[end].get("bw"), more[end]["delay"]) for end in ("params1", "params2")]
                          for ends, more in self.net.addLink.call_args_list if ends[0].startswith("s")},
                         {("s1", "s2"): [(100, "1.000000ms"), (5, "1.000000ms")],
                          ("s2", "s3"): [(10, "1.000000ms"), (None, "1.000000ms")]})
        self.assertIn("get no limit: 1", self.printed.getvalue())

    def test_a_queue_holds_the_packets_in_flight_and_50_ms_more(self) -> None:
        self.write_rules(self.write("n.csv", "source,target,delay_ms,bandwidth_mbps,reverse_bandwidth_mbps\n"
                                             "A,B,29,1000,120\nB,C,10,0.1,2400\nC,D,0,10,20\n"))

        def limits(*options: str) -> List[Any]:
            self.assertEqual(self.execute(*options), 0)
            return [more.get(end, more).get("max_queue_size") for ends, more in self.net.addLink.call_args_list
                    if ends[0].startswith("s") for end in ("params1", "params2")]

        # 1 Gbit/s for 79 ms is 6,583.3 packets of 1,500 bytes.
        self.assertEqual(limits(), [6584, 790, 10, 12000, None, None])
        self.assertEqual(limits("--no-bandwidths"), [6584, 6584, 5000, 12000, None, None])
        self.assertEqual(limits("--no-delays"), [None] * 6)  # a limit would bring netem back

    def test_switches_and_hosts_are_those_of_the_tables(self) -> None:
        self.write_rules("os3e")
        self.assertEqual(self.execute("--ping"), 0)
        switches, hosts = read_csv(self.out / "switches.csv"), read_csv(self.out / "addresses.csv")
        self.assertEqual([(names[0], more["dpid"]) for names, more in self.net.addSwitch.call_args_list],
                         [(row["bridge"], row["dpid"]) for row in switches])
        self.assertEqual([words[-2:] for _, words, _ in self.commands if words[0] == "ovs-ofctl"],
                         [[row["bridge"], str(self.out / row["file"])] for row in switches])
        self.assertEqual(self.net.addHost.call_args_list, [
            mock.call(row["host"], ip=row["host_address"] + "/24", mac=row["host_mac"]) for row in hosts])
        self.assertEqual([more["port2"] for ends, more in self.net.addLink.call_args_list
                          if ends[0].startswith("h")], [int(row["host_port"]) for row in hosts])
        (told,) = [process.communicate.call_args[0][0] for name, _, process in self.commands if name == "h1"]
        for row in hosts[1:]:
            self.assertIn(f"{row['host_address']} lladdr {row['host_mac']}".encode(), told)

    def test_failures_are_not_passed_over(self) -> None:
        self.write_rules(self.write("n.csv", LINKS))
        self.assertIn("--no-delays", self.execute(queues="tbf"))
        self.assertIn("--no-bandwidths", self.execute(queues="netem"))
        self.assertIn("ovs-ofctl failed", self.execute(failing="ovs-ofctl"))
        self.assertEqual(self.execute("--ping", lost_pct=1), 1)

    def test_names_stay_text(self) -> None:
        self.write_rules(self.awkward_ring())
        self.assertEqual(self.execute(), 0)
        handed_on = str([self.net.mock_calls, [words for _, words, _ in self.commands]])
        for name in AWKWARD_NAMES:
            self.assertIn(f" {name!r}\n", self.printed.getvalue())
            self.assertNotIn(name, handed_on)


if __name__ == "__main__":
    main()
