/* Files of flows and of masters. */
#include "support/check.h"

#include "base/random.h"
#include "formats/flows_formats.h"
#include "formats/table/masters.h"

#define SQUARE "source,target,km\nA,B,1\nB,C,1\nC,D,1\nD,A,1\n"

static Error *read_flows(const Topology *topology, const char *text, FlowList *flows) {
    return flows_read(&test_pool, &(InputFile){"flows", text, strlen(text)}, topology,
                      &(ImportOptions){0}, &(Notes){0}, flows);
}

/* "A>B 5;" */
static const char *flows_of(const Topology *topology, const char *text) {
    FlowList flows;
    assert_ok(read_flows(topology, text, &flows));
    Text list = {.pool = &test_pool};
    for (size_t i = 0; i < flows.count; i++) {
        text_format(&list, "%s>%s %g;", topology->nodes[flows.items[i].source].name,
                    topology->nodes[flows.items[i].target].name, flows.items[i].rate_mbps);
    }
    return text_string(&list);
}

TEST(a_matrix_has_many_layouts) {
    static const char *const cases[][2] = {
        {"Mbps,A,B,C\nA,0,1,2\nB,3,0,\nC,-,4,0\n", "A>B 1;A>C 2;B>A 3;C>B 4;"},
        {"demand,A,B\nA,9,1\nB,3,9\n", "A>B 1;B>A 3;"},
        {"demand,a,b\n5,C,D\n", "C>D 5;"},
        {"Traffic in Gbit/s\n\n;A;B\nA;0;1,5\nB;2;0\n", "A>B 1500;B>A 2000;"},
        {",A,B\nA,0,500\nB,20,0\nUnit: kbit/s\n", "A>B 0.5;B>A 0.02;"},
        {",A,B,C\nA,0,2 Gbps,1 Gbps\nB,5 Mbit/s,0,1G\nC,,,\n", "A>B 2000;A>C 1000;B>A 5;B>C 1000;"},
        {"In units of 100 kbps\n,A,B\nA,0,1\nB,2,0\n", "A>B 0.1;B>A 0.2;"},
        {"A,B,5\nB,C,7\n", "A>B 5;B>C 7;"},
        {",B,C\nA,1,2\nB,,3\n", "A>B 1;A>C 2;B>C 3;"},
        {"A\nB,5\nC,9,7\n", "B>A 5;C>A 9;C>B 7;"},
        {"A,B,C\n0,1,2\n3,0,4\n5,6,0\n", "A>B 1;A>C 2;B>A 3;B>C 4;C>A 5;C>B 6;"},
        {",A,B,C,Total\nA,0,1,2,3\nB,4,0,0,4\nC,0,7,0,7\nTotal,4,8,2,14\n",
         "A>B 1;A>C 2;B>A 4;C>B 7;"},
        /* D's rates are the sums of the others'. */
        {",A,B,C,D\nA,0,1,2,3\nB,4,0,0,4\nC,0,7,0,7\nD,4,8,2,14\n",
         "A>B 1;A>C 2;A>D 3;B>A 4;B>D 4;C>B 7;C>D 7;D>A 4;D>B 8;D>C 2;"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_string_equal(flows_of(topology_of(SQUARE), cases[i][0]), cases[i][1]);
    }
}

TEST(doubtful_flows_are_refused) {
    static const char *const cases[][2] = {
        {",A,Bx\nA,0,1\nBx,2,0\n", "nearest names are B"},
        {"km,A,B\nA,0,1\nB,1,0\n", "unit in doubt"},
        {"MBps,A,B\nA,0,1\nB,1,0\n", "unit in doubt"},
        {"A 100 Gbps backbone\n,A,B\nA,0,1\nB,1,0\n", "unit in doubt"},
        {",A,B\nA,0,-1\nB,1,0\n", "line 2, column 3"},
        {",A,B\nA,5,0\nB,0,5\n", "no rate"},
        {"0,1,2\n3,0,4\n5,6,0\n", "without labels"},
        {"A,B\nB,C\n", "no column of rates"},
        {"DEMANDS 1\nlabel src dest bw\nd 0 1 5\n", ".graph"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        FlowList flows;
        assert_fails(read_flows(topology_of(SQUARE), cases[i][0], &flows), cases[i][1]);
    }
}

/* Nodes are named from 1, so past 9 their order in the matrix is not the topology's. */
static void check_seeded_matrix(gsl_rng *random, uint32_t size, bool labelled) {
    Text ring = {.pool = &test_pool};
    Text matrix = {.pool = &test_pool};
    Text expected = {.pool = &test_pool};
    text_add(&ring, "source,target\n");
    for (uint32_t node = 1; node <= size; node++) {
        text_format(&ring, "%u,%u\n", node, node % size + 1);
        if (labelled) {
            text_format(&matrix, ",%u", node);
        }
    }
    for (uint32_t from = 1; from <= size; from++) {
        text_add(&matrix, "\n");
        if (labelled) {
            text_format(&matrix, "%u,", from);
        }
        for (uint32_t to = 1; to <= size; to++) {
            const uint32_t rate = random_below(random, 6);
            text_format(&matrix, to < size ? "%u," : "%u", rate);
            if (rate > 0 && from != to) {
                text_format(&expected, "%u>%u %u;", from, to, rate);
            }
        }
    }
    assert_string_equal(flows_of(topology_of(text_string(&ring)), text_string(&matrix)),
                        text_string(&expected));
}

TEST(seeded_matrices_read_back) {
    for (uint32_t seed = 0; seed < 300; seed++) {
        gsl_rng *random = random_stream(&test_pool, seed, RANDOM_TRAFFIC, 0);
        check_seeded_matrix(random, 6 + random_below(random, 8), seed % 2 == 0);
    }
}

TEST(repetita_counts_nodes_in_file_order) {
    const Topology *topology =
        topology_of("NODES 3\nlabel x y\nZ 0 0\nA 0 0\nM 0 0\nEDGES 2\nlabel src dest weight bw "
                    "delay\ne 0 1 1 1 1\nf 1 2 1 1 1\n");
    assert_string_equal(flows_of(topology, "DEMANDS 2\nlabel src dest bw\nd 0 2 1500\ne 1 0 20\n"),
                        "Z>M 1.5;A>Z 0.02;");
    FlowList flows;
    assert_fails(read_flows(topology, "DEMANDS 1\nlabel src dest bw\nd 0 3 1\n", &flows),
                 "position '3'");
    assert_fails(read_flows(topology, "DEMANDS 2\nlabel src dest bw\nd 0 1 1\n", &flows),
                 "cut short");
}

static Error *read_masters(const char *text, Masters *masters) {
    return masters_file_read(&test_pool, &(InputFile){"masters", text, strlen(text)},
                             topology_of("source,target\nA,B b\nB b,C\n"), &(ImportOptions){0},
                             &(Notes){0}, masters);
}

TEST(masters_come_back_from_each_format) {
    static const char *const files[] = {
        "k,objective,switch,controller,latency_ms\n2,x,A,C,1\n2,x,B b,B b,0\n2,x,C,C,0\n",
        " k  switch  controller\n10  C       C\n10  B b     B b\n10  A       C\n",
        ("[{\"switch\": \"A\", \"controller\": \"C\"}, {\"switch\": \"C\", \"controller\": \"C\"}, "
         "{\"switch\": \"B b\", \"controller\": \"B b\"}]")};
    Masters masters;
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        assert_ok(read_masters(files[i], &masters));
        assert_memory_equal(masters.master_of_node, ((uint32_t[]){2, 1, 2}), 3 * sizeof(uint32_t));
        assert_int_equal(masters.controllers.count, 2);
    }
    assert_fails(read_masters("k,switch,controller\n1,A,A\n2,C,A\n", &masters), "one -k");
    assert_fails(read_masters("switch,controller\nA,A\nC,A\n", &masters), "'B b' has no master");
    assert_fails(read_masters("switch,controller\nA,A\nA,C\n", &masters), "listed again");
}

RUN_TESTS(CASE(a_matrix_has_many_layouts), CASE(doubtful_flows_are_refused),
          CASE(seeded_matrices_read_back), CASE(repetita_counts_nodes_in_file_order),
          CASE(masters_come_back_from_each_format))
