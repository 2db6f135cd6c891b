-- The longest links of the stored topologies (--limit).
SELECT t.name AS topology, a.name AS source, b.name AS target, l.length_km, l.delay_ms
FROM links l
JOIN topologies t ON t.id = l.topology_id AND t.current
JOIN nodes a ON a.topology_id = l.topology_id AND a.id = l.source
JOIN nodes b ON b.topology_id = l.topology_id AND b.id = l.target
ORDER BY l.length_nm DESC, l.delay_fs DESC, topology, a.name, b.name
LIMIT :limit;
