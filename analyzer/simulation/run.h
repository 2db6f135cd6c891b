/* One run's state, shared by the files that act on it.
 *
 * Everything that takes time and has a queue is a Server: a port, a switch's processor, a
 * controller. An idle one schedules a packet's arrival at the far end directly, so an uncongested
 * hop costs one event. A step that fails records that in the pool or in `error`, and the loop stops
 * after it. */
#ifndef SDNSCOPE_SIMULATION_RUN_H
#define SDNSCOPE_SIMULATION_RUN_H

#include "base/random.h"
#include "routing/domain_map.h"
#include "simulation/plan.h"
#include "simulation/slab.h"

#include <assert.h>

/* The order matters: those before EVENT_WAKE carry a packet, and those from EVENT_EXPIRY on are
 * kept in the calendar `later`. */
typedef enum {
    /* Of a packet. */
    EVENT_ARRIVAL,
    EVENT_SWITCHED,
    EVENT_CONTROLLED,
    EVENT_INSTALLED,
    EVENT_RETRY,
    /* Of a server, an emitter, a sender and an entry. */
    EVENT_WAKE,
    EVENT_EMIT,
    EVENT_BURST,
    EVENT_EXPIRY,
    /* Of the run. */
    EVENT_POLL,
    EVENT_FAILURE,
    EVENT_DETECTION,
    EVENT_WARM
} EventKind;

/* In a heap's item, an event's kind lies above the id of what it is about. */
static inline uint32_t event_item(EventKind kind, uint32_t id) {
    return (uint32_t)kind << SLAB_BITS | id;
}
static inline EventKind event_kind(uint32_t item) {
    return (EventKind)(item >> SLAB_BITS);
}
static inline uint32_t event_id(uint32_t item) {
    return item & ((1U << SLAB_BITS) - 1);
}

typedef enum { DATA, REQUEST, INSTALL, REPLY, REPORT } PacketKind;

/* What an entry may do besides naming a port. */
#define PORT_DELIVER (NO_INDEX - 1)
#define PORT_BRANCH (NO_INDEX - 2)

typedef struct {
    uint32_t subject; /* the switch that it is from or for */
    uint32_t owner;   /* the controller in charge, as a position among the sites */
    uint32_t relay;   /* the master of the switch at its other end */
    uint32_t leg;     /* 0 before the relay, 1 after it */
    uint32_t generation;
    uint32_t action; /* of an install: a port, or NO_INDEX to drop what is held */
    bool barrier;
} Message;

typedef struct {
    uint32_t next;
    uint32_t flow;
    uint32_t node; /* where it is, or is heading */
    uint32_t port; /* that it last left by, or NO_INDEX */
    Time born;
    Time work; /* at the server that it waits for */
    Time queued;
    PacketKind kind;
    uint32_t hops;
    const Path *tunnel; /* a detour that it is on */
    uint32_t tunnel_hop;
    uint16_t header_size;
    uint32_t header_bytes; /* on the wire, where segments stand in for the ports of `header` */
    bool first;            /* of a set-up */
    bool crossed;          /* the link that fails, while it still worked */
    Message message;
    uint8_t header[MAX_HEADER_HOPS + HEADER_FIXED_BYTES];
} Packet;

typedef struct {
    uint32_t head;
    uint32_t tail;
    uint32_t count;
} Queue;

typedef struct {
    double busy_ms;
    double waited_ms;
    uint64_t served;
    uint64_t dropped;
    uint32_t longest_queue;
} ServerTally;

typedef struct {
    Time free_at;
    Time delay;         /* from the end of service to the event */
    double ps_per_byte; /* 0 for a switch without a limit */
    Queue urgent;       /* goes first, and is never dropped */
    Queue ordinary;
    uint32_t limit;
    EventKind event;
    bool waking; /* an EVENT_WAKE is pending; true exactly when a packet waits */
    double bytes_since_poll;
    ServerTally tally;
} Server;

/* A flow's entry at a switch, or until it is `ready`, the packets that wait for it. */
typedef struct {
    uint32_t next;
    uint32_t flow;
    uint32_t node;
    uint32_t action;
    uint32_t older; /* by last use, in a table of limited size */
    uint32_t newer;
    Time used;
    Time installed;
    Queue held;
    uint8_t *header; /* that it pushes; the memory stays with the record when that is used again */
    size_t header_capacity;
    uint32_t header_bytes;
    uint16_t header_size;
    bool ready;
    bool learned; /* from a reverse route, and not yet used */
    bool timed;   /* an expiry event for this record is pending, perhaps from an earlier use */
} Entry;

/* The hash table of entries grows to keep at least this many. */
enum { BUCKETS_PER_ENTRY = 4 };

typedef struct {
    uint32_t count;
    uint32_t oldest;
    uint32_t newest;
    uint32_t peak;
    Time changed;
    double entry_ms; /* the count, integrated over time */
    uint64_t evictions;
} FlowTable;

typedef enum { SENT, DELIVERED, DROPPED, IN_FLIGHT, FATES } Fate;

typedef struct {
    uint64_t packets[FATES];
    uint64_t arrivals; /* after the warm-up, whenever they were sent */
    uint64_t setups;
    uint64_t gaps; /* pairs of consecutive deliveries */
    uint64_t recoveries;
    double setup_ms;
    double setup_squares;
    double longest_setup_ms;
    double delay_ms;
    double last_delay_ms;
    double jitter_ms;
    double recovery_ms;
} FlowTally;

/* The part of a route that one header covers, from the ingress or a relay. */
typedef struct {
    uint32_t first_hop;
    uint32_t hops;
    uint32_t header_bytes;
} Span;

typedef struct {
    FlowTally tally;
    uint32_t *route; /* ports, as last chosen */
    size_t route_capacity;
    Span *spans; /* of that route, under source routing */
    size_t span_capacity;
    uint32_t span_count;
    uint32_t hops;
    uint32_t generation; /* of its set-ups; replies to an earlier one are ignored */
    uint32_t awaited;    /* barrier replies */
    uint32_t emitters;
    bool hit; /* by the failure while sending, and not yet recovered */
} Flow;

typedef struct {
    uint64_t messages[REPORT + 1]; /* by kind */
} ControllerTally;

typedef struct {
    uint64_t handled; /* data packets, once at each switch */
    uint64_t lost_first;
    uint64_t lost_to_failure;
    uint64_t unfinished; /* set-ups under way at the end */
    uint64_t flows_hit;
    uint64_t routes;
    double route_hops;
    double route_cost;
} RunTally;

typedef struct {
    Heap heap;
    size_t capacity;
} Calendar;

/* How many a run has, at most at one time, of the things that its memory follows. */
typedef struct {
    double flows;
    double routes; /* flows that have one */
    double route_hops;
    double packets; /* control messages too */
    double entries;
} Footprint;

typedef struct {
    Pool pool;
    double most_bytes; /* beyond which it stops as out of memory, lest the system end it */
    Footprint routed;  /* only the routes are counted here */
    Error *error;
    const Plan *plan;
    const Scenario *scenario;
    Variant variant;
    gsl_rng *random; /* for the traffic alone, which every variant therefore shares */

    Time now;
    Time counted_from;
    Time fails_at;
    Time idle; /* the entries' timeouts, or NEVER */
    Time hard;
    bool detected; /* the failure, by the link's ends */
    uint32_t sequence;
    Calendar soon;
    Calendar later; /* timeouts, kept apart so that the busy heap stays small */

    Slab packets;
    Slab entries;
    Slab emitters;
    Flow *flows;
    Server *servers; /* the ports, then `switches`, then `controllers` */
    Server *switches;
    Server *controllers;
    size_t server_count;
    FlowTable *tables;
    uint32_t *buckets; /* of entries, by flow and node */
    size_t bucket_mask;

    Metrics metrics;
    Router *router;
    DomainMap domains;
    uint32_t *turns;    /* of round robin, by pair of domains */
    bool *usable;       /* by port, as the controllers know it */
    uint32_t *fed_by;   /* by node: its port in the multicast tree, or NO_INDEX */
    uint32_t *receiver; /* by node: its flow as a subscriber, or NO_INDEX */
    bool *behind;       /* node * flow_count + flow: that subscriber is at or below the node */

    ControllerTally *controller_tallies;
    RunTally tally;
} Run;

/* Whether a packet that arrives now was on the failed link, and so is lost. */
static inline bool lost_on_failed_link(const Run *run, const Packet *packet) {
    return run->now > run->fails_at && packet->port / 2 == run->scenario->failed_link;
}
/* Whether it was sent after the warm-up. */
static inline bool packet_counts(const Run *run, const Packet *packet) {
    return packet->born >= run->counted_from;
}

/* run.c. The caller frees the run's pool. */
MUST_CHECK Error *run_simulate(Run *run, const Plan *plan, Variant variant, uint32_t index,
                               double most_bytes);
/* Goes on without new traffic until all has arrived, so that slow set-ups are timed too. */
MUST_CHECK Error *run_drain(Run *run);
Footprint run_footprint(const Run *run);
double footprint_bytes(Footprint footprint);

/* queueing.c */

void calendar_grow(Run *run, Calendar *calendar);
/* Events of the same moment happen in the order in which they were scheduled. */
static inline void schedule(Run *run, Time at, EventKind kind, uint32_t id) {
    Calendar *calendar = kind >= EVENT_EXPIRY ? &run->later : &run->soon;
    if (calendar->heap.count + 2 > calendar->capacity) {
        calendar_grow(run, calendar);
    }
    if (!run->pool.failed) {
        heap_push(&calendar->heap, (HeapEntry){at, run->sequence++, event_item(kind, id)});
    }
}
static inline Packet *packet_at(const Run *run, uint32_t id) {
    return slab_at(&run->packets, id);
}
/* All but its header is cleared. */
uint32_t packet_make(Run *run, PacketKind kind, uint32_t flow, uint32_t node);
void queue_push(const Run *run, Queue *queue, uint32_t id);
uint32_t queue_pop(const Run *run, Queue *queue);
/* False where the queue is full. */
bool server_offer(Run *run, Server *server, uint32_t id, Time work, bool urgent);
void server_wake(Run *run, Server *server);

/* traffic.c */

void traffic_start(Run *run);
void traffic_burst(Run *run, uint32_t sender);
void traffic_emit(Run *run, uint32_t id);

/* forwarding.c: data packets. */

void data_count(Run *run, const Packet *packet, Fate fate);
void data_arrive(Run *run, uint32_t id);
void data_switch(Run *run, uint32_t id);
/* Sends on, or drops, what an entry holds. */
void data_release(Run *run, uint32_t entry);

/* flow_tables.c */

static inline Entry *entry_at(const Run *run, uint32_t id) {
    return slab_at(&run->entries, id);
}
/* Failures are remembered by the pool. */
void entries_prepare(Run *run);
/* 0 where there is none. */
uint32_t entry_find(const Run *run, uint32_t flow, uint32_t node);
uint32_t entry_make(Run *run, uint32_t flow, uint32_t node);
/* Makes it ready. A full table loses its least recently used entry. */
void entry_install(Run *run, uint32_t id, uint32_t action);
void entry_use(Run *run, uint32_t id);
void entry_remove(Run *run, uint32_t id);
void entry_expire(Run *run, uint32_t id);
/* Brings the table's integral up to now. */
void flow_table_settle(const Run *run, FlowTable *table);

/* signalling.c: how messages travel. */

static inline const ControlPlane *run_plane(const Run *run) {
    return &run->plan->channels[run->detected].plane;
}
/* An install goes from its owner to its subject, and all else from its node to its owner. */
void message_send(Run *run, uint32_t id);
/* Moves it on; true if it has reached its end. */
bool message_travel(Run *run, uint32_t id);

/* controller.c: what messages mean. */

void control_ask(Run *run, uint32_t flow, uint32_t node);
void control_receive(Run *run, uint32_t id);
void control_act(Run *run, uint32_t id);
void control_install(Run *run, uint32_t id);
void control_learn(Run *run, const Packet *arrived);
void control_report_failure(Run *run);

/* routes.c: the controllers' choice of routes. */

MUST_CHECK Error *routes_prepare(Run *run);
void routes_poll(Run *run);
/* Sets the flow's route, and under source routing its spans. */
MUST_CHECK Error *routes_choose(Run *run, uint32_t flow);
/* Gives `install` the header for one span of the flow's route. */
void route_write_header(const Run *run, const Flow *flow, Span span, Packet *install);
MUST_CHECK Error *routes_avoid_failure(Run *run);
bool route_uses(const Flow *flow, uint32_t port);

#endif
