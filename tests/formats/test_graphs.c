/* GML, GraphML, JSON and SNDlib, and the repairs that they need. */
#include "support/check.h"

#define DEGREE_KM (6371.0088 * M_PI / 180)

TEST(one_network_reads_the_same_in_every_format) {
    static const char *const files[] = {
        "Creator \"x\"\ngraph\n[\n# note\nnode [ id 7 label \"A&amp;&#246;\" Latitude 0 Longitude "
        "10.5 graphics [ x 5 ] ] edge [ source 7 target 8 LinkSpeed \"1\" LinkSpeedRaw "
        "1000000000.0 ] node [ label \"B\" id 8 pos 11.5 pos 0 ] ]",
        "<?xml version='1.0' encoding='ISO-8859-1'?><g:graphml xmlns:g='u'><key id='y' for='node' "
        "attr.name='Latitude'><default>0</default></key><key id='x' for='node' "
        "attr.name='Longitude'/><key id='b' for='edge' attr.name='bandwidth_gbps'/><graph "
        "edgedefault='directed'><node id='A&amp;\xF6'><data key='x'>10.5</data></node><node "
        "id='B'><data key='x'> 11.5 </data></node><edge source='B' target='A&amp;\xF6'><data "
        "key='b'>1</data></edge><edge target='B' source='A&amp;\xF6'><data "
        "key='b'>1</data></edge></graph></g:graphml>",
        "{\"nodes\": [{\"id\": 0, \"name\": \"A&\\u00f6\", \"pos\": [10.5, 0]}, {\"id\": \"B\", "
        "\"pos\": [11.5, 0]}], \"edges\": [{\"source\": 0, \"target\": \"B\", \"bandwidth\": \"1 "
        "Gbps\", \"ecmp\": {\"dist\": 3}}]}",
        "{\"nodes\": [{\"name\": \"A&\\u00f6\", \"lon\": 10.5, \"lat\": 0}, {\"name\": \"B\", "
        "\"pos\": [11.5, 0]}], \"links\": [{\"source\": 0, \"target\": 1, \"capacity\": 1000}]}",
        "?SNDlib native format\nMETA (\n origin = a (b\n)\nNODES (\n A&\xC3\xB6 ( 10.5 0 )\n B "
        "(11.5 0.0)\n)\nLINKS (\n L1 ( A&\xC3\xB6 B ) 1000.00 0 0 0 ( 40 1 )\n)\nDEMANDS (\n D ( B "
        "B ) 1 1 UNLIMITED\n)\n",
        "<network><networkStructure><nodes coordinatesType='geographical'><node "
        "id='A&amp;&#246;'><coordinates><x>10.5</x><y>0</y></coordinates></node><node "
        "id='B'><coordinates><x>11.5</x><y>0</y></coordinates></node></nodes><links><link "
        "id='L'><source>B</source><target>A&amp;&#246;</target><preInstalledModule><capacity>1000</"
        "capacity></preInstalledModule><additionalModules><addModule><capacity>4</capacity></"
        "addModule></additionalModules></link></links></networkStructure><demands><demand "
        "id='d'><source>B</source></demand></demands></network>",
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        const Topology *topology = topology_of(files[i]);
        assert_int_equal(topology->node_count, 2);
        assert_int_equal(topology->link_count, 1);
        assert_string_equal(topology->nodes[0].name, "A&\xC3\xB6");
        assert_close(fine_value(topology->links[0].length_nm), DEGREE_KM);
        assert_close(topology->links[0].field[LINK_BANDWIDTH], 1000);
    }
}

static const char *gml_of(const char *const *parts, size_t count, bool reversed) {
    Text text = {.pool = &test_pool};
    for (size_t i = 0; i < count; i++) {
        text_add(&text, parts[reversed ? count - 1 - i : i]);
    }
    return pool_format(&test_pool, "graph [ %s ]", text_string(&text));
}

static const char *const UNTIDY[] = {"node [ id 1 label \"W\" Latitude 0 Longitude 179 ]",
                                     "node [ id 2 label \"None\" ]",
                                     "node [ id 3 label \"None\" ]",
                                     "node [ id 4 label \"E\" Latitude 0 Longitude -178 ]",
                                     "edge [ source 1 target 2 ]",
                                     "edge [ source 2 target 3 ]",
                                     "edge [ source 3 target 4 ]",
                                     "edge [ source 4 target 4 ]",
                                     "edge [ source 1 target 4 dist 900 bandwidth 10 ]",
                                     "edge [ source 4 target 1 dist 500 bandwidth 2.5 ]"};

TEST(repairs_do_not_depend_on_the_files_order) {
    const Topology *topology = topology_of(gml_of(UNTIDY, COUNT_OF(UNTIDY), false));
    const Checksum forward = topology_checksum(topology);
    const Checksum backward =
        topology_checksum(topology_of(gml_of(UNTIDY, COUNT_OF(UNTIDY), true)));
    assert_string_equal(forward.hex, backward.hex);
    assert_int_equal(topology->link_count, 4);
    const Node *placed = &topology->nodes[node_named(topology, "None#3")];
    assert_within(placed->field[NODE_LONGITUDE], -179, 1e-3);
    assert_close(placed->field[NODE_INFERRED], 1);
    const Link *merged = &topology->links[topology_find_link(topology, node_named(topology, "W"),
                                                             node_named(topology, "E"))];
    assert_close(fine_value(merged->length_nm), 500);
    assert_close(merged->field[LINK_BANDWIDTH], 12.5);
    assert_close(merged->field[LINK_PARALLEL], 2);
}

TEST(nodes_without_coordinates_can_be_dropped_or_refused) {
    Topology topology;
    assert_ok(import_text(gml_of(UNTIDY, COUNT_OF(UNTIDY), false),
                          &(ImportOptions){.missing_coordinates = MISSING_DROP}, &topology));
    assert_int_equal(topology.node_count, 2);
    assert_fails(import_text(gml_of(UNTIDY, COUNT_OF(UNTIDY), false),
                             &(ImportOptions){.missing_coordinates = MISSING_ERROR}, &topology),
                 "2 of 4 nodes have no coordinates");
}

TEST(a_drawings_coordinates_are_not_degrees) {
    static const char *const files[] = {
        "NODES (\n A ( 283 48 )\n B ( 45 20 )\n)\nLINKS (\n L ( A B ) 0 0 0 0 ( )\n)\n",
        "<network><networkStructure><nodes coordinatesType='pixel'><node "
        "id='A'><coordinates><x>1</x><y>2</y></coordinates></node><node "
        "id='B'><coordinates><x>3</x><y>4</y></coordinates></node></nodes><links><link><source>A</"
        "source><target>B</target></link></links></networkStructure></network>",
        "{\"nodes\": [{\"id\": 0, \"pos\": [0.1, -0.9]}, {\"id\": 1, \"pos\": [1, 0.2]}, {\"id\": "
        "2, \"pos\": [0.3, 0.3]}], \"links\": [{\"source\": 0, \"target\": 1, \"weight\": 4, "
        "\"dist\": NaN}]}"};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        assert_int_equal(topology_unmeasured_links(topology_of(files[i])), 1);
    }
}

static const char *repeated(const char *head, const char *part, size_t times) {
    Text text = {.pool = &test_pool};
    text_add(&text, head);
    for (size_t i = 0; i < times; i++) {
        text_add(&text, part);
    }
    return text_string(&text);
}

TEST(broken_and_hostile_files_are_refused) {
    const char *const cases[][2] = {
        {"graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 2: a link ends at '2'"},
        {"graph [ node [ id 1 ]\nnode [ id 1 ] ]", "line 2: the node '1' is repeated"},
        {"graph [ node [ id 1 ]", "never closed"},
        {"{\"nodes\": [{\"id\": 1}], \"links\": [{\"source\": 1, \"target\": 1, \"dist\": -4}]}",
         "links[0]: 'dist'"},
        {"{\"type\": \"FeatureCollection\"}", "not node-link"},
        {"<graphml><graph><node id='a'>", "the XML is broken"},
        {"<?xml version='1.0'?><!DOCTYPE graphml [<!ENTITY a 'aa'><!ENTITY b "
         "'&a;&a;'>]><graphml>&b;</graphml>",
         "never expanded"},
        {"<?xml version='1.0'?><!DOCTYPE graphml SYSTEM 'other.dtd'><graphml>&b;</graphml>",
         "never loaded"},
        {"<!DOCTYPE html><html></html>", "web page"},
        {repeated("graph [", "a [", 100000), "nested deeper"},
        {repeated("<graphml>", "<a>", 100000), "nested deeper"},
        {repeated("{\"a\": ", "[", 100000), "nested deeper"},
        {repeated("0", ",7", 20000), "more cells than the limit"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Topology topology;
        assert_fails(import_text(cases[i][0], NULL, &topology), cases[i][1]);
    }
}

RUN_TESTS(CASE(one_network_reads_the_same_in_every_format),
          CASE(repairs_do_not_depend_on_the_files_order),
          CASE(nodes_without_coordinates_can_be_dropped_or_refused),
          CASE(a_drawings_coordinates_are_not_degrees), CASE(broken_and_hostile_files_are_refused))
