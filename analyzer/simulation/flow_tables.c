/* The switches' flow tables. One hash table finds the entries of all switches. Each switch also
 * lists its ready entries from the least to the most recently used, for eviction.
 *
 * Using an entry schedules nothing. A record has at most one expiry event pending, which is set
 * again if it comes too early. With an idle timeout of 5, an entry installed at 0 and used at 3 is
 * looked at by the event at 5, found to be good until 8, and removed by a second event at 8. */
#include "simulation/run.h"

/* Fibonacci hashing: 2^64 over the golden ratio mixes a key into the product's upper half. */
#define HASH_MULTIPLIER UINT64_C(0x9E3779B97F4A7C15)
enum { HASH_NODE_BITS = 20, LEAST_BUCKETS = 1024 };

static uint32_t *bucket_of(const Run *run, uint32_t flow, uint32_t node) {
    const uint64_t mixed = ((uint64_t)flow << HASH_NODE_BITS ^ node) * HASH_MULTIPLIER;
    return &run->buckets[mixed >> 32 & run->bucket_mask];
}

void entries_prepare(Run *run) {
    run->entries = slab_make(&run->pool, sizeof(Entry));
    run->buckets = POOL_ARRAY(&run->pool, uint32_t, LEAST_BUCKETS);
    run->bucket_mask = LEAST_BUCKETS - 1;
}

/* One more bit of the hash counts, so an entry stays in its bucket or moves to the new half. */
static void double_buckets(Run *run) {
    const size_t count = run->bucket_mask + 1;
    run->buckets =
        pool_grow(&run->pool, run->buckets, &(size_t){count}, 2 * count, sizeof(uint32_t));
    if (run->pool.failed) {
        return;
    }
    run->bucket_mask = 2 * count - 1;
    for (size_t i = 0; i < count; i++) {
        uint32_t id = run->buckets[i];
        run->buckets[i] = 0;
        run->buckets[count + i] = 0;
        while (id != 0) {
            Entry *entry = entry_at(run, id);
            uint32_t *bucket = bucket_of(run, entry->flow, entry->node);
            const uint32_t next = entry->next;
            entry->next = *bucket;
            *bucket = id;
            id = next;
        }
    }
}

uint32_t entry_find(const Run *run, uint32_t flow, uint32_t node) {
    uint32_t id = *bucket_of(run, flow, node);
    while (id != 0 && (entry_at(run, id)->flow != flow || entry_at(run, id)->node != node)) {
        id = entry_at(run, id)->next;
    }
    return id;
}

uint32_t entry_make(Run *run, uint32_t flow, uint32_t node) {
    if ((size_t)run->entries.made * BUCKETS_PER_ENTRY > run->bucket_mask) {
        double_buckets(run);
    }
    const uint32_t id = slab_take(&run->entries, &run->pool);
    uint32_t *bucket = bucket_of(run, flow, node);
    Entry *entry = entry_at(run, id);
    *entry = (Entry){.next = *bucket,
                     .flow = flow,
                     .node = node,
                     .header = entry->header,
                     .header_capacity = entry->header_capacity,
                     .timed = entry->timed};
    *bucket = id;
    return id;
}

void flow_table_settle(const Run *run, FlowTable *table) {
    table->entry_ms += table->count * ms_of(run->now - table->changed);
    table->changed = run->now;
}

static void unlist(const Run *run, const Entry *entry) {
    FlowTable *table = &run->tables[entry->node];
    if (entry->older != 0) {
        entry_at(run, entry->older)->newer = entry->newer;
    } else {
        table->oldest = entry->newer;
    }
    if (entry->newer != 0) {
        entry_at(run, entry->newer)->older = entry->older;
    } else {
        table->newest = entry->older;
    }
}

static void list_as_newest(const Run *run, uint32_t id) {
    Entry *entry = entry_at(run, id);
    FlowTable *table = &run->tables[entry->node];
    entry->older = table->newest;
    entry->newer = 0;
    if (table->newest != 0) {
        entry_at(run, table->newest)->newer = id;
    } else {
        table->oldest = id;
    }
    table->newest = id;
}

void entry_use(Run *run, uint32_t id) {
    Entry *entry = entry_at(run, id);
    entry->used = run->now;
    if (run->plan->table_size[entry->node] != NO_INDEX) {
        unlist(run, entry);
        list_as_newest(run, id);
    }
}

void entry_remove(Run *run, uint32_t id) {
    Entry *entry = entry_at(run, id);
    uint32_t *link = bucket_of(run, entry->flow, entry->node);
    while (*link != id && *link != 0) {
        link = &entry_at(run, *link)->next;
    }
    assert(*link == id || run->pool.failed);
    *link = entry->next;
    if (entry->ready) {
        flow_table_settle(run, &run->tables[entry->node]);
        run->tables[entry->node].count--;
        unlist(run, entry);
    }
    entry->ready = false;
    slab_give(&run->entries, id);
}

static Time deadline_of(const Run *run, const Entry *entry) {
    const Time idle = entry->used + run->idle;
    const Time hard = entry->installed + run->hard;
    return idle < hard ? idle : hard;
}

/* Deadlines only move later, so a pending event is never too late; if early, it is set again. */
static void set_timer(Run *run, uint32_t id) {
    Entry *entry = entry_at(run, id);
    if (!entry->timed && deadline_of(run, entry) < NEVER) {
        entry->timed = true;
        schedule(run, deadline_of(run, entry), EVENT_EXPIRY, id);
    }
}

void entry_expire(Run *run, uint32_t id) {
    Entry *entry = entry_at(run, id);
    entry->timed = false;
    if (!entry->ready) {
        return;
    }
    if (deadline_of(run, entry) <= run->now) {
        entry_remove(run, id);
    } else {
        set_timer(run, id);
    }
}

static void add_to_table(Run *run, uint32_t id) {
    const uint32_t node = entry_at(run, id)->node;
    FlowTable *table = &run->tables[node];
    if (table->count == run->plan->table_size[node]) {
        table->evictions++;
        entry_remove(run, table->oldest);
    }
    assert(table->count < run->plan->table_size[node] || run->pool.failed);
    flow_table_settle(run, table);
    table->count++;
    if (table->count > table->peak) {
        table->peak = table->count;
    }
    list_as_newest(run, id);
}

void entry_install(Run *run, uint32_t id, uint32_t action) {
    Entry *entry = entry_at(run, id);
    if (!entry->ready) {
        add_to_table(run, id);
    }
    entry->ready = true;
    entry->action = action;
    entry->installed = run->now;
    entry_use(run, id);
    set_timer(run, id);
}
