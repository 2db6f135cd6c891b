/* Matrices and edge lists as people save and type them. */
#include "support/check.h"

#include "formats/table/links.h"

typedef struct {
    const char *text;
    const char *expected;
    ImportOptions options;
} Case;

/* "A-B 5;B-C 7ms;", in miles unless a delay; "?" for an unknown length. */
static const char *links_of(const Topology *topology) {
    Text text = {.pool = &test_pool};
    for (const Link *link = topology->links; link < topology->links + topology->link_count;
         link++) {
        text_format(&text, "%s-%s ", topology->nodes[link->source].name,
                    topology->nodes[link->target].name);
        if (!link_measured(link)) {
            text_add(&text, "?;");
        } else if (link->delay_fs != NOT_GIVEN) {
            text_format(&text, "%gms;", fine_value(link->delay_fs));
        } else {
            text_format(&text, "%g;", fine_value(link->length_nm) / KM_PER_MILE);
        }
    }
    return text_string(&text);
}

static void check_read(const Case *cases, size_t count) {
    for (const Case *one = cases; one < cases + count; one++) {
        Topology topology;
        assert_ok(error_wrap(import_text(one->text, &one->options, &topology), "%s", one->text));
        if (!same_text(links_of(&topology), one->expected)) {
            fail_at(__FILE__, __LINE__, "%s\nwas read as %s", one->text, links_of(&topology));
        }
    }
}

#define NAMED "A-B 5;B-C 1204;C-D 7.5;"
#define NUMBERED "1-2 5;2-3 1204;3-4 7.5;"
#define IN_MS "A-B 5ms;B-C 7ms;"

TEST(matrices_in_every_usual_shape) {
    static const Case cases[] = {
        {",A,B,C,D\nA,0,5,0,0\nB,5,0,1204,0\nC,0,1204,0,7.5\nD,0,0,7.5,0\n", NAMED, {0}},
        {",A,B,C,D\rA,,5,,\rB,,,1204,\rC,,,,7.5\rD,,,,", NAMED, {0}},
        {",A,B,C,D\nA\nB,5\nC,,1204\nD,,,7.5\n", NAMED, {0}},
        {"\xEF\xBB\xBFsep=;\r\n;A;B;C;D\r\nA;0;5;-;NA\r\nB;5;0;1.204;Inf\r\nC;-;1.204;0;7,5\r\nD;"
         "NA;Inf;7,5;0\r\n",
         NAMED,
         {0}},
        {"Our network, 2024\n\n# by hand, \"roughly\n,,,,,\n,A,B,C,D,,\nA,,5,,,,\nB,5,,\"1,204 "
         "mi\",,,\n\nC,,1204,,7.5,,\nD,,,7.5,,,\n,,,,\n\nSource: a road atlas\n",
         NAMED,
         {0}},
        {"city\tD\tB\tA\tC\n a \t\t5\t\t\nb\t\t\t5\t1 204\nc\t7.5\t1204\t\t\nd\t\t\t\t7.5\n",
         NAMED,
         {0}},
        {",D,B,A,C\nA,,5,,\nB,,,,1204\nC,7.5,,,\nD,,,,\n", NAMED, {0}},
        {"   A  B    C    D\nA  0  5    0    0\nB  5  0    1204 0\nC  0  1204 0    7.5\nD  0  0    "
         "7.5  0\n",
         NAMED,
         {0}},
        {"A B C D\nA 0 5 0 0\nB 0 1204 0\nC 0 7.5\nD 0\n", NAMED, {0}},
        {"A,B,C,D\n0,5,0,0\n5,0,1204,0\n0,1204,0,7.5\n0,0,7.5,0\n", NAMED, {0}},
        {"A,0,5,0,0\nB,5,0,1204,0\nC,0,1204,0,7.5\nD,0,0,7.5,0\n", NAMED, {0}},
        {"A\nB,5\nC,0,1204\nD,0,0,7.5\n", NAMED, {0}},
        {"#,A,B,C,D\nA,0,5,0,0\nB,5,0,1204,0\nC,0,1204,0,7.5\nD,0,0,7.5,0\n", NAMED, {0}},
        {"Title\n,,,A,B,C,D\n,,A,,5,,\n,,B,,,1204,\n,,C,,,,7.5\n,,D,,,,\n", NAMED, {0}},
        {"0 5 0 0\n5 0 1204 0\n0 1204 0 7.5\n0 0 7.5 0\n", NUMBERED, {0}},
        {"4\n0 5 0 0\n5 0 1204 0\n0 1204 0 7.5\n0 0 7.5 0\n", NUMBERED, {0}},
        {"0\n5 0\n0 1204 0\n0 0 7.5 0\n", NUMBERED, {0}},
        {"5\n0 1204\n0 0 7.5\n", NUMBERED, {0}},
        {",5,,\n5,,1204,\n,1204,,7.5\n,,7.5,\n", NUMBERED, {0}},
        {"0,1,2,3,4\n1,0,5,0,0\n2,5,0,1204,0\n3,0,1204,0,7.5\n4,0,0,7.5,0\n", NUMBERED, {0}},
        {",1,2,3,4\n1,,5,,\n2,,,1204,\n3,,,,7.5\n4,,,,\n", NUMBERED, {0}},
        {"1,2,3,4\n0,5,0,0\n5,0,1204,0\n0,1204,0,7.5\n0,0,7.5,0\n", NUMBERED, {0}},
        {"1,0,5,0,0\n2,5,0,1204,0\n3,0,1204,0,7.5\n4,0,0,7.5,0\n", NUMBERED, {0}},
        {"% km? no\nD = [0 5 Inf Inf; 5, 0, 1204 ...\n Inf\n Inf 1204 0 7.5; % c\n Inf Inf 7.5 "
         "0];\n",
         NUMBERED,
         {0}},
        {"[[0, 5, 0, 0],\n [5, 0, 1204, 0],\n [0, 1204, 0, 7.5],\n [0, 0, 7.5, 0]]", NUMBERED, {0}},
        {"0,5,9\n5,0,7\n9,7,0\n", "1-2 5;1-3 9;2-3 7;", {0}},
        {",A,B\nA,0,5\nB,5,0\n", "A-B 5;", {0}},
        {"Distances in miles\n0 5 9\n5 0 7\n9 7 0\n", "1-2 5;1-3 9;2-3 7;", {0}},
        {",,To,,\n,,A,B,C\nFrom,A,0,5,9\n,B,5,0,7\n,C,9,7,0\n", "A-B 5;A-C 9;B-C 7;", {0}},
        {",B,C,D\nA,5,,\nB,,1204,\nC,,,7.5\n", NAMED, {0}},
        {",A,B,C\nB,5\nC,,1204\nD,,,7.5\n", NAMED, {0}},
        {",5,0,0\n,,1204,0\n,,,7.5\n,,,\n", NUMBERED, {0}},
        {"\"\",A,B,C\n\"1\",0,5,9\n\"2\",5,0,7\n\"3\",9,7,0\n", "A-B 5;A-C 9;B-C 7;", {0}},
        {"|   | A | B |\n|---|--:|--:|\n| A | 0 | 5 |\n| B | 5 | 0 |\n", "A-B 5;", {0}},
        {"          New York  Boston\nNew York         0     190\nBoston         190       0\n",
         "Boston-New York 190;",
         {0}},
        {"Latency,A,B,C\nA,,5,\nB,,,7\nC,,,\n", IN_MS, {0}},
        {"0.1 5 0\n5 0.1 7\n0 7 0.1\n", "1-2 5ms;2-3 7ms;", {.unit = UNIT_MS}},
        {"RTT (ms),A,B,C\nA,0.4,10,\nB,10,0.2,14\nC,,14,0.3\n", IN_MS, {.round_trip = true}},
        {"Delays in ms\n,A,B,C\nA,,5,\nB,,,7\nC,,,\n", IN_MS, {0}},
        {",A,B,C\nA,,5000,\nB,,,7000\nC,,,\n", IN_MS, {.unit = UNIT_US}},
        {",A,B,C\nA,,0.005 s,\nB,,,7ms\nC,,,\n", IN_MS, {0}},
        {"Distance (100 miles)\n,A,B\nA,0,5\nB,5,0\n", "A-B 500;", {0}},
        {"Nautical miles,A,B\nA,0,5\nB,5,0\n", "A-B 5.7539;", {0}},
        {"US,A,B\nA,,5\nB,,\n", "A-B 5;", {0}},
        {"km,A,B\nA,,1.609344\nB,,\n", "A-B 1;", {0}},
        {",A,B,C\nA,999,0,999\nB,0,0,7\nC,999,7,0\n", "A-B 0;B-C 7;", {.no_link = "999"}},
        {",A,B,C\nA,0,1,0\nB,1,0,1\nC,0,1,0\n", "A-B ?;B-C ?;", {0}},
        {",A,B,C\nA,0,4,9\nB,6,0,7\nC,0,7,0\n",
         "A-B 5;A-C 9;B-C 7;",
         {.asymmetric = ASYMMETRIC_MEAN}},
        {",A,B\nA,0,4\nB,6,0\n", "A-B 6;", {.asymmetric = ASYMMETRIC_MAX}},
        {",Malm\xF6,B\nMalm\xF6,0,4\nB,4,0\n", "B-Malm\xC3\xB6 4;", {0}},
        {",#1,NA,B\n#1,,4,\nNA,,,5\nB,,,\n", "#1-NA 4;B-NA 5;", {0}},
        {";A;B;C\nA;;1,204;\nB;;;335\nC;;;\n", "A-B 1204;B-C 335;", {.decimal = DECIMAL_POINT}},
    };
    check_read(cases, COUNT_OF(cases));
}

TEST(edge_lists_in_every_usual_shape) {
    static const Case cases[] = {
        {"source,target,length_mi\nA,B,5\nB,C,1204\nC,D,7.5\n", NAMED, {0}},
        {"Links from west to east\nId;Distance "
         "(miles);To;From;;\n1;5;A;B;;\n2;1.204;B;C;;\n3;7,5;C;D;;\n",
         NAMED,
         {0}},
        {"A B 5\nB\tC   1,204 mi\nC D 7.5\n", NAMED, {0}},
        {"A, B, 5\nB, C, 1204\nC, D, 7.5\nB, A, 5\nC, B, 1204\nD, C, 7.5\n", NAMED, {0}},
        {"A,\tB,\t5\nB,\tC,\t1204\nC,\tD,\t7.5\n", NAMED, {0}},
        {"A B 5,0\nB C 1204,0\nC D 7,5\n", NAMED, {0}},
        {",u,v,weight\n0,A,B,5\n1,B,C,1204\n2,C,D,7.5\n", NAMED, {0}},
        {"here,there,far\nA,B,5\nB,C,1204\nC,D,7.5\n", NAMED, {0}},
        {"src,dst,km,road\nA,B,1,5\nB,C,1,1204\nC,D,1,7.5\n", NAMED, {.value_column = "road"}},
        {"source,target,miles\nA,B,9\nA,B,5\nB,C,1204\n#A,D,1\nC,C,2\nC,D,7.5\nA,C,Inf\n",
         NAMED,
         {0}},
        {"1 2 5\n2 3 1204\n3 4 7.5\n", NUMBERED, {0}},
        {"A,B,\nB,C,7\nC,D,\n", "A-B ?;B-C 7;C-D ?;", {0}},
        {"Our topology 1991\nA B 5 # old\nB C 1204\nC D 7.5\n", NAMED, {0}},
        {"NSFNET 4 3\n1 2 5\n2 3 1204\n3 4 7.5\n", NUMBERED, {0}},
        {"nodes 4\nlinks 3\n1 2 5\n2 3 1204\n3 4 7.5\n", NUMBERED, {0}},
        {"A,B,5\nB,C,1204\nC,D,7.5\n\nSource: an atlas, 2020\n", NAMED, {0}},
        {"from,to,distance,unit\nA,B,5,ms\nB,C,0.007,s\n", IN_MS, {0}},
        {"A B {'delay': 5, 'kind': 'a, b'}\nB C {'delay': 7}\n", IN_MS, {0}},
        {"4\n3\n1 2 5\n2 3 1204\n3 4 7.5\n", NUMBERED, {0}},
        {"4 3\n1 2 5\n2 3 1204\n3 4 7.5\n", NUMBERED, {0}},
        {"4 6 2\n1 2 5\n2 3 1204\n3 4 7.5\n2 1 5\n3 2 1204\n4 3 7.5\n", NUMBERED, {0}},
        {"# source target delay (ms)\nA B 5\nB C 7\n", IN_MS, {0}},
        {"from,to,delay_ns\nA,B,5e6\nB,C,7e6\n", IN_MS, {0}},
        {"nodeA|nodeB|latency\nA|B|5\nB|C|7\n", IN_MS, {0}},
        {"San+Jose,+CA40 Dallas,+TX41 5\nDallas,+TX41 San+Jose,+CA40 5\nLondon42 Dallas,+TX41 7\n",
         "Dallas,+TX41-London42 7ms;Dallas,+TX41-San+Jose,+CA40 5ms;",
         {0}},
        {"source,target,miles\nMalmo\xCC\x88,A,5\nMalm\xC3\xB6,B,6\n",
         "A-Malm\xC3\xB6 5;B-Malm\xC3\xB6 6;",
         {0}},
        {"A,B\nB,C\n", "A-B ?;B-C ?;", {0}},
        {"Site 1,Site 2\nSite 2,Site 3\n", "Site 1-Site 2 ?;Site 2-Site 3 ?;", {0}},
        {"New York,Los Angeles,5\n\"Washington, DC\",New York,0\n",
         "Los Angeles-New York 5;New York-Washington, DC 0;",
         {0}},
        {"source,target,miles\n'=A,''-B,5\n", "'-B-=A 5;", {0}},
    };
    check_read(cases, COUNT_OF(cases));
}

TEST(faults_are_named_with_their_place) {
    static const Case cases[] = {
        {"", "empty", {0}},
        {"just some words\n", "no matrix or edge list", {0}},
        {",A,B\nA,0,-5\nB,5,0\n", "line 2, column 3 (A to B): -5 is negative", {0}},
        {",A,B,C\nA,0,5,\nB,5,0,7O\nC,,70,0\n",
         "line 3, column 4 (B to C): '7O' is not a number",
         {0}},
        {",A,B\nA,0,5\nB,6,0\n",
         "A to B (line 2, column 3) differs from B to A (line 3, column 2)",
         {0}},
        {",A,B,C\nA,0,5,9\nB,5,0,7\nC,0,7,0\n", "A to C (line 2, column 4) is one-way", {0}},
        {",A,B,A\nA,0,5,0\nB,5,0,0\nA,0,0,0\n", "line 1, column 4: the node 'A' is repeated", {0}},
        {",A,B,C\nA,0,5,0\nB,5,0,0\nB,0,0,0\n", "line 4, column 1: the name 'B' is repeated", {0}},
        {",A,B,C\nA,0,5\nB,5,0,7\nC,0,7,0\n", "line 2: the row 'A' has 2 values", {0}},
        {",A,B,C\nA,0,5,0\nB,5,0,1,204\nC,0,7,0\n", "line 3: the row 'B' has 4 values", {0}},
        {",A,B,C\nA,0,5,0\nB,5,0,7\n", "the column 'C' has no row", {0}},
        {",A,B,C\nA,0,5,0\nB,5,0,7\nZ,0,7,0\n", "the row 'Z' matches no column", {0}},
        {",A,B\nA,3,5\nB,5,0\n", "(A to A): a node is 3 from itself", {0}},
        {";A;B;C\nA;;1,204;\nB;;;335\nC;;;\n", "--decimal", {0}},
        {";A;B;C\nA;;1,5;\nB;;;2.5\nC;;;\n", "use one mark", {0}},
        {"0,1,2,3\n1,0,1,2\n2,1,0,1\n3,2,1,0\n", "--labels", {0}},
        {",A,B\nA,0,1e30\nB,1e30,0\n", "past the limit", {0}},
        {"source,target,km\nA,B,1,204\n", "line 2: the row has 4 cells where 3", {0}},
        {"source,target,km\nA,B,5\nB,C\n", "line 3: the row has 2 cells", {0}},
        {"source,target,km\nA,,5\n", "line 2, column 2: a node has no name", {0}},
        {"source,target,km\nA,B,5\nB,A,6\n", "--asymmetric", {0}},
        {"source,target,km\nA,\"B,5\nB,C,6\n", "line 2: a quote opens here", {0}},
        {"source,target,km\nA\x1B[2J,B,5\n", "control character", {0}},
        {"source,target,km,km\nA,B,5,6\n", "mean the same", {0}},
        {"4 5\n1 2 5\n2 3 6\n3 4 7\n", "says 5 links, but 3 follow", {0}},
        {"A B 5 10\nB C 6 10\n", "needs a header", {0}},
        {"target,length_km,bandwidth\nA,5,10\nB,6,10\n", "name them source and target", {0}},
        {"from,to,km\nMalm\xC3\xB6,\xC3\x85rhus,5\nZ\xFFrich,Oslo,6\n",
         "line 3: this is not UTF-8",
         {0}},
        {"A,B,5\nB,C,7\nC,D\n", "line 3: the row has 2 cells", {0}},
        {"A B 5\nB C 7\nEnd here\n", "line 3: the row has 2 cells", {0}},
        {"A,B,3O5\nB,C,7\nC,A,9\n", "line 1, column 3: '3O5'", {0}},
        {"Oslo,Bergen\nBergen,Alta,7\nAlta,Oslo,9\n", "line 1: the row has 2 cells", {0}},
        {"from,to,drive_hours\nA,B,5\n", "does not read", {.value_column = "drive_hours"}},
        {"Yards,A,B\nA,0,5\nB,5,0\n", "does not read", {0}},
        {"Links of 100 km or more\n,A,B\nA,0,5\nB,5,0\n", "unit in doubt", {0}},
        {"A-B 5\nB-C 7\n", "one name and a number", {0}},
        {"name,lat,lon\nOslo,59.9,10.7\nBergen,60.4,5.3\n", "--nodes", {0}},
        {"999 5 7\n5 999 9\n7 9 999\n", "--no-link 999", {0}},
        {"[0 5; 5 0", "no closing", {0}},
    };
    for (const Case *one = cases; one < cases + COUNT_OF(cases); one++) {
        Topology topology;
        assert_fails(import_text(one->text, &one->options, &topology), one->expected);
    }
}

TEST(doubtful_readings_are_warned_of) {
    static const char *const cases[][2] = {
        {"0 5 999 999\n5 0 7 999\n999 7 0 8\n999 999 8 0\n", "give --no-link 999"},
        {"0 1 0\n1 0 1\n0 1 0\n", "holds no distances"},
        {",A,B,C\nA,0,0,Inf\nB,0,0,7\nC,Inf,7,0\n", "links of length 0"},
        {"source,target,km\nParis,Lyon,5\nparis,Nice,6\n", "differ only in case"},
        {"source,target,rtt_ms\nA,B,5\n", "--round-trip"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Notes notes = topology_of(cases[i][0])->notes;
        bool warned = false;
        for (size_t line = 0; line < notes.count; line++) {
            warned |= notes.items[line].severity == SEVERITY_WARNING &&
                      strstr(notes.items[line].text, cases[i][1]);
        }
        assert_true(warned);
    }
}

TEST(a_table_is_found_inside_its_margins) {
    Draft draft = {.pool = &test_pool, .options = &(ImportOptions){0}};
    Document document = {.draft = &draft, .schema = &LINKS_SCHEMA};
    Frame frame;
    assert_ok(document_open_text(
        &document,
        "Road distances in km\n,,Oslo,Alta\n,Oslo,0,1750\n,Alta,1750,0\n\nSource: an atlas\n"));
    assert_ok(document_choose(&document, pairs_fit, &frame));
    assert_ok(frame_outline(&frame));
    assert_true(frame.layout.is_matrix && frame.layout.row_labels);
    assert_string_equal(block_range(&test_pool, &frame.block), "B2:D4");
    assert_int_equal(frame.body.row_count, 2);
    assert_string_equal(text_string(&frame.titles), "Road distances in km; Source: an atlas");
    assert_non_null(notes_find(&draft.notes, "remark-skipped"));
}

TEST(only_a_matrix_of_distances_has_its_unit_noted) {
    assert_non_null(notes_find(&topology_of("0,1750\n1750,0\n")->notes, NOTE_TABLE_UNIT));
    const Notes *notes = &topology_of("0,1\n1,0\n")->notes;
    assert_null(notes_find(notes, NOTE_TABLE_UNIT));
    assert_non_null(notes_find(notes, "matrix-without-labels"));
}

static Error *with_nodes(const char *network, const char *nodes, Topology *topology) {
    return import_topology(&test_pool,
                           &(InputFiles){.network = {"n.csv", network, strlen(network)},
                                         .nodes = {"n.nodes.csv", nodes, strlen(nodes)}},
                           &(ImportOptions){0}, topology);
}

TEST(a_nodes_file_names_and_places_nodes) {
    Topology topology;
    assert_ok(with_nodes("0 1\n1 0\n", "id;Name;Lat;Lon;people\n1;Zero;0;0,5 W;7\n2;East;0;0,5;\n",
                         &topology));
    assert_string_equal(links_of(&topology), "East-Zero 69.0934;");
    assert_string_equal(topology.nodes[1].extras[0], "7");
    assert_fails(with_nodes("A,B,5\nB,C,5\n", "name,latitude,longitude\nA,-122,47\n", &topology),
                 "n.nodes.csv: line 2, column 2: -122 is no latitude");
    assert_fails(with_nodes("A,B,5\nB,C,5\n", "name,weight\nA,1\na,2\n", &topology), "repeated");
    assert_fails(with_nodes("A,B,5\nB,C,5\n", "name,weight\nX,1\n", &topology), "found no column");
}

RUN_TESTS(CASE(matrices_in_every_usual_shape), CASE(edge_lists_in_every_usual_shape),
          CASE(faults_are_named_with_their_place), CASE(doubtful_readings_are_warned_of),
          CASE(a_table_is_found_inside_its_margins),
          CASE(only_a_matrix_of_distances_has_its_unit_noted),
          CASE(a_nodes_file_names_and_places_nodes))
