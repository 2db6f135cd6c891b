#include "routing/route_trie.h"

#include <assert.h>
#include <string.h>

RouteTrie route_trie_make(Pool *pool, uint32_t node_count) {
    return (RouteTrie){
        .pool = pool, .node_count = node_count, .trail = POOL_ARRAY(pool, uint32_t, node_count)};
}

static Error *add_step(RouteTrie *trie, Step step, uint32_t *at) {
    const uint32_t count = trie->routes.step_count;
    if (count == trie->step_capacity || count == trie->kin_capacity) {
        TRY(POOL_RESERVE(trie->pool, trie->routes.steps, trie->step_capacity, (size_t)count + 1));
        TRY(POOL_RESERVE(trie->pool, trie->kin, trie->kin_capacity, (size_t)count + 1));
    }
    trie->routes.steps[count] = step;
    trie->routes.step_count++;
    /* In this order, because the source is its own parent. */
    trie->kin[count].first_child = 0;
    trie->kin[count].next_sibling = trie->kin[step.parent].first_child;
    trie->kin[step.parent].first_child = count;
    *at = count;
    return NULL;
}

Error *route_trie_start(RouteTrie *trie, uint32_t source) {
    trie->routes.step_count = 0;
    trie->routes.step_of = POOL_ARRAY(trie->pool, uint32_t, trie->node_count);
    TRY(pool_check(trie->pool));
    memset(trie->routes.step_of, 0xFF, trie->node_count * sizeof(uint32_t));
    return add_step(trie, (Step){source, 0, NO_INDEX, 0}, &trie->routes.step_of[source]);
}

/* 0 where there is none. */
static uint32_t child_at(const RouteTrie *trie, uint32_t parent, uint32_t node) {
    uint32_t at = trie->kin[parent].first_child;
    while (at > 0 && trie->routes.steps[at].node != node) {
        at = trie->kin[at].next_sibling;
    }
    return at;
}

Error *route_trie_take_from(RouteTrie *trie, const Tree *donor) {
    assert(donor->steps[0].node == trie->routes.steps[0].node);
    TRY(POOL_RESERVE(trie->pool, trie->copies, trie->copy_capacity, donor->step_count));
    memset(trie->copies, 0, donor->step_count * sizeof *trie->copies);
    trie->donor = donor;
    return NULL;
}

Error *route_trie_add(RouteTrie *trie, uint32_t target) {
    const Tree *donor = trie->donor;
    assert(tree_reaches(donor, target));
    uint32_t length = 0;
    uint32_t known = donor->step_of[target];
    for (; known > 0 && trie->copies[known] == 0; known = donor->steps[known].parent) {
        trie->trail[length++] = known;
    }
    uint32_t at = trie->copies[known];
    while (length > 0) {
        const uint32_t original = trie->trail[--length];
        Step step = donor->steps[original];
        step.parent = at;
        at = child_at(trie, step.parent, step.node);
        if (at == 0) {
            TRY(add_step(trie, step, &at));
        }
        trie->copies[original] = at;
    }
    trie->routes.step_of[target] = at;
    return NULL;
}

Error *route_trie_finish(const RouteTrie *trie, Tree *routes) {
    *routes = trie->routes;
    routes->steps = pool_copy(trie->pool, routes->steps, routes->step_count, sizeof(Step));
    return pool_check(trie->pool);
}
