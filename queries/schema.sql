-- The newest format, for a new store, which is ten times quicker to make from this than by migration.
-- Do not edit: python3 tests/release/schema.py > queries/schema.sql renews it from the migrations.

CREATE TABLE topologies (
    id             INTEGER PRIMARY KEY AUTOINCREMENT,
    name           TEXT NOT NULL,
    current        INTEGER NOT NULL CHECK (current IN (0, 1)),
    content_sha256 TEXT NOT NULL,
    input_sha256   TEXT NOT NULL,
    origin         TEXT NOT NULL,
    format         TEXT NOT NULL,
    imported_at    TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ', 'now'))
, imported_in_format INTEGER NOT NULL DEFAULT 1);

CREATE UNIQUE INDEX topologies_by_name ON topologies (name) WHERE current;

CREATE TABLE topology_notes (
    topology_id INTEGER NOT NULL REFERENCES topologies (id) ON DELETE CASCADE,
    position    INTEGER NOT NULL,
    note        TEXT NOT NULL, kind TEXT NOT NULL DEFAULT 'stored',
    PRIMARY KEY (topology_id, position)
) WITHOUT ROWID;

CREATE TABLE nodes (
    topology_id   INTEGER NOT NULL REFERENCES topologies (id) ON DELETE CASCADE,
    id            INTEGER NOT NULL,
    name          TEXT NOT NULL,
    domain        TEXT,
    latitude      REAL,
    longitude     REAL,
    inferred      INTEGER NOT NULL,
    weight        REAL,
    capacity_mbps REAL,
    load_mbps     REAL,
    free_entries  INTEGER, role TEXT NOT NULL DEFAULT 'switch', candidate INTEGER, requests REAL, controller_capacity REAL, file_order INTEGER, site_cost REAL,
    PRIMARY KEY (topology_id, id)
) WITHOUT ROWID;

CREATE TABLE node_attributes (
    topology_id INTEGER NOT NULL,
    node        INTEGER NOT NULL,
    name        TEXT NOT NULL,
    value       TEXT NOT NULL, superseded INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (topology_id, node, name),
    FOREIGN KEY (topology_id, node) REFERENCES nodes (topology_id, id) ON DELETE CASCADE
) WITHOUT ROWID;

CREATE TABLE links (
    topology_id    INTEGER NOT NULL,
    source         INTEGER NOT NULL,
    target         INTEGER NOT NULL CHECK (target > source),
    length_nm      INTEGER CHECK (length_nm >= 0),
    delay_fs       INTEGER CHECK (delay_fs >= 0),
    bandwidth_mbps REAL,
    load_mbps      REAL,
    cost           REAL,
    source_port    INTEGER,
    target_port    INTEGER,
    parallel_links INTEGER NOT NULL,
    length_km      REAL GENERATED ALWAYS AS (length_nm / 1e12),
    delay_ms       REAL GENERATED ALWAYS AS (delay_fs / 1e12), reverse_bandwidth_mbps REAL, reverse_load_mbps REAL, reverse_cost REAL,
    PRIMARY KEY (topology_id, source, target),
    FOREIGN KEY (topology_id, source) REFERENCES nodes (topology_id, id),
    FOREIGN KEY (topology_id, target) REFERENCES nodes (topology_id, id)
) WITHOUT ROWID;

CREATE TABLE runs (
    id           INTEGER PRIMARY KEY AUTOINCREMENT,
    topology_id  INTEGER NOT NULL REFERENCES topologies (id) ON DELETE CASCADE,
    command      TEXT NOT NULL,
    command_line TEXT NOT NULL,
    seed         INTEGER NOT NULL,
    version      TEXT NOT NULL,
    input_sha256 TEXT NOT NULL,
    created_at   TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ', 'now'))
);

CREATE INDEX runs_by_topology ON runs (topology_id);

CREATE TABLE run_parameters (
    run_id   INTEGER NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
    position INTEGER NOT NULL,
    name     TEXT NOT NULL,
    value    TEXT,
    PRIMARY KEY (run_id, position)
) WITHOUT ROWID;

CREATE TABLE run_notes (
    run_id   INTEGER NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
    position INTEGER NOT NULL,
    note     TEXT NOT NULL, kind TEXT NOT NULL DEFAULT 'stored',
    PRIMARY KEY (run_id, position)
) WITHOUT ROWID;

CREATE TABLE result_tables (
    id      INTEGER PRIMARY KEY,
    run_id  INTEGER NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
    command TEXT NOT NULL,
    name    TEXT NOT NULL,
    columns TEXT NOT NULL,
    UNIQUE (run_id, command, name)
);

CREATE TABLE result_rows (
    table_id INTEGER NOT NULL REFERENCES result_tables (id) ON DELETE CASCADE,
    position INTEGER NOT NULL,
    data     TEXT NOT NULL,
    PRIMARY KEY (table_id, position)
);

CREATE TABLE checkpoints (
    key         TEXT PRIMARY KEY,
    topology_id INTEGER NOT NULL REFERENCES topologies (id) ON DELETE CASCADE,
    state       BLOB NOT NULL,
    saved_at    TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ', 'now'))
);

CREATE VIEW results AS
SELECT t.run_id, t.command, t.name AS table_name, r.position, r.data
FROM result_tables t JOIN result_rows r ON r.table_id = t.id;

CREATE VIEW flows AS
SELECT run_id,
       json_extract(data, '$.source') AS source,
       json_extract(data, '$.destination') AS destination,
       json_extract(data, '$.hops') AS hops,
       json_extract(data, '$.hop_by_hop_ms') AS hop_by_hop_ms,
       json_extract(data, '$.source_routed_ms') AS source_routed_ms,
       json_extract(data, '$.length_km') AS length_km,
       json_extract(data, '$.path') AS path
FROM results WHERE command = 'analyze' AND table_name = 'flows';

CREATE VIEW summaries AS
SELECT run_id,
       json_extract(data, '$.scheme') AS scheme,
       json_extract(data, '$.controllers') AS controllers,
       json_extract(data, '$.mean_ms') AS mean_ms,
       json_extract(data, '$.sd_ms') AS sd_ms,
       json_extract(data, '$.max_ms') AS max_ms
FROM results WHERE command = 'analyze' AND table_name = 'summary';

CREATE VIEW placements AS
SELECT run_id,
       json_extract(data, '$.rank') AS rank,
       json_extract(data, '$.controller') AS controller,
       json_extract(data, '$.latency_mean_ms') AS latency_mean_ms,
       json_extract(data, '$.latency_worst_ms') AS latency_worst_ms,
       json_extract(data, '$.hop_by_hop_mean_ms') AS hop_by_hop_mean_ms,
       json_extract(data, '$.hop_by_hop_worst_ms') AS hop_by_hop_worst_ms,
       json_extract(data, '$.source_routed_mean_ms') AS source_routed_mean_ms,
       json_extract(data, '$.source_routed_worst_ms') AS source_routed_worst_ms
FROM results WHERE command = 'sweep' AND table_name = 'placements';

CREATE TABLE demands (
    topology_id INTEGER NOT NULL REFERENCES topologies (id) ON DELETE CASCADE,
    position    INTEGER NOT NULL,
    source      INTEGER NOT NULL,
    target      INTEGER NOT NULL CHECK (target <> source),
    rate_mbps   REAL NOT NULL CHECK (rate_mbps >= 0),
    PRIMARY KEY (topology_id, position)
) WITHOUT ROWID;
