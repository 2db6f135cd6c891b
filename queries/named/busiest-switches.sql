-- The switches with the largest flow tables in a state run (--run, --limit).
SELECT run_id AS run,
       json_extract(data, '$.switch') AS switch,
       json_extract(data, '$.hop_by_hop_entries') AS hop_by_hop_entries,
       json_extract(data, '$.source_routed_entries') AS source_routed_entries
FROM results
WHERE command = 'state' AND table_name = 'switches'
  AND run_id = coalesce(:run, (SELECT max(run_id) FROM result_tables WHERE command = 'state'))
ORDER BY hop_by_hop_entries DESC, switch
LIMIT :limit;
