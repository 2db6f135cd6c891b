-- The best controller sites of a sweep (--run, --limit).
SELECT run_id AS run, rank, controller, hop_by_hop_mean_ms, hop_by_hop_worst_ms,
       source_routed_mean_ms, source_routed_worst_ms
FROM placements
WHERE run_id = coalesce(:run, (SELECT max(run_id) FROM result_tables WHERE name = 'placements'))
ORDER BY rank, controller
LIMIT :limit;
