-- Format 3. Each part below stands alone, and drops its temporary tables.

-- Part 1: the node columns that format 1 kept as text.
--
-- Migration 002 took every point for a decimal mark, and passed over a column with a comma, a blank
-- such as "n/a" or another spelling of its heading. The text is still there, so it is read again.
-- The file's delimiter and its other numbers are lost, so a column is used only if its own text
-- leaves no doubt. Otherwise the topology gets a warning, which a new import removes.

CREATE TEMP TABLE cells AS
WITH headed AS (
    SELECT topology_id, node, a.name, lower(value) AS word,
           lower(replace(replace(replace(a.name, ' ', ''), '_', ''), '-', '')) AS heading
    FROM node_attributes a JOIN topologies t ON t.id = topology_id
    WHERE imported_in_format = 1),
meanings (meaning, usual, similar) AS (
    VALUES ('role', 'role', 'role'),
           ('candidate', 'candidate', '*candidate*'),
           ('requests', 'requests', '*requests*'),
           ('controller_capacity', 'controllercapacity', '*controller*capacity*'))
SELECT topology_id, node, name, word, meaning, heading = usual AS usual_heading,
       NULL AS mark, 0 AS may_be_thousands, 0 AS known, NULL AS value
FROM headed JOIN meanings ON heading GLOB similar;

DELETE FROM cells
WHERE NOT usual_heading
  AND (topology_id, meaning) IN (SELECT topology_id, meaning FROM cells WHERE usual_heading);

UPDATE cells SET known = 1, value = word
WHERE meaning = 'role' AND word IN ('switch', 'site', 'junction', 'external');

UPDATE cells SET known = 1, value = word IN ('1', '1.0', 'true', 'yes')
WHERE meaning = 'candidate' AND word IN ('1', '1.0', 'true', 'yes', '0', '0.0', 'false', 'no');

UPDATE cells SET known = 1
WHERE meaning IN ('requests', 'controller_capacity')
  AND word IN ('-', '--', '–', '—', 'na', 'n/a', '#n/a', 'nan', 'null');

-- The comparison with a cast holds only for text that is wholly a number. The added "e" lets one
-- pattern match both with and without an exponent.
UPDATE cells SET
    known = 1,
    value = CAST(replace(word, ',', '.') AS REAL),
    mark = CASE WHEN instr(word, ',') THEN ',' WHEN instr(word, '.') THEN '.' END,
    may_be_thousands = ltrim(word, '+') || 'e' GLOB '[1-9][.,][0-9][0-9][0-9]e*'
                    OR ltrim(word, '+') || 'e' GLOB '[1-9][0-9][.,][0-9][0-9][0-9]e*'
                    OR ltrim(word, '+') || 'e' GLOB '[1-9][0-9][0-9][.,][0-9][0-9][0-9]e*'
WHERE meaning IN ('requests', 'controller_capacity')
  AND CAST(replace(word, ',', '.') AS REAL) = replace(word, ',', '.')
  AND CAST(replace(word, ',', '.') AS REAL) BETWEEN 0 AND 1e15;

-- As in a file, "2,5" proves the decimal comma, and "4.000" beside it is then 4000.
CREATE TEMP TABLE proven_marks AS
SELECT topology_id, min(mark) AS mark FROM cells
WHERE mark IS NOT NULL AND usual_heading AND NOT may_be_thousands
  AND (topology_id, name) NOT IN (SELECT topology_id, name FROM cells WHERE NOT known)
GROUP BY topology_id HAVING count(DISTINCT mark) = 1;

UPDATE cells SET known = 0
WHERE mark IS NOT NULL AND topology_id NOT IN (SELECT topology_id FROM proven_marks);

UPDATE cells SET value = CAST(replace(word, mark, '') AS REAL)
WHERE may_be_thousands AND (topology_id, mark) NOT IN (SELECT topology_id, mark FROM proven_marks);

-- Files use `role` for other things too, such as "core" and "edge", and that needs no warning.
CREATE TEMP TABLE kept_columns AS
SELECT topology_id, meaning, group_concat(DISTINCT name) AS names,
       min(known AND usual_heading) AND count(DISTINCT name) = 1 AS used,
       max(meaning <> 'role' OR word IN ('junction', 'external')) OR count(DISTINCT name) > 1
           AS matters
FROM cells GROUP BY topology_id, meaning;

-- A capacity is counted in requests, so it means nothing without them.
UPDATE kept_columns SET used = 0
WHERE meaning = 'controller_capacity'
  AND topology_id IN (SELECT topology_id FROM kept_columns WHERE meaning = 'requests' AND NOT used);

CREATE TEMP TABLE reread_nodes (
    topology_id INTEGER, id INTEGER, role, candidate, requests, controller_capacity,
    PRIMARY KEY (topology_id, id)
) WITHOUT ROWID;

INSERT INTO reread_nodes
SELECT topology_id, node,
       coalesce(max(CASE WHEN used AND meaning = 'role' THEN value END), 'switch'),
       max(CASE WHEN used AND meaning = 'candidate' THEN value END),
       max(CASE WHEN used AND meaning = 'requests' THEN value END),
       max(CASE WHEN used AND meaning = 'controller_capacity' THEN value END)
FROM cells JOIN kept_columns USING (topology_id, meaning) GROUP BY topology_id, node;

CREATE TEMP TABLE doubts AS
SELECT topology_id,
       'these node columns, which 1.0.0 kept as text, cannot be read with certainty and are not '
           || 'used: ' || group_concat(names, ', ') AS doubt
FROM kept_columns WHERE matters AND NOT used GROUP BY topology_id
UNION ALL
-- A study's own store got the numbers from migration 002, and not their text.
SELECT topology_id, 'its requests and controller capacities come from a store of 1.0.0, and 1.1.0 '
                        || 'may have misread them'
FROM topology_notes JOIN topologies t ON t.id = topology_id
WHERE imported_in_format = 2 AND kind = 'roles-migrated'
  AND (note LIKE '%requests%' OR note LIKE '%controller_capacity%');

-- Version 1.0.0 used none of these columns, so its own runs stand.
INSERT INTO run_notes
SELECT id,
       (SELECT coalesce(max(position), -1) + 1 FROM run_notes WHERE run_id = runs.id),
       'warning: when this run was made, the node columns that 1.0.0 kept as text may have been '
           || 'misread; if it depends on them, run it again',
       'node-columns-in-doubt'
FROM runs
WHERE version <> '1.0.0' AND topology_id IN (
    SELECT topology_id FROM doubts
    UNION
    SELECT topology_id FROM reread_nodes r JOIN nodes n USING (topology_id, id)
    WHERE (r.role, r.candidate, r.requests, r.controller_capacity)
          IS NOT (n.role, n.candidate, n.requests, n.controller_capacity));

UPDATE nodes SET (role, candidate, requests, controller_capacity) = (
    SELECT role, candidate, requests, controller_capacity FROM reread_nodes r
    WHERE r.topology_id = nodes.topology_id AND r.id = nodes.id)
WHERE (topology_id, id) IN (SELECT topology_id, id FROM reread_nodes);

UPDATE node_attributes SET superseded = (topology_id, name) IN (
    SELECT topology_id, names FROM kept_columns WHERE used)
WHERE topology_id IN (SELECT topology_id FROM kept_columns);

DELETE FROM topology_notes
WHERE kind = 'roles-migrated' AND topology_id IN (SELECT topology_id FROM kept_columns);

INSERT INTO topology_notes
SELECT topology_id,
       (SELECT coalesce(max(position), -1) + 1 FROM topology_notes n
        WHERE n.topology_id = c.topology_id),
       'since the store was upgraded, these node columns are used: ' || group_concat(names, ', '),
       'roles-migrated'
FROM kept_columns c WHERE used GROUP BY topology_id;

INSERT INTO topology_notes
SELECT t.id,
       (SELECT coalesce(max(position), -1) + 1 FROM topology_notes n WHERE n.topology_id = t.id),
       printf('warning: in ''%s'', %s; import its file again under that name, with --replace',
              t.name, doubt),
       'node-columns-in-doubt'
FROM doubts JOIN topologies t ON t.id = topology_id;

DROP TABLE cells;
DROP TABLE proven_marks;
DROP TABLE kept_columns;
DROP TABLE reread_nodes;
DROP TABLE doubts;

-- Part 2: the node column `site_cost`, which formats 1 and 2 kept as text.
--
-- As in part 1, the column is used only if its own text leaves no doubt. No earlier run read it.

ALTER TABLE nodes ADD COLUMN site_cost REAL;

CREATE TEMP TABLE cells AS
WITH headed AS (
    SELECT topology_id, node, name, lower(value) AS word, replace(value, ',', '.') AS pointed,
           lower(replace(replace(replace(name, ' ', ''), '_', ''), '-', '')) AS heading
    FROM node_attributes)
SELECT topology_id, node, name, word, heading = 'sitecost' AS usual_heading,
       word IN ('-', '--', '–', '—', 'na', 'n/a', '#n/a', 'nan', 'null') AS blank,
       CASE WHEN CAST(pointed AS REAL) = pointed AND CAST(pointed AS REAL) BETWEEN 0 AND 1e15
            THEN CAST(pointed AS REAL) END AS value,
       CASE WHEN instr(word, ',') THEN ',' WHEN instr(word, '.') THEN '.' END AS mark,
       ltrim(word, '+') || 'e' GLOB '[1-9][.,][0-9][0-9][0-9]e*'
           OR ltrim(word, '+') || 'e' GLOB '[1-9][0-9][.,][0-9][0-9][0-9]e*'
           OR ltrim(word, '+') || 'e' GLOB '[1-9][0-9][0-9][.,][0-9][0-9][0-9]e*'
           AS may_be_thousands
FROM headed WHERE heading GLOB 'sitecost*';

DELETE FROM cells
WHERE NOT usual_heading AND topology_id IN (SELECT topology_id FROM cells WHERE usual_heading);

CREATE TEMP TABLE kept_columns AS
SELECT topology_id, group_concat(DISTINCT name) AS names,
       min(CASE WHEN NOT may_be_thousands THEN mark END) AS proven_mark,
       min(usual_heading AND (blank OR value IS NOT NULL)) AND count(DISTINCT name) = 1
           AND count(DISTINCT CASE WHEN NOT may_be_thousands THEN mark END) = (count(mark) > 0)
           AS used
FROM cells GROUP BY topology_id;

UPDATE cells SET value = CAST(replace(word, mark, '') AS REAL)
WHERE may_be_thousands
  AND (topology_id, mark) NOT IN (SELECT topology_id, proven_mark FROM kept_columns WHERE used);

CREATE INDEX temp.cells_by_node ON cells (topology_id, node);

UPDATE nodes SET site_cost = (
    SELECT value FROM cells c WHERE c.topology_id = nodes.topology_id AND c.node = nodes.id)
WHERE topology_id IN (SELECT topology_id FROM kept_columns WHERE used);

UPDATE node_attributes SET superseded = 1
WHERE (topology_id, name) IN (SELECT topology_id, names FROM kept_columns WHERE used);

INSERT INTO topology_notes
SELECT t.id,
       (SELECT coalesce(max(position), -1) + 1 FROM topology_notes n WHERE n.topology_id = t.id),
       CASE WHEN used THEN 'since the store was upgraded, this node column is used: ' || names
            ELSE printf('warning: in ''%s'', these node columns, which an earlier version kept as '
                            || 'text, cannot be read with certainty and are not used: %s; import '
                            || 'its file again under that name, with --replace', t.name, names) END,
       CASE WHEN used THEN 'site-costs-migrated' ELSE 'node-columns-in-doubt' END
FROM kept_columns JOIN topologies t ON t.id = topology_id;

DROP TABLE cells;
DROP TABLE kept_columns;

-- Part 3: a link's bandwidth, load and cost for the way back.

-- From the target to the source, and NULL unless that differs.
ALTER TABLE links ADD COLUMN reverse_bandwidth_mbps REAL;
ALTER TABLE links ADD COLUMN reverse_load_mbps REAL;
ALTER TABLE links ADD COLUMN reverse_cost REAL;

-- Formats 1 and 2 kept one value for both directions. The other is gone, but a note says so where
-- two were merged, or where a column for the way back was passed over. Notes of format 1 have no
-- kind, so their text must tell.
CREATE TEMP TABLE losses AS
WITH fields (field, word) AS (
    VALUES ('bandwidth_mbps', 'bandwidth'), ('bandwidth_mbps', 'bw'), ('bandwidth_mbps', 'capacity'),
           ('load_mbps', 'load'), ('cost', 'cost'), ('cost', 'metric')),
ways (way) AS (VALUES ('reverse'), ('reversed'), ('rev'), ('backward'), ('back'), ('bwd')),
unused AS (
    SELECT topology_id,
           lower(replace(replace(replace(note, ' ', ''), '_', ''), '-', '')) AS squashed
    FROM topology_notes
    WHERE note LIKE 'columns not used: %' OR note LIKE 'the links'' % not used'
       OR note LIKE 'warning: the column % was not used')
SELECT topology_id, field FROM topology_notes JOIN fields
WHERE instr(note, 'where a link''s two directions differ in ' || field || ',')
UNION
SELECT topology_id, field FROM unused JOIN fields JOIN ways
WHERE instr(squashed, way || word) OR instr(squashed, word || way);

INSERT INTO topology_notes
SELECT t.id,
       (SELECT coalesce(max(position), -1) + 1 FROM topology_notes n WHERE n.topology_id = t.id),
       printf('warning: in ''%s'', an earlier version merged the two directions of links into one '
                  || '%s, so routes and loads may be wrong; import its file again under that '
                  || 'name, with --replace', t.name, group_concat(field, ' and one ')),
       'directions-lost'
FROM losses JOIN topologies t ON t.id = topology_id GROUP BY t.id;

DROP TABLE losses;
