-- The flows that take longest hop by hop (--run, --limit).
SELECT run_id AS run, source, destination, hops, hop_by_hop_ms, source_routed_ms
FROM flows
WHERE run_id = coalesce(:run, (SELECT max(run_id) FROM result_tables
                               WHERE command = 'analyze' AND name = 'flows'))
ORDER BY round(hop_by_hop_ms, 9) DESC, source, destination
LIMIT :limit;
