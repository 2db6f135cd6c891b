-- Every stored run, with its topology and its command line.
SELECT r.id AS run, t.name AS topology, r.command, r.created_at, r.version, r.seed, r.command_line
FROM runs r JOIN topologies t ON t.id = r.topology_id
ORDER BY r.id;
