/* Each signature asks for a piece of the format's grammar and never for a keyword alone, since a
 * table may have a node named "graph", "set" or "function". */
#include "formats/refused/texts.h"

#include "base/text.h"
#include "formats/draft/signature.h"
#include "formats/draft/words.h"
#include "formats/refused/caida.h"
#include "formats/refused/yaml.h"

#define AS_EDGE_LIST "a CSV file with the header source,target,length_km"

static bool advance_near_top(WordLine *line) {
    return line->number < LINES_NEAR_THE_TOP && line_advance(line);
}

static bool line_holds(const WordLine *line, const char *part) {
    const char *start = line->word[0].start;
    return memmem(start, (size_t)(line->rest - start), part, strlen(part)) != NULL;
}

static const char *past_spaces(const char *text) {
    return text + strspn(text, " \t");
}

static const char *past_identifier(const char *text) {
    while (is_letter(*text) || is_digit(*text) || *text == '_' || *text == '.' ||
           (unsigned char)*text > '\x7F') {
        text++;
    }
    return text;
}

/* The end of the text, where `end` does not occur. */
static const char *past(const char *text, const char *end) {
    const char *found = strstr(text, end);
    return found ? found + strlen(end) : text + strlen(text);
}

/* Skips blanks, block comments, and lines that start with two slashes or one of `marks`. */
static const char *past_comments(const char *text, const char *marks) {
    for (text = past_blanks(text); *text; text = past_blanks(text)) {
        if (starts_with(text, "/*")) {
            text = past(text, "*/");
        } else if (starts_with(text, "//") || strchr(marks, *text)) {
            text = past(text, "\n");
        } else {
            break;
        }
    }
    return text;
}

static Word identifier_at(const char *text) {
    return (Word){text, (size_t)(past_identifier(text) - text)};
}

/* [strict] graph|digraph [name] { */
static bool is_dot(const char *text) {
    Word word = identifier_at(past_comments(text, "#"));
    if (word_is(word, "strict")) {
        word = identifier_at(past_blanks(word.start + word.length));
    }
    if (!word_is(word, "graph|digraph")) {
        return false;
    }
    const char *at = past_blanks(word.start + word.length);
    at = past_comments(*at == '"' ? past(at + 1, "\"") : past_identifier(at), "#");
    const bool is_python_dictionary = starts_with(at, "{'") || starts_with(at, "{}");
    return *at == '{' && !is_python_dictionary && strchr(at, '}');
}

static bool is_pajek(const char *text) {
    WordLine line = {.rest = past_comments(text, "%")};
    if (line_advance(&line) && word_is(line.word[0], "*network")) {
        line = (WordLine){.rest = past_comments(line.rest, "%")};
        line_advance(&line);
    }
    uint32_t count = 0;
    return word_is(line.word[0], "*vertices") && word_whole(line.word[1], &count) &&
           (strcasestr(text, "\n*edges") || strcasestr(text, "\n*arcs") ||
            strcasestr(text, "\n*matrix"));
}

/* The name of the first element, which is empty if the text is not markup. */
static Word root_element(const char *text) {
    text = past_blanks(text);
    while (starts_with(text, "<?") || starts_with(text, "<!")) {
        text = past_blanks(past(text, starts_with(text, "<!--") ? "-->" : ">"));
    }
    if (*text != '<') {
        return (Word){text, 0};
    }
    return (Word){text + 1, strcspn(text + 1, " \t\n/>")};
}

static bool is_gexf(const char *text) {
    return word_is(root_element(text), "gexf") && strstr(text, "<graph");
}

static bool is_net2plan(const char *text) {
    return word_is(root_element(text), "network") && !strstr(text, "<networkStructure") &&
           (strstr(text, " xCoord=") || strstr(text, " originNodeId="));
}

static bool is_markup(const char *text) {
    const char *start = past_blanks(text);
    if (starts_with(start, "<?xml") || starts_with_any_case(start, "<!doctype") ||
        starts_with_any_case(start, "<html")) {
        return true;
    }
    const Word root = root_element(text);
    if (root.length == 0) {
        return false;
    }
    const char *last = strrchr(text, '<');
    return last[1] == '/' && strncmp(last + 2, root.start, root.length) == 0 &&
           *past_blanks(past(last, ">")) == '\0';
}

static bool is_gnpy(const char *text) {
    return *past_blanks(text) == '{' && strstr(text, "\"from_node\"") &&
           strstr(text, "\"elements\"") && strstr(text, "\"connections\"");
}

/* "set NODES := ...;" or "param d : A B := ...;" */
static bool is_ampl(const char *text) {
    for (WordLine line = {.rest = text}; advance_near_top(&line);) {
        const Word keyword = identifier_at(line.word[0].start);
        const char *after = keyword.start + keyword.length;
        if (word_is(keyword, "set|param") && (is_space(*after) || *after == ':') &&
            line_holds(&line, ":")) {
            return strchr(past(after, ":="), ';') != NULL;
        }
    }
    return false;
}

/* "function D = name", "function [a, b] = name" or "function name(" */
static bool opens_function(const WordLine *line) {
    if (!word_is(identifier_at(line->word[0].start), "function")) {
        return false;
    }
    const char *at = past_spaces(past_identifier(line->word[0].start));
    const char *after = past_spaces(past_identifier(at));
    if (*at == '[') {
        return line_holds(line, "=");
    }
    return after > at && (*after == '=' || (after[-1] != ' ' && *after == '('));
}

/* The bracket of "D = [1 2; 3 4]" or "s = [1 2];", or NULL. A title may read "range = [0, 9]". */
static const char *assigned_literal(const WordLine *line) {
    const char *start = line->word[0].start;
    const char *at = past_spaces(past_identifier(start));
    if (at == start || *at != '=') {
        return NULL;
    }
    at += 1 + strspn(at + 1, " \t\n.");
    if (*at != '[') {
        return NULL;
    }
    const char *end = at + 1 + strcspn(at + 1, "[]");
    const bool has_rows = at + strcspn(at, ";\n") < end;
    return *end == ']' && (has_rows || end[1] == ';') ? at : NULL;
}

/* One literal alone is a matrix. Any statement beside it could change it, as "D = D / 2" does. */
static bool is_matlab_code(const char *text) {
    WordLine line = {.rest = past_comments(text, "%#")};
    size_t statements = 0;
    for (; advance_near_top(&line); statements++) {
        if (statements == 0 && opens_function(&line)) {
            return true;
        }
        const char *literal = assigned_literal(&line);
        if (literal) {
            const char *after = past(literal, "]");
            return statements > 0 || *past_comments(after + strspn(after, "; \t"), "%#") != '\0';
        }
    }
    return false;
}

/* "11 @Aro,+ZZ + bb (2) &1 -> <12> <13> =name r0" */
static bool is_rocketfuel_map(const char *text) {
    for (WordLine line = {.rest = text}; advance_near_top(&line);) {
        uint32_t id = 0;
        if (word_whole(line.word[0], &id) && *line.word[1].start == '@' &&
            line_holds(&line, "-> <")) {
            return true;
        }
    }
    return false;
}

static bool is_repetita_demands(const char *text) {
    WordLine line = {.rest = text};
    return line_advance(&line) && line.count == 2 && word_is(line.word[0], "DEMANDS") &&
           line_advance(&line) && word_is(line.word[0], "label") && word_is(line.word[1], "src");
}

/* Nodes numbered from 1, a line with "#" alone, and links between those numbers. */
static bool is_trivial_graph(const char *text) {
    WordLine line = {.rest = text};
    uint32_t nodes = 0;
    uint32_t id = 0;
    bool could_be_links = true;
    while (*line.rest != '#') {
        if (!line_advance(&line) || !word_whole(line.word[0], &id) || id != nodes + 1) {
            return false;
        }
        nodes++;
        could_be_links = could_be_links && line.count > 1 && word_whole(line.word[1], &id);
    }
    if (could_be_links || !starts_with(line.rest, "#\n")) {
        return false;
    }
    return line_advance(&line) && word_whole(line.word[0], &id) && id <= nodes &&
           word_whole(line.word[1], &id) && id <= nodes;
}

/* NetworkX opens both kinds with "#command", "# GMT date" and "# name"; its edge lists have none.
 */
static bool is_adjacency_list(const char *text) {
    const char *second = past(text, "\n");
    return *text == '#' && starts_with(second, "# GMT ") && *past(second, "\n") == '#';
}

/* Comments that start with "c", and then "p sp 3 2". */
static bool is_dimacs(const char *text) {
    WordLine line = {.rest = past_comments(text, "c")};
    uint32_t count = 0;
    return line_advance(&line) && line.count >= 4 && word_is(line.word[0], "p") &&
           word_is(line.word[1], "sp|edge|col|max|min") && word_whole(line.word[2], &count) &&
           word_whole(line.word[3], &count);
}

static bool is_gdf(const char *text) {
    return starts_with_any_case(past_blanks(text), "nodedef>");
}

static bool is_matrix_market(const char *text) {
    return starts_with_any_case(past_blanks(text), "%%MatrixMarket ");
}

/* A JSON object with that key, and without the links of node-link data. */
static bool is_other_json(const char *text, const char *key) {
    return *past_blanks(text) == '{' && has_json_key(text, key) && !has_json_key(text, "links");
}

static bool is_cytoscape(const char *text) {
    return is_other_json(text, "elements") && has_json_key(text, "data");
}

static bool is_geojson(const char *text) {
    return is_other_json(text, "features") && strstr(text, "\"FeatureCollection\"") &&
           !has_json_key(text, "edges");
}

static bool is_adjacency_json(const char *text) {
    return is_other_json(text, "adjacency") && !has_json_key(text, "edges");
}

/* "HTTP/1.1 200 OK" above a header or a blank line. `curl -v` puts "< " before each. */
static bool has_http_headers(const char *text) {
    for (WordLine line = {.rest = text}; advance_near_top(&line);) {
        const size_t first = word_is(line.word[0], "<") ? 1 : 0;
        const Word code = line.word[first + 1];
        uint32_t status = 0;
        if (word_is(line.word[first], "HTTP/1.0|HTTP/1.1|HTTP/2|HTTP/2.0|HTTP/3") &&
            code.length == strlen("200") && word_whole(code, &status)) {
            const char *below = line.rest + strspn(line.rest, "< ");
            return *below == '\n' || below[strcspn(below, ": \t\n")] == ':';
        }
    }
    return false;
}

static bool is_opendaylight_xml(const char *text) {
    return word_is(root_element(text), "network-topology|topology|nodes|node|data") &&
           (strstr(text, ":yang:network-topology") || strstr(text, "urn:opendaylight:") ||
            strstr(text, "<topology-id>"));
}

bool text_is_unread_reply(const char *text) {
    return has_http_headers(text) || is_opendaylight_xml(text);
}

/* Only where each link is in the short form, "endpoints: [a:eth1, b:eth1]". */
static bool is_containerlab(const char *text) {
    return text_is_yaml(text) && strstr(text, "topology:") && strstr(text, "endpoints: [") &&
           !strstr(text, " interface:");
}

static const InputFormat REFUSED[] = {
    {.name = "http",
     .recognise = has_http_headers,
     .refusal = "this reply still has its HTTP headers; check that their status is 200, and save "
                "it again without curl's -i or -v"},
    {.name = "opendaylight-xml",
     .recognise = is_opendaylight_xml,
     .refusal = "this is OpenDaylight's XML; ask it for network-topology:network-topology as JSON, "
                "with curl -H 'Accept: application/json'"},
    {.name = "caida",
     .recognise = text_is_as_relationships,
     .refusal = "these are CAIDA's AS relationships, whose third column is a kind of link and no "
                "length; list the links with: awk -F'|' 'BEGIN{print \"source,target\"} "
                "/^[0-9]+[|]/{print $1\",\"$2}' FILE"},
    {.name = "tgf",
     .recognise = is_trivial_graph,
     .refusal = "this is a Trivial Graph Format file; open it in yEd, and save it as GraphML"},
    {.name = "adjlist",
     .recognise = is_adjacency_list,
     .refusal = "this is a NetworkX adjacency list; load it with read_adjlist or "
                "read_multiline_adjlist, and save it with write_graphml"},
    {.name = "dimacs",
     .recognise = is_dimacs,
     .refusal = "this is a DIMACS file; write its 'a' or 'e' lines, without that letter, "
                "as " AS_EDGE_LIST},
    {.name = "gdf",
     .recognise = is_gdf,
     .refusal = "this is a GDF file; open it in Gephi, and export it as GraphML"},
    {.name = "dot",
     .recognise = is_dot,
     .refusal = "this is a Graphviz DOT file; list its links, without lengths, with: gvpr "
                "'BEGIN{print(\"source;target\")} E{print($.tail.name,\";\",$.head.name)}' FILE"},
    {.name = "pajek",
     .recognise = is_pajek,
     .refusal = "this is a Pajek file; convert it with Python's "
                "igraph.Graph.Read_Pajek(FILE).write_graphml('net.graphml')"},
    {.name = "gexf",
     .recognise = is_gexf,
     .refusal = "this is a GEXF file; open it in Gephi, and export it as GraphML"},
    {.name = "net2plan",
     .recognise = is_net2plan,
     .refusal = "this is a Net2Plan design; write the originNodeId, destinationNodeId and "
                "lengthInKm of one layer's links as " AS_EDGE_LIST},
    {.name = "gnpy",
     .recognise = is_gnpy,
     .refusal = "this is a GNPy network, whose elements are not all sites; write each pair of "
                "connected ROADMs, with the summed length of the fibres from one to the other, "
                "as " AS_EDGE_LIST},
    {.name = "matrix-market",
     .recognise = is_matrix_market,
     .refusal = "this is a Matrix Market file; convert it with Python's networkx.write_graphml("
                "networkx.Graph(scipy.io.mmread(FILE)), 'net.graphml')"},
    {.name = "cytoscape",
     .recognise = is_cytoscape,
     .refusal = "this is Cytoscape JSON; open it in Cytoscape, and export it as GraphML"},
    {.name = "geojson",
     .recognise = is_geojson,
     .refusal = "this is GeoJSON; write its points as a CSV file with the header "
                "name,latitude,longitude for --nodes, and its lines as " AS_EDGE_LIST},
    {.name = "adjacency-json",
     .recognise = is_adjacency_json,
     .refusal = "this is NetworkX's adjacency JSON; load it with adjacency_graph, and save it with "
                "write_graphml"},
    {.name = "ampl",
     .recognise = is_ampl,
     .refusal = "this is an AMPL or MathProg file; print the parameter that holds the lengths, a "
                "link to a line, as " AS_EDGE_LIST},
    {.name = "matlab",
     .recognise = is_matlab_code,
     .refusal = "this is MATLAB or similar code, which may change its matrix after writing it; run "
                "it, and save the resulting matrix D with writematrix(D, 'net.csv')"},
    {.name = "cch",
     .recognise = is_rocketfuel_map,
     .refusal = "this is a Rocketfuel .cch map, which has no delays; use the network's "
                "latencies.intra, or list the links with: awk 'BEGIN{print \"source,target\"} "
                "{for(i=2;i<=NF;i++) if(gsub(/^<|>$/,\"\",$i)==2) print $1\",\"$i}' FILE"},
    {.name = "demands",
     .recognise = is_repetita_demands,
     .refusal =
         "these are REPETITA's demands, not links; name the .graph file that goes with them, and "
         "give this one to --flows"},
    {.name = "containerlab",
     .recognise = is_containerlab,
     .refusal = "this is Containerlab's YAML; list its links, without lengths, with: yq -r "
                "'\"source,target\", (.topology.links[].endpoints | map(split(\":\") | .[0]) | "
                "join(\",\"))' FILE"},
    {.name = "yaml",
     .overruled_by = "matrix|edges",
     .recognise = text_is_yaml,
     .refusal = "this is YAML; write its links as " AS_EDGE_LIST},
};

const InputFormat *refused_text(const char *text) {
    for (size_t i = 0; i < COUNT_OF(REFUSED); i++) {
        if (REFUSED[i].recognise(text)) {
            return &REFUSED[i];
        }
    }
    return NULL;
}

const InputFormat OTHER_MARKUP = {
    .name = "markup",
    .detected_only = true,
    .recognise = is_markup,
    .refusal = "this markup is neither GraphML nor SNDlib XML; if it is a web page, download the "
               "raw file, and else write its links as " AS_EDGE_LIST,
};
