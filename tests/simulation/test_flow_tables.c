#include "support/check.h"

#include "simulation/run.h"

/* So few buckets that entries share them, and that the table must grow. */
enum { NODES = 3, FLOWS = 8, BUCKETS = 4 };

/* A run with nothing but flow tables. Its pool is the caller's to free. */
static Run tables_run(uint32_t table_size, Time idle, Time hard) {
    Plan *plan = POOL_ARRAY(&test_pool, Plan, 1);
    uint32_t *sizes = POOL_ARRAY(&test_pool, uint32_t, NODES);
    assert_ok(pool_check(&test_pool));
    for (uint32_t node = 0; node < NODES; node++) {
        sizes[node] = table_size;
    }
    plan->table_size = sizes;
    Run run = {.plan = plan, .idle = idle, .hard = hard, .bucket_mask = BUCKETS - 1};
    run.entries = slab_make(&run.pool, sizeof(Entry));
    run.buckets = POOL_ARRAY(&run.pool, uint32_t, BUCKETS);
    run.tables = POOL_ARRAY(&run.pool, FlowTable, NODES);
    assert_ok(pool_check(&run.pool));
    return run;
}

/* Takes the expiries up to and including `end`. */
static void wait_until(Run *run, Time end) {
    Heap *timers = &run->later.heap;
    while (timers->count > 0 && timers->entries[0].cost <= end) {
        const HeapEntry event = heap_pop(timers);
        assert_int_equal(event_kind(event.item), EVENT_EXPIRY);
        run->now = event.cost;
        entry_expire(run, event_id(event.item));
    }
    run->now = end;
}

static uint32_t install(Run *run, uint32_t flow, uint32_t node, uint32_t action) {
    uint32_t id = entry_find(run, flow, node);
    if (id == 0) {
        id = entry_make(run, flow, node);
    }
    entry_install(run, id, action);
    return id;
}

static void assert_expires_at(Run *run, uint32_t flow, Time deadline) {
    wait_until(run, deadline - 1);
    assert_int_not_equal(entry_find(run, flow, 0), 0);
    wait_until(run, deadline);
    assert_int_equal(entry_find(run, flow, 0), 0);
}

TEST(use_puts_off_the_idle_timeout_and_not_the_hard_one) {
    const Time hard_timeouts[] = {NEVER, 7};
    const Time deadlines[] = {8, 7};
    for (size_t i = 0; i < COUNT_OF(deadlines); i++) {
        Run run = tables_run(NO_INDEX, 5, hard_timeouts[i]);
        const uint32_t id = install(&run, 0, 0, PORT_DELIVER);
        wait_until(&run, 3);
        entry_use(&run, id);
        assert_expires_at(&run, 0, deadlines[i]);
        pool_free(&run.pool);
    }
}

TEST(a_reused_record_outlives_the_timer_of_its_earlier_entry) {
    Run run = tables_run(NO_INDEX, 5, NEVER);
    const uint32_t id = install(&run, 0, 0, PORT_DELIVER);
    wait_until(&run, 2);
    entry_remove(&run, id);
    assert_int_equal(install(&run, 1, 0, PORT_DELIVER), id);
    assert_int_equal(run.later.heap.count, 1);
    assert_expires_at(&run, 1, 7);
    pool_free(&run.pool);
}

TEST(a_full_table_loses_its_least_recently_used_entry) {
    Run run = tables_run(2, NEVER, NEVER);
    const uint32_t first = install(&run, 0, 0, PORT_DELIVER);
    (void)install(&run, 1, 0, PORT_DELIVER);
    entry_use(&run, first);
    const uint32_t waiting = entry_make(&run, 2, 0);
    assert_int_equal(run.tables[0].evictions, 0);
    entry_install(&run, waiting, PORT_DELIVER);
    assert_int_equal(entry_find(&run, 0, 0), first);
    assert_int_equal(entry_find(&run, 1, 0), 0);
    assert_int_equal(run.tables[0].evictions, 1);
    assert_int_equal(run.later.heap.count, 0);
    pool_free(&run.pool);
}

/* The naive model: a slot for each flow at each switch, all looked at on every tick. */

typedef enum { ABSENT, WAITING, READY } SlotState;

typedef struct {
    SlotState state;
    uint32_t action;
    uint32_t last_step; /* that used it */
    Time used;
    Time installed;
} Slot;

typedef struct {
    Slot slots[FLOWS];
    uint32_t peak;
    uint32_t evictions;
    uint32_t expiries;
    uint32_t entry_ticks;
} NaiveTable;

#define TICK INT64_C(1000000000) /* a millisecond */

static uint32_t ready_count(const NaiveTable *table) {
    uint32_t count = 0;
    for (uint32_t flow = 0; flow < FLOWS; flow++) {
        if (table->slots[flow].state == READY) {
            count++;
        }
    }
    return count;
}

static void naive_tick(NaiveTable *table, Time now, Time idle, Time hard) {
    table->entry_ticks += ready_count(table);
    for (uint32_t flow = 0; flow < FLOWS; flow++) {
        Slot *slot = &table->slots[flow];
        const bool is_due = now - slot->used >= idle || now - slot->installed >= hard;
        if (slot->state == READY && is_due) {
            slot->state = ABSENT;
            table->expiries++;
        }
    }
}

static void naive_evict(NaiveTable *table) {
    uint32_t oldest = 0;
    uint32_t oldest_step = UINT32_MAX;
    for (uint32_t flow = 0; flow < FLOWS; flow++) {
        if (table->slots[flow].state == READY && table->slots[flow].last_step < oldest_step) {
            oldest = flow;
            oldest_step = table->slots[flow].last_step;
        }
    }
    table->slots[oldest].state = ABSENT;
    table->evictions++;
}

static void naive_install(NaiveTable *table, uint32_t size, uint32_t flow, Slot slot) {
    if (table->slots[flow].state != READY && ready_count(table) == size) {
        naive_evict(table);
    }
    table->slots[flow] = slot;
    if (ready_count(table) > table->peak) {
        table->peak = ready_count(table);
    }
}

/* Does the same to both: an install, a removal, or a packet that hits or misses. */
static void act(Run *run, NaiveTable *tables, gsl_rng *random, uint32_t step) {
    const uint32_t node = random_below(random, NODES);
    const uint32_t flow = random_below(random, FLOWS);
    const uint32_t draw = random_below(random, 10);
    Slot *slot = &tables[node].slots[flow];
    if (draw < 4) {
        (void)install(run, flow, node, step);
        naive_install(&tables[node], run->plan->table_size[node], flow,
                      (Slot){.state = READY,
                             .action = step,
                             .last_step = step,
                             .used = run->now,
                             .installed = run->now});
    } else if (slot->state == ABSENT) {
        (void)entry_make(run, flow, node);
        slot->state = WAITING;
    } else if (draw == 4) {
        entry_remove(run, entry_find(run, flow, node));
        slot->state = ABSENT;
    } else if (slot->state == READY) {
        entry_use(run, entry_find(run, flow, node));
        slot->last_step = step;
        slot->used = run->now;
    }
}

static void assert_same_table(const Run *run, uint32_t node, const NaiveTable *naive) {
    for (uint32_t flow = 0; flow < FLOWS; flow++) {
        const Slot *slot = &naive->slots[flow];
        const uint32_t id = entry_find(run, flow, node);
        assert_int_equal(id == 0, slot->state == ABSENT);
        if (id != 0) {
            assert_int_equal(entry_at(run, id)->ready, slot->state == READY);
        }
        if (slot->state == READY) {
            assert_int_equal(entry_at(run, id)->action, slot->action);
        }
    }
    assert_int_equal(run->tables[node].count, ready_count(naive));
    assert_int_equal(run->tables[node].peak, naive->peak);
    assert_int_equal(run->tables[node].evictions, naive->evictions);
}

static void compare_with_naive(uint32_t size, Time idle, Time hard, gsl_rng *random) {
    enum { STEPS = 4000, STEPS_PER_TICK = 4 };
    Run run = tables_run(size, idle, hard);
    NaiveTable tables[NODES] = {0};
    for (uint32_t step = 0; step < STEPS; step++) {
        if (step % STEPS_PER_TICK == 0) {
            wait_until(&run, run.now + TICK);
            for (uint32_t node = 0; node < NODES; node++) {
                naive_tick(&tables[node], run.now, idle, hard);
            }
        }
        act(&run, tables, random, step);
        for (uint32_t node = 0; node < NODES; node++) {
            assert_same_table(&run, node, &tables[node]);
        }
        /* Neither records nor timers pile up. */
        assert_true(run.entries.made <= NODES * FLOWS + 1);
        assert_true(run.later.heap.count < run.entries.made);
    }
    for (uint32_t node = 0; node < NODES; node++) {
        flow_table_settle(&run, &run.tables[node]);
        assert_close(run.tables[node].entry_ms, tables[node].entry_ticks);
        assert_int_equal(tables[node].evictions > 0, size < FLOWS);
        /* The operations reach both ways out, though a small table may evict before any timeout. */
        if (size > 2) {
            assert_int_equal(tables[node].expiries > 0, idle != NEVER || hard != NEVER);
        }
    }
    pool_free(&run.pool);
}

TEST(seeded_operations_match_the_naive_model) {
    const uint32_t sizes[] = {1, 2, 4, FLOWS, NO_INDEX};
    const Time idle_timeouts[] = {NEVER, 4 * TICK, 9 * TICK};
    const Time hard_timeouts[] = {NEVER, 6 * TICK};
    gsl_rng *random = random_stream(&test_pool, 1, RANDOM_RUN, 0);
    for (size_t size = 0; size < COUNT_OF(sizes); size++) {
        for (size_t idle = 0; idle < COUNT_OF(idle_timeouts); idle++) {
            for (size_t hard = 0; hard < COUNT_OF(hard_timeouts); hard++) {
                compare_with_naive(sizes[size], idle_timeouts[idle], hard_timeouts[hard], random);
            }
        }
    }
}

RUN_TESTS(CASE(use_puts_off_the_idle_timeout_and_not_the_hard_one),
          CASE(a_reused_record_outlives_the_timer_of_its_earlier_entry),
          CASE(a_full_table_loses_its_least_recently_used_entry),
          CASE(seeded_operations_match_the_naive_model))
