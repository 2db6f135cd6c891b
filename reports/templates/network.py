"""Builds this network in Mininet, loads the rule files beside the script, and opens Mininet's prompt.

Written by `sdnscope rules`. Run it as root, with Open vSwitch running.
"""

import argparse
import math
import resource
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any, Dict, List, NamedTuple, Optional

try:
    import mininet.net
    from mininet.cli import CLI
    from mininet.link import Link as PlainLink, TCIntf, TCLink
    from mininet.node import OVSSwitch
except ImportError:
    sys.exit("This Python has no Mininet. On Debian, install mininet and use /usr/bin/python3.")


class Switch(NamedTuple):
    name: str
    bridge: str
    dpid: str
    rule_file: str
    host: str
    host_port: int
    host_address: str
    prefix_length: int
    host_mac: str


class Link(NamedTuple):
    source: str
    source_port: int
    target: str
    target_port: int
    bandwidth_mbps: float
    reverse_bandwidth_mbps: float
    delay_ms: Optional[float]


SWITCHES: List[Switch] = [
    # A row for each switch.
]

LINKS: List[Link] = [
    # A row for each link.
]

# Mininet shapes no link that is faster.
MAX_SHAPED_MBPS = 1000
# The longest that a packet waits for a full link.
QUEUE_MS = 50
FULL_PACKET_BITS = 8 * 1500
# Mininet's tbf sends bursts of 15,000 bytes, and tc keeps a queue's limit in 32 bits.
MIN_QUEUE_PACKETS = 10
MAX_QUEUE_PACKETS = 2**32 - 1
# Room for labels on top of a host's 1,500 bytes.
LINK_MTU = 1600


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ping", action="store_true",
                        help="ping between all hosts and stop; the status is 1 if any ping is lost")
    parser.add_argument("--datapath", choices=["user", "kernel"], default="user",
                        help="where Open vSwitch forwards (default: user, which needs no kernel module)")
    parser.add_argument("--no-delays", action="store_true", help="for a kernel without netem")
    parser.add_argument("--no-bandwidths", action="store_true", help="for a kernel without tbf")
    return parser.parse_args()


def run(node: Any, *words: str, given: str = "") -> str:
    """Runs a program at a host or a switch, without a shell, and stops the script if it fails."""
    process = node.popen(list(words), stdin=subprocess.PIPE, stderr=subprocess.STDOUT)
    output: str = process.communicate(given.encode())[0].decode(errors="replace")
    if process.returncode != 0:
        sys.exit(f"{node.name}: {words[0]} failed: {output}")
    return output


def queue_packets(bandwidth_mbps: float, delay_ms: float) -> int:
    """netem holds the packets in flight as well as those that wait, and by default only 1,000."""
    bits = bandwidth_mbps * 1000 * (delay_ms + QUEUE_MS)
    return max(MIN_QUEUE_PACKETS, math.ceil(min(bits / FULL_PACKET_BITS, MAX_QUEUE_PACKETS)))


def shaping(link: Link, bandwidth_mbps: float, options: argparse.Namespace) -> Dict[str, Any]:
    """For one end of the link, which shapes what it sends."""
    settings: Dict[str, Any] = {}
    if not options.no_bandwidths and bandwidth_mbps <= MAX_SHAPED_MBPS:
        # Mininet's default queue, htb, draws a warning from tc at every fast port.
        settings.update(bw=bandwidth_mbps, use_tbf=True, latency_ms=QUEUE_MS)
    if not options.no_delays and link.delay_ms:
        settings["delay"] = f"{link.delay_ms:.6f}ms"
        # The queue must not slow a link that is meant to have no limit.
        fastest_mbps = settings.get("bw", max(bandwidth_mbps, MAX_SHAPED_MBPS))
        settings["max_queue_size"] = queue_packets(fastest_mbps, link.delay_ms)
    return settings


def build(net: Any, options: argparse.Namespace) -> None:
    for switch in SWITCHES:
        net.addSwitch(switch.bridge, cls=OVSSwitch, dpid=switch.dpid, datapath=options.datapath,
                      protocols="OpenFlow13", failMode="secure")
        net.addHost(switch.host, ip=f"{switch.host_address}/{switch.prefix_length}", mac=switch.host_mac)
        # The user datapath does not finish the checksums that a host leaves to its network card.
        net.addLink(switch.host, switch.bridge, port1=0, port2=switch.host_port, cls=TCLink, txo=False)
    for link in LINKS:
        forward = shaping(link, link.bandwidth_mbps, options)
        backward = shaping(link, link.reverse_bandwidth_mbps, options)
        if forward == backward:
            settings = dict(forward, cls=TCLink)
        else:
            # A TCLink is meant to give both ends the same settings.
            settings = dict(cls=PlainLink, cls1=TCIntf, cls2=TCIntf, params1=forward, params2=backward)
        net.addLink(link.source, link.target, port1=link.source_port, port2=link.target_port, **settings)


def finish_link(net: Any, link: Link, options: argparse.Namespace) -> None:
    """Makes room for labels, and checks the shaping, since Mininet goes on where that fails."""
    for bridge, port, bandwidth_mbps in ((link.source, link.source_port, link.bandwidth_mbps),
                                         (link.target, link.target_port, link.reverse_bandwidth_mbps)):
        settings = shaping(link, bandwidth_mbps, options)
        interface = f"{bridge}-eth{port}"
        run(net[bridge], "ip", "link", "set", interface, "mtu", str(LINK_MTU))
        queues = run(net[bridge], "tc", "qdisc", "show", "dev", interface)
        if "bw" in settings and "tbf" not in queues:
            sys.exit(f"{interface} could not be given its bandwidth. Load sch_tbf, or use --no-bandwidths.")
        if "delay" in settings and "netem" not in queues:
            sys.exit(f"{interface} could not be given its delay. Load sch_netem, or use --no-delays.")


def introduce_hosts(net: Any, switch: Switch) -> None:
    """The rules carry no ARP, so a host is told every other host's Ethernet address."""
    interface = f"{switch.host}-eth0"
    lines = [f"route replace default dev {interface}\n"]
    lines += [f"neigh replace {other.host_address} lladdr {other.host_mac} dev {interface} nud permanent\n"
              for other in SWITCHES if other != switch]
    run(net[switch.host], "ip", "-batch", "-", given="".join(lines))


def warn_of_limits(options: argparse.Namespace) -> None:
    too_fast = sum(max(link.bandwidth_mbps, link.reverse_bandwidth_mbps) > MAX_SHAPED_MBPS for link in LINKS)
    if too_fast and not options.no_bandwidths:
        print(f"warning: links above {MAX_SHAPED_MBPS} Mbit/s get no limit: {too_fast}", file=sys.stderr)
    unmeasured = sum(link.delay_ms is None for link in LINKS)
    if unmeasured and not options.no_delays:
        print(f"warning: links of unknown length get no delay: {unmeasured}", file=sys.stderr)
    if options.datapath == "user" and not shutil.which("ethtool"):
        print("warning: without ethtool, pings pass but TCP and UDP have bad checksums", file=sys.stderr)


def raise_own_limits() -> None:
    """Stands in for Mininet's fixLimits, which changes the whole machine's settings for good."""
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))


def main() -> int:
    options = parse_options()
    warn_of_limits(options)
    folder = Path(__file__).resolve().parent
    mininet.net.fixLimits = raise_own_limits
    net = mininet.net.Mininet(controller=None, build=False)
    try:
        build(net, options)
        net.start()
        for link in LINKS:
            finish_link(net, link, options)
        for switch in SWITCHES:
            run(net[switch.bridge], "ovs-ofctl", "-O", "OpenFlow13", "--bundle", "replace-flows",
                switch.bridge, str(folder / switch.rule_file))
            introduce_hosts(net, switch)
            print(f"{switch.bridge} {switch.host} {switch.host_address} {switch.name!r}", flush=True)
        if options.ping:
            lost_pct = net.pingAll(timeout="2")
            return 1 if lost_pct else 0
        CLI(net)
        return 0
    finally:
        net.stop()


if __name__ == "__main__":
    sys.exit(main())
