-- The store's statements, each under the name that the code asks for.

-- name: configure
PRAGMA foreign_keys = ON;
PRAGMA trusted_schema = ON;
PRAGMA cache_size = -65536;

-- name: identify
SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master)
FROM pragma_application_id, pragma_user_version;

-- name: stamp
PRAGMA application_id = %d;
PRAGMA user_version = %d;

-- name: has-write-ahead-log
SELECT journal_mode = 'wal' FROM pragma_journal_mode;

-- name: forbid-writes
PRAGMA query_only = ON;

-- name: begin-write
BEGIN IMMEDIATE;

-- name: begin-read
BEGIN;

-- name: commit
COMMIT;

-- name: rollback
ROLLBACK;

-- name: find-topology
SELECT id, content_sha256, imported_in_format FROM topologies WHERE name = ? AND current;

-- name: find-earlier-topology
SELECT id FROM topologies WHERE name = ? AND content_sha256 = ? ORDER BY id DESC;

-- name: topology-names
SELECT group_concat(name, ', ') FROM (SELECT name FROM topologies WHERE current ORDER BY name LIMIT 20);

-- name: set-current
UPDATE topologies SET current = ?2 WHERE id = ?1;

-- name: insert-topology
INSERT INTO topologies (name, current, content_sha256, input_sha256, origin, format,
                        imported_in_format)
VALUES (?, 1, ?, ?, ?, ?, (SELECT user_version FROM pragma_user_version));

-- name: insert-topology-note
INSERT INTO topology_notes VALUES (?, ?, ?, ?);

-- name: count-topology-notes
SELECT count(*) FROM topology_notes WHERE topology_id = ? AND kind = ?;

-- name: delete-topology-notes
DELETE FROM topology_notes WHERE topology_id = ? AND kind = ?;

-- name: insert-node
INSERT INTO nodes (topology_id, id, name, domain, latitude, longitude, inferred, weight,
                   capacity_mbps, load_mbps, free_entries, requests, controller_capacity,
                   site_cost, role, candidate, file_order)
VALUES (?, ?, ?, ?, ?, ?, coalesce(?, 0), ?, ?, ?, ?, ?, ?, ?, ?, ?, nullif(?, 0));

-- name: insert-node-attribute
INSERT INTO node_attributes VALUES (?, ?, ?, ?, 0);

-- name: insert-link
INSERT INTO links VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, coalesce(?, 1), ?, ?, ?);

-- name: insert-demand
INSERT INTO demands VALUES (?, ?, ?, ?, ?);

-- name: select-topology
SELECT name, input_sha256, origin, format,
       (SELECT count(*) FROM nodes WHERE topology_id = ?1),
       (SELECT count(*) FROM links WHERE topology_id = ?1),
       (SELECT count(DISTINCT name) FROM node_attributes WHERE topology_id = ?1)
FROM topologies WHERE id = ?1;

-- name: select-topology-notes
SELECT note, kind FROM topology_notes WHERE topology_id = ? ORDER BY position;

-- name: select-nodes
SELECT id, name, domain, latitude, longitude, nullif(inferred, 0), weight, capacity_mbps,
       load_mbps, free_entries, requests, controller_capacity, site_cost, role, candidate,
       file_order
FROM nodes WHERE topology_id = ? ORDER BY id;

-- name: select-node-attributes
SELECT node, name, value FROM node_attributes
WHERE topology_id = ? AND NOT superseded ORDER BY name;

-- name: select-links
SELECT source, target, length_nm, delay_fs, bandwidth_mbps, load_mbps, cost, source_port,
       target_port, nullif(parallel_links, 1), reverse_bandwidth_mbps, reverse_load_mbps,
       reverse_cost
FROM links WHERE topology_id = ? ORDER BY source, target;

-- name: select-demands
SELECT source, target, rate_mbps FROM demands WHERE topology_id = ? ORDER BY position;

-- name: list-topologies
SELECT name,
       (SELECT count(*) FROM nodes WHERE topology_id = t.id) AS nodes,
       (SELECT count(*) FROM links WHERE topology_id = t.id) AS links,
       (SELECT count(*) FROM runs r JOIN topologies v ON v.id = r.topology_id
        WHERE v.name = t.name) AS runs,
       format, origin, imported_at
FROM topologies t WHERE current ORDER BY name;

-- name: count-topology-runs
SELECT count(*) FROM runs WHERE topology_id IN (SELECT id FROM topologies WHERE name = ?);

-- name: delete-topology-links
DELETE FROM links WHERE topology_id IN (SELECT id FROM topologies WHERE name = ?);

-- name: delete-topology
DELETE FROM topologies WHERE name = ?;

-- name: count-runs
SELECT count(*) FROM runs WHERE id = ?;

-- name: delete-run
DELETE FROM runs WHERE id = ?;

-- name: insert-run
INSERT INTO runs (topology_id, command, command_line, seed, version, input_sha256)
VALUES (?, ?, ?, ?, ?, ?);

-- name: insert-run-parameter
INSERT INTO run_parameters VALUES (?, ?, ?, ?);

-- name: insert-run-note
INSERT INTO run_notes VALUES (?, ?, ?, ?);

-- name: insert-result-table
INSERT INTO result_tables (run_id, command, name, columns) VALUES (?, ?, ?, ?);

-- name: insert-result-row
INSERT INTO result_rows VALUES (?, ?, ?);

-- name: select-run
SELECT topology_id, command, command_line, seed, version, input_sha256, id
FROM runs WHERE id = coalesce(?, (SELECT max(id) FROM runs));

-- name: select-run-parameters
SELECT name, value FROM run_parameters WHERE run_id = ? ORDER BY position;

-- name: select-run-notes
SELECT note, kind FROM run_notes WHERE run_id = ? ORDER BY position;

-- name: select-result-tables
SELECT id, command, name, columns FROM result_tables WHERE run_id = ? ORDER BY id;

-- name: select-result-rows
SELECT data FROM result_rows WHERE table_id = ? ORDER BY position;

-- name: select-checkpoint
SELECT state FROM checkpoints WHERE key = ?;

-- name: save-checkpoint
INSERT OR REPLACE INTO checkpoints (key, topology_id, state) VALUES (?, ?, ?);

-- name: count-checkpoints
SELECT count(*) FROM checkpoints WHERE key = ?;

-- name: delete-checkpoint
DELETE FROM checkpoints WHERE key = ?;
