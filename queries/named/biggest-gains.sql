-- The flows that source routing speeds up most (--run, --limit).
SELECT run_id AS run, source, destination, hop_by_hop_ms - source_routed_ms AS saved_ms,
       100 * (1 - source_routed_ms / hop_by_hop_ms) AS reduction_pct
FROM flows
WHERE run_id = coalesce(:run, (SELECT max(run_id) FROM result_tables
                               WHERE command = 'analyze' AND name = 'flows'))
ORDER BY round(saved_ms, 9) DESC, source, destination
LIMIT :limit;
