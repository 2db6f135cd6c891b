"""What a table states is used, or else it is warned of or refused."""

from harness import main
from test_table_choices import KM, MS, NET, Tables, Values

KM_MATRIX = ",Ayr,Bude,Cork\nAyr,0,12,30\nBude,12,0,25\nCork,30,25,0\n"
MS_MATRIX = ",Ayr,Bude,Cork\nAyr,0,4,9\nBude,4,0,7\nCork,9,7,0\n"
RATE_MATRIX = ",Ayr,Bude,Cork\nAyr,0,2,0\nBude,0,0,3\nCork,7,0,0\n"
KM_ROWS = "Ayr,Bude,12\nAyr,Cork,30\nBude,Cork,25\n"
MS_ROWS = "Ayr,Bude,4\nAyr,Cork,9\nBude,Cork,7\n"
RATE_ROWS = "Ayr,Bude,2\nBude,Cork,3\nCork,Ayr,7\n"
RATES: Values = {"Ayr>Bude": 2, "Bude>Cork": 3, "Cork>Ayr": 7}
REVERSED: Values = {"Bude>Ayr": 2, "Cork>Bude": 3, "Ayr>Cork": 7}


def times(factor: float, values: Values) -> Values:
    return {pair: round(factor * value, 9) for pair, value in values.items()}


class Names(Tables):
    def test_a_linked_site_is_no_total_though_its_length_adds_up(self) -> None:
        for name in ("Soma", "Total"):
            with self.subTest(name):
                self.assertEqual(self.links(f"{NET}{name},Cork,67\n", warns="was read as a node"),
                                 {**KM, f"Cork-{name}": 67})

    def test_a_site_of_the_network_keeps_a_flow_that_adds_up(self) -> None:
        self.write("net.csv", NET + "Cork,Soma,5\nSoma,Total,6\n")
        self.assertEqual(self.flows(f"from,to,mbps\n{RATE_ROWS}Total,Soma,12\n",
                                    warns="'Total' (line 6) was read as a node"),
                         {**RATES, "Total>Soma": 12})

    def test_text_on_the_diagonal_is_named_and_moves_no_label(self) -> None:
        for text in (KM_MATRIX.replace("Ayr,0", "Ayr,self"), KM_MATRIX.replace(",0", ",self")):
            self.write("bad.csv", "km" + text)
            self.refuses("'self'", "info", "bad.csv")

    def test_a_list_of_statistics_is_no_second_network(self) -> None:
        self.assertEqual(self.links(f"{NET}\nStatistics\nLongest,30\nShortest,12\n"), KM)

    def test_a_written_zero_on_the_diagonal_keeps_a_node(self) -> None:
        text = ("km,Ayr,Bude,Cork,Soma\nAyr,0,12,30,42\nBude,12,0,25,37\nCork,30,25,0,55\n"
                "Soma,42,37,55,0\n")
        self.assertEqual(self.links(text, warns="'Soma' was read as a node"),
                         {**KM, "Ayr-Soma": 42, "Bude-Soma": 37, "Cork-Soma": 55})

    def test_codes_that_are_also_words_for_ends_are_nodes(self) -> None:
        for corner in ("km", "Distance (km)\n"):
            text = f"{corner},DE,FR,TO\nDE,0,12,30\nFR,12,0,25\nTO,30,25,0\n"
            self.assertEqual(self.links(text), {"DE-FR": 12, "DE-TO": 30, "FR-TO": 25})

    def test_the_margins_of_pandas_are_no_nodes(self) -> None:
        pivot = "source,Ayr,Bude,Cork,All\nAyr,,2.0,,2\nBude,,,3.0,3\nCork,7.0,,,7\nAll,7,2,3,12\n"
        self.assertEqual(self.flows(pivot), RATES)
        stacked = NET + "Ayr,All,42\nBude,All,25\nAll,Bude,12\nAll,Cork,55\nAll,All,67\n"
        self.assertEqual(self.links(stacked), KM)

    def test_a_candidate_marked_n_is_none(self) -> None:
        self.write("sites.csv", "name,candidate\nAyr,Y\nBude,N\nCork,Y\n")
        words = ("net.csv", "--nodes", "sites.csv")
        self.assertEqual(self.nodes("candidate", *words), {"Ayr": 1, "Bude": 0, "Cork": 1})
        # Bude is the most central, and would otherwise come first.
        self.assertEqual([row["controller"] for row in self.rows("sweep", *words)],
                         ["Ayr", "Cork", "Bude"])

    def test_candidates_marked_only_by_yes_draw_a_warning(self) -> None:
        self.write("sites.csv", "name,candidate\nAyr,yes\nBude,\nCork,yes\n")
        self.assertEqual(self.nodes("candidate", "net.csv", "--nodes", "sites.csv", warns="blank"),
                         {"Ayr": 1, "Bude": 1, "Cork": 1})


class Directions(Tables):
    def test_the_corner_cell(self) -> None:
        self.assertEqual(self.flows("from\\to" + RATE_MATRIX), RATES)
        for corner in ("to\\from", "receiver\\sender"):
            self.assertEqual(self.flows(corner + RATE_MATRIX), REVERSED, corner)

    def test_a_title(self) -> None:
        for title in ("Columns are sources", "Traffic from column to row"):
            self.assertEqual(self.flows(f"{title}\n{RATE_MATRIX}"), REVERSED, title)

    def test_a_list_that_puts_the_target_first(self) -> None:
        for ends in ("to,from", "dst_name,src_name", "receiver,sender", "egress,ingress"):
            self.assertEqual(self.flows(f"{ends},mbps\n{RATE_ROWS}"), REVERSED, ends)


class Units(Tables):
    def test_the_title_of_a_list_of_flows(self) -> None:
        self.assertEqual(self.flows(f"Traffic (Gbps)\nsource,target,rate\n{RATE_ROWS}"),
                         times(1000, RATES))

    def test_traffic_is_the_rate_and_capacity_is_not(self) -> None:
        for text in ("from,to,capacity_mbps,traffic_mbps\nAyr,Bude,1000,2\n",
                     "from,to,traffic_mbps,capacity_mbps\nAyr,Bude,2,1000\n"):
            self.assertEqual(self.flows(text, warns="'capacity_mbps' was not used"),
                             {"Ayr>Bude": 2})
        self.assertEqual(self.flows("from,to,capacity_mbps\nAyr,Bude,1000\n", warns="capacity"),
                         {"Ayr>Bude": 1000})

    def test_multipliers_of_lengths(self) -> None:
        for unit, factor in (("x100 km", 100), ("1000 km", 1000), ("10^3 km", 1000), ("10^3 m", 1)):
            for text in (f"Distance ({unit})\n{KM_MATRIX}", f"from,to,length ({unit})\n{KM_ROWS}"):
                with self.subTest(text):
                    self.assertEqual(self.links(text), times(factor, KM))

    def test_multipliers_of_delays(self) -> None:
        for unit, factor in (("tenths of ms", 0.1), ("1/10 ms", 0.1), ("x 10^-3 s", 1),
                             ("10⁻⁴ s", 0.1), ("ms ×10²", 100)):
            for text in (f"Latency ({unit})\n{MS_MATRIX}", f"from,to,delay ({unit})\n{MS_ROWS}"):
                with self.subTest(text):
                    self.assertEqual(self.delays(text), times(factor, MS))

    def test_a_multiplier_of_rates(self) -> None:
        self.assertEqual(self.flows(f"Traffic (10^3 Mbps)\n{RATE_MATRIX}"), times(1000, RATES))

    def test_a_year_is_no_multiplier(self) -> None:
        for title in ("Distances 2024 (km)", "Distances in km (2000)", "2000 distances in km",
                      "Distances 2024 km"):
            with self.subTest(title):
                self.assertEqual(self.links(f"{title}\n{KM_MATRIX}"), KM)

    def test_a_number_about_something_else_is_no_multiplier(self) -> None:
        self.assertEqual(self.links(f"Distances in km (cost in millions)\n{KM_MATRIX}"), KM)
        for title in ("Latency (ms) x 100 probes", "Latency of links under 500 km"):
            self.assertEqual(self.delays(f"{title}\n{MS_MATRIX}"), MS, title)

    def test_a_column_of_units(self) -> None:
        text = "from,to,delay,delay_unit\nAyr,Bude,4000,us\nAyr,Cork,9,ms\nBude,Cork,0.007,s\n"
        self.assertEqual(self.delays(text), MS)
        text = "from,to,rate,rate_unit\nAyr,Bude,2000,kbps\nBude,Cork,3,Mbps\nCork,Ayr,0.007,Gbps\n"
        self.assertEqual(self.flows(text), RATES)

    def test_a_unit_in_another_table_draws_a_warning(self) -> None:
        text = f"All values in Gbps\n\nMorning\n{RATE_MATRIX}\nEvening\n{RATE_MATRIX}"
        self.assertEqual(self.flows(text, "--flows-block", "1"), times(1000, RATES))
        self.assertEqual(self.flows(text, "--flows-block", "2", warns="--flows-unit"), RATES)

    def test_a_footnote_belongs_to_the_table_above_it(self) -> None:
        text = f"{KM_MATRIX}All values in km\n\n{MS_MATRIX}All values in ms\n"
        self.assertEqual(self.links(text, "--block", "1"), KM)
        self.assertEqual(self.delays(text, "--block", "2"), MS)


class Measurements(Tables):
    def test_lost_pings_are_no_samples(self) -> None:
        for lost in ("*", "timeout"):
            text = (f"src,dst,rtt_ms\nAyr,Bude,6\nAyr,Bude,{lost}\nAyr,Bude,{lost}\nAyr,Bude,10\n"
                    f"Ayr,Cork,{lost}\nAyr,Cork,18\nBude,Cork,14\n")
            with self.subTest(lost):
                self.assertEqual(self.delays(text, "--round-trip"), MS)

    def test_a_measured_diagonal_is_dropped(self) -> None:
        text = "ms,Ayr,Bude,Cork\nAyr,0.2,4,9\nBude,4,0.3,7\nCork,9,7,0.1\n"
        self.assertEqual(self.delays(text), MS)
        self.assertEqual(self.delays(text.replace("0.3", "5"), warns="line 3, column 3"), MS)


class NoGap(Tables):
    def test_matrices_side_by_side(self) -> None:
        text = "".join(f"{left},{right}\n" for left, right in
                       zip(("km" + KM_MATRIX).splitlines(), ("ms" + MS_MATRIX).splitlines()))
        self.refuses("2 at E1:H4", "info", self.write("both.csv", text))
        self.assertEqual(self.links(text, "--block", "1"), KM)
        self.assertEqual(self.delays(text, "--block", "2"), MS)

    def test_lists_side_by_side(self) -> None:
        text = "from,to,km,from,to,km\nAyr,Bude,12,Ayr,Cork,30\nBude,Cork,25,Cork,Deal,5\n"
        self.refuses("2 at D1:F3", "info", self.write("both.csv", text))
        self.assertEqual(self.links(text, "--block", "1"), {"Ayr-Bude": 12, "Bude-Cork": 25})
        self.assertEqual(self.links(text, "--block", "2"), {"Ayr-Cork": 30, "Cork-Deal": 5})


if __name__ == "__main__":
    main()
