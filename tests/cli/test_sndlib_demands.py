"""SNDlib's files as --flows, and the unit that they state."""

from typing import Dict, Tuple

from harness import SHARED, Case, main, needs_shared

NET = "source,target,length_km,bandwidth_mbps\nElm,Fir,100,40000\nFir,Oak,100,40000\n"
NATIVE = """?SNDlib native format; type: network; version: 1.0
# network trees

META (
  granularity  = 15min
  time  = 20200102-0315
  unit  = MBITPERSEC
  origin  = counted by hand (twice), unit = none
)

NODES (
  Elm ( 10.5 50.5 )
  Fir ( 11.5 50.5 )
  Oak ( 12.5 50.5 )
)

LINKS (
)

DEMANDS (
  Elm_Oak ( Elm Oak ) 1 7.250000 UNLIMITED
  Oak_Fir ( Oak Fir ) 2 1.5 UNLIMITED
  Oak_Oak ( Oak Oak ) 1 9 UNLIMITED
)

ADMISSIBLE_PATHS (
)
"""
XML = """<?xml version="1.0" encoding="ISO-8859-1"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
 <meta><granularity>15min</granularity><time>20200102-0315</time><unit> MBITPERSEC </unit></meta>
 <networkStructure>
  <nodes coordinatesType="pixel"><node id="Elm"/><node id="Fir"/><node id="Oak"/></nodes>
  <links>
  </links>
 </networkStructure>
 <demands>
  <demand id="a"><source>Elm</source><target>Oak</target><demandValue> 7.250000 </demandValue></demand>
  <demand id="b"><source>Oak</source><target>Fir</target><demandValue> 3.0 </demandValue></demand>
 </demands>
</network>
"""
LINKED = NATIVE.replace("LINKS (\n", "LINKS (\n  L ( Elm Fir ) 40 0 0 0 ( )\n  M ( Fir Oak ) 2 0 0 0 ( )\n")
RATES = {("Elm", "Oak"): 7.25, ("Oak", "Fir"): 3}


class Demands(Case):
    def rates(self, text: str) -> Dict[Tuple[str, str], float]:
        rows = self.rows("traffic", self.write("net.csv", NET), "--flows", self.write("d", text), "--strict",
                         table="flows")
        return {(row["source"], row["destination"]): float(row["rate_mbps"]) for row in rows}

    def check_refused(self, fragment: str, text: str) -> None:
        self.refuses(fragment, "traffic", self.write("net.csv", NET), "--flows", self.write("d", text))

    def test_each_form_gives_the_same_flows(self) -> None:
        bare = NATIVE[NATIVE.index("DEMANDS"):]
        for text in (NATIVE, XML, "\n" + XML, LINKED, bare, NATIVE.replace("\n", "\r\n"),
                     NATIVE.replace("LINKS (\n)", "LINKS ( )")):
            self.assertEqual(self.rates(text), RATES)

    def test_a_stated_unit_is_used(self) -> None:
        one_line = "META ( unit=MBITPERSEC )\n" + NATIVE[NATIVE.index("NODES"):]
        for text in (NATIVE, XML, one_line):
            for unit, mbps in (("GBITPERSEC", 1000), ("KBITPERSEC", 0.001), ("Gbit/s", 1000)):
                self.near(self.rates(text.replace("MBITPERSEC", unit))["Elm", "Oak"], 7.25 * mbps, 1e-9)
            self.check_refused("'MBYTEPERDAY' is not known", text.replace("MBITPERSEC", "MBYTEPERDAY"))

    def test_a_network_uses_its_unit_too(self) -> None:
        net = self.write("net.txt", LINKED.replace("MBITPERSEC", "GBITPERSEC"))
        self.assertEqual([row["bandwidth_mbps"] for row in self.rows("info", net, table="links")], ["40000", "2000"])
        self.assertEqual([row["rate_mbps"] for row in self.rows("info", net, table="demands")], ["7250", "3000"])
        self.refuses("line 7: the unit 'ERLANG'", "info", self.write("net.txt", LINKED.replace("MBITPERSEC", "ERLANG")))

    def test_faults_are_refused_at_their_line(self) -> None:
        self.check_refused("d: line 21: ", NATIVE.replace("( Elm Oak )", "( Elm Ash )"))
        self.check_refused("line 21: a demand should read", NATIVE.replace("7.250000", "much"))
        self.check_refused("line 22: a demand needs", NATIVE.replace("2 1.5", "2 -1.5"))
        self.check_refused("line 11: a demand needs", XML.replace("<target>Fir</target>", ""))
        self.check_refused("cut short", NATIVE[:NATIVE.index("  Oak_Fir")])
        self.check_refused("a second matrix", NATIVE + NATIVE)
        self.check_refused("on a line of its own", NATIVE.replace("DEMANDS (\n", "DEMANDS ("))
        self.check_refused("lists no demands", NATIVE[:NATIVE.index("  Elm_Oak")] + ")\n")

    def test_a_table_titled_demands_stays_a_table(self) -> None:
        self.assertEqual(self.rates("DEMANDS (Mbps)\nsource,target,rate_mbps\nElm,Oak,7.25\nOak,Fir,3\n"), RATES)

    def test_demands_named_as_the_network_are_pointed_to_flows(self) -> None:
        self.assertIn("give this one to --flows", self.sdnscope("info", self.write("d", NATIVE), "--quiet").stderr)

    @needs_shared
    def test_published_networks_give_the_demands_that_they_include(self) -> None:
        for name in ("abilene.txt", "atlanta.txt", "germany50.xml"):
            path = SHARED / "topologies/sndlib" / name
            given, included = (self.rows("traffic", path, "--flows", flows, "--default-length", "1km", table="flows")
                               for flows in (str(path), "included"))
            self.assertGreater(len(given), 100)
            self.assertEqual(given, included)


if __name__ == "__main__":
    main()
