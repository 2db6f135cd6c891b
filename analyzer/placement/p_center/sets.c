#include "placement/p_center/sets.h"

enum { WORD_BITS = 64 };

/* In operations. */
static const double COPYING_AN_ENTRY = 3;
static const double COMPARING_TWO_SETS = 5;
static const double VISITING_A_MEMBER = 20;
static const double SETTING_UP = 2000;

/* One side of the problem: each member's set of the other side, as bits. */
typedef struct {
    uint32_t count;
    size_t words;
    uint64_t *bits;
    uint64_t *alive;
} Side;

static size_t words_for(uint32_t members) {
    return ((size_t)members + WORD_BITS - 1) / WORD_BITS;
}

static void put(uint64_t *bits, uint32_t member) {
    bits[member / WORD_BITS] |= UINT64_C(1) << member % WORD_BITS;
}

static void drop(uint64_t *bits, uint32_t member) {
    bits[member / WORD_BITS] &= ~(UINT64_C(1) << member % WORD_BITS);
}

static bool has(const uint64_t *bits, uint32_t member) {
    return bits[member / WORD_BITS] >> member % WORD_BITS & 1;
}

static uint32_t lowest(size_t word, uint64_t bits) {
    return (uint32_t)(word * WORD_BITS) + (uint32_t)__builtin_ctzll(bits);
}

static uint32_t highest(size_t word, uint64_t bits) {
    return (uint32_t)(word * WORD_BITS) + WORD_BITS - 1 - (uint32_t)__builtin_clzll(bits);
}

static uint64_t *set_of(const Side *side, uint32_t member) {
    return side->bits + member * side->words;
}

static Side side_make(Pool *pool, uint32_t count, uint32_t others, const bool *omitted) {
    const size_t words = words_for(others);
    const Side side = {count, words, POOL_ARRAY(pool, uint64_t, count * words),
                       POOL_ARRAY(pool, uint64_t, words_for(count))};
    for (uint32_t member = 0; side.alive && member < count; member++) {
        if (!omitted || !omitted[member]) {
            put(side.alive, member);
        }
    }
    return side;
}

/* A walk over the members whose sets hold all of one member's. Only those that hold its first and
 * its last element need a closer look. */
typedef struct {
    const Side *side;
    uint32_t member;
    const uint64_t *with_first; /* NULL where the member's set is empty */
    const uint64_t *with_last;
    size_t next_word;
    uint64_t pending;
} Supersets;

/* Also clears the dead out of the member's set. */
static Supersets supersets_of(const Side *side, const Side *other, uint32_t member,
                              Budget *budget) {
    Supersets walk = {.side = side, .member = member};
    uint64_t *set = set_of(side, member);
    for (size_t word = 0; word < side->words; word++) {
        set[word] &= other->alive[word];
        if (set[word] == 0) {
            continue;
        }
        if (!walk.with_first) {
            walk.with_first = set_of(other, lowest(word, set[word]));
        }
        walk.with_last = set_of(other, highest(word, set[word]));
    }
    budget->operations -= VISITING_A_MEMBER + (double)(side->words + other->words);
    return walk;
}

static bool is_subset(const uint64_t *part, const uint64_t *whole, size_t words) {
    for (size_t word = 0; word < words; word++) {
        if (part[word] & ~whole[word]) {
            return false;
        }
    }
    return true;
}

/* NO_INDEX after the last. */
static uint32_t next_superset(Supersets *walk, Budget *budget) {
    const Side *side = walk->side;
    while (walk->pending || walk->next_word < words_for(side->count)) {
        if (!walk->pending) {
            const size_t word = walk->next_word++;
            walk->pending = walk->with_first[word] & walk->with_last[word] & side->alive[word];
            continue;
        }
        const uint32_t candidate = lowest(walk->next_word - 1, walk->pending);
        walk->pending &= walk->pending - 1;
        budget->operations -= COMPARING_TWO_SETS;
        if (candidate != walk->member &&
            is_subset(set_of(side, walk->member), set_of(side, candidate), side->words)) {
            return candidate;
        }
    }
    return NO_INDEX;
}

/* A site gives way to a superset, which dominates it. */
static void remove_sites(Side *sites, const Side *clients, uint32_t *dominator, Budget *budget) {
    for (uint32_t site = 0; site < sites->count; site++) {
        if (!has(sites->alive, site)) {
            continue;
        }
        Supersets walk = supersets_of(sites, clients, site, budget);
        dominator[site] = walk.with_first ? next_superset(&walk, budget) : NO_INDEX;
        if (!walk.with_first || dominator[site] != NO_INDEX) {
            drop(sites->alive, site);
        }
    }
}

/* A client makes its supersets needless. Returns whether any was removed. */
static bool remove_clients(Side *clients, const Side *sites, bool *is_infeasible, Budget *budget) {
    bool removed = false;
    for (uint32_t client = 0; client < clients->count; client++) {
        if (!has(clients->alive, client)) {
            continue;
        }
        Supersets walk = supersets_of(clients, sites, client, budget);
        if (!walk.with_first) {
            *is_infeasible = true;
            return false;
        }
        for (uint32_t needless = next_superset(&walk, budget); needless != NO_INDEX;
             needless = next_superset(&walk, budget)) {
            drop(clients->alive, needless);
            removed = true;
        }
    }
    return removed;
}

/* Returns the new numbers of the members left, by their old ones. */
static uint32_t *renumber(Pool *pool, const Side *side, CoverLists *lists) {
    uint32_t *number = POOL_ARRAY(pool, uint32_t, side->count);
    lists->origin = POOL_ARRAY(pool, uint32_t, side->count);
    for (uint32_t member = 0; !pool->failed && member < side->count; member++) {
        number[member] = NO_INDEX;
        if (has(side->alive, member)) {
            number[member] = lists->count;
            lists->origin[lists->count++] = member;
        }
    }
    return number;
}

static Error *list_members(Pool *pool, const Side *side, const Side *other,
                           const uint32_t *other_number, CoverLists *lists) {
    size_t capacity = 0;
    size_t count = 0;
    lists->first = POOL_ARRAY(pool, size_t, lists->count + 1);
    TRY(pool_check(pool));
    for (uint32_t member = 0; member < lists->count; member++) {
        TRY(POOL_RESERVE(pool, lists->entry, capacity, count + other->count));
        const uint64_t *set = set_of(side, lists->origin[member]);
        for (size_t word = 0; word < side->words; word++) {
            for (uint64_t bits = set[word] & other->alive[word]; bits; bits &= bits - 1) {
                lists->entry[count++] = other_number[lowest(word, bits)];
            }
        }
        lists->first[member + 1] = count;
    }
    return NULL;
}

static void mark(const CoverLists *lists, Side *clients, Side *sites, Budget *budget) {
    for (uint32_t client = 0; client < lists->count; client++) {
        if (!has(clients->alive, client)) {
            continue;
        }
        for (size_t at = lists->first[client]; at < lists->first[client + 1]; at++) {
            put(set_of(clients, client), lists->entry[at]);
            put(set_of(sites, lists->entry[at]), client);
        }
        budget->operations -= COPYING_AN_ENTRY * cover_list_size(lists, client);
    }
}

/* Follows each chain of dominators to the site that is left. */
static void resolve_dominators(const uint32_t *dominator, uint32_t count, uint32_t *number) {
    for (uint32_t site = 0; site < count; site++) {
        uint32_t last = site;
        while (number[last] == NO_INDEX && dominator[last] != NO_INDEX) {
            last = dominator[last];
        }
        for (uint32_t link = site; link != last; link = dominator[link]) {
            number[link] = number[last];
        }
    }
}

Error *cover_sets_reduce(Pool *pool, const CoverLists *clients, uint32_t site_count,
                         CoverOmissions omitted, Budget *budget, CoverSets *sets) {
    Side by_site = side_make(pool, site_count, clients->count, omitted.sites);
    Side by_client = side_make(pool, clients->count, site_count, omitted.clients);
    uint32_t *dominator = POOL_ARRAY(pool, uint32_t, site_count);
    TRY(pool_check(pool));
    *sets = (CoverSets){0};
    budget->operations -= SETTING_UP;
    for (uint32_t site = 0; site < site_count; site++) {
        dominator[site] = NO_INDEX;
    }
    mark(clients, &by_client, &by_site, budget);
    do {
        remove_sites(&by_site, &by_client, dominator, budget);
    } while (remove_clients(&by_client, &by_site, &sets->is_infeasible, budget));
    if (sets->is_infeasible) {
        return NULL;
    }
    uint32_t *site_number = renumber(pool, &by_site, &sets->sites);
    const uint32_t *client_number = renumber(pool, &by_client, &sets->clients);
    TRY(pool_check(pool));
    TRY(list_members(pool, &by_client, &by_site, site_number, &sets->clients));
    TRY(list_members(pool, &by_site, &by_client, client_number, &sets->sites));
    budget->operations -= COPYING_AN_ENTRY * (double)sets->sites.first[sets->sites.count];
    resolve_dominators(dominator, site_count, site_number);
    sets->dominator = site_number;
    return NULL;
}
