-- Two analyses side by side (--run, --other-run); the last two by default.
WITH newer (id) AS (SELECT coalesce(:other_run, (SELECT max(run_id) FROM summaries))),
     older (id) AS (SELECT coalesce(:run, (SELECT max(run_id) FROM summaries
                                           WHERE run_id < (SELECT id FROM newer))))
SELECT a.scheme, a.run_id AS run, b.run_id AS other_run,
       a.controllers, b.controllers AS other_controllers,
       a.mean_ms, b.mean_ms AS other_mean_ms, 100 * (b.mean_ms / a.mean_ms - 1) AS mean_change_pct,
       a.max_ms, b.max_ms AS other_max_ms, 100 * (b.max_ms / a.max_ms - 1) AS max_change_pct
FROM summaries a JOIN summaries b USING (scheme)
WHERE a.run_id = (SELECT id FROM older) AND b.run_id = (SELECT id FROM newer)
ORDER BY a.scheme;
