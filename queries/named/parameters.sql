-- Every parameter of a run (--run).
SELECT run_id AS run, name, value
FROM run_parameters
WHERE run_id = coalesce(:run, (SELECT max(id) FROM runs))
ORDER BY position;
