/* igraph's C library on the same network, timed around its own call alone.
 *   igraph_peer FILE                 all-pairs distances by Dijkstra
 *   igraph_peer FILE FROM TO K       the K shortest paths
 * Prints the seconds, and a figure to check against: the mean distance, or the last path's length.
 */
#include "base/parallel.h"
#include "formats/import.h"

#include <igraph.h>
#include <stdlib.h>

static void all_pairs(const igraph_t *graph, const igraph_vector_t *lengths) {
    igraph_matrix_t distances;
    igraph_matrix_init(&distances, 0, 0);
    const double started = clock_seconds();
    igraph_distances_dijkstra(graph, &distances, igraph_vss_all(), igraph_vss_all(), lengths,
                              IGRAPH_ALL);
    const double seconds = clock_seconds() - started;
    printf("%.6f %.9g\n", seconds,
           igraph_matrix_sum(&distances) / (double)igraph_matrix_size(&distances));
    igraph_matrix_destroy(&distances);
}

static void shortest_paths(const igraph_t *graph, const igraph_vector_t *lengths, uint32_t from,
                           uint32_t to, long count) {
    igraph_vector_int_list_t paths;
    igraph_vector_int_list_init(&paths, 0);
    const double started = clock_seconds();
    igraph_get_k_shortest_paths(graph, lengths, NULL, &paths, count, from, to, IGRAPH_ALL);
    const double seconds = clock_seconds() - started;
    const igraph_vector_int_t *last = igraph_vector_int_list_tail_ptr(&paths);
    double length = 0;
    for (igraph_integer_t i = 0; i < igraph_vector_int_size(last); i++) {
        length += VECTOR(*lengths)[VECTOR(*last)[i]];
    }
    printf("%.6f %.9g\n", seconds, length);
    igraph_vector_int_list_destroy(&paths);
}

static Error *run(Pool *pool, int count, char **words) {
    const ImportOptions options = {0};
    InputFiles files;
    Topology topology;
    uint32_t from = 0;
    uint32_t to = 0;
    TRY(count == 2 || count == 5 ? NULL : error_usage("usage: igraph_peer FILE [FROM TO K]"));
    TRY(input_files_read(pool, words[1], &options, &files));
    TRY(import_topology(pool, &files, &options, &topology));
    TRY(count == 5 ? topology_find_node(&topology, words[2], &from) : NULL);
    TRY(count == 5 ? topology_find_node(&topology, words[3], &to) : NULL);
    igraph_vector_int_t ends;
    igraph_vector_t lengths;
    igraph_t graph;
    igraph_vector_int_init(&ends, 0);
    igraph_vector_init(&lengths, 0);
    for (const Link *link = topology.links; link < topology.links + topology.link_count; link++) {
        igraph_vector_int_push_back(&ends, link->source);
        igraph_vector_int_push_back(&ends, link->target);
        igraph_vector_push_back(&lengths, fine_value(link->length_nm));
    }
    igraph_create(&graph, &ends, topology.node_count, IGRAPH_UNDIRECTED);
    if (count == 2) {
        all_pairs(&graph, &lengths);
    } else {
        shortest_paths(&graph, &lengths, from, to, strtol(words[4], NULL, 10));
    }
    igraph_destroy(&graph);
    igraph_vector_destroy(&lengths);
    igraph_vector_int_destroy(&ends);
    return NULL;
}

int main(int count, char **words) {
    Pool pool = {0};
    Error *error = run(&pool, count, words);
    const int status = error_exit_status(error);
    if (error) {
        fprintf(stderr, "%s\n", error_message(error));
    }
    error_free(error);
    pool_free(&pool);
    return status;
}
