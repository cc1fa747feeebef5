-- Return every LEADS_TO edge and link above the failures in :start, following links with a status in :statuses.
-- UNION keeps each failure once, so cycles terminate and paths are never enumerated.
-- CROSS JOIN forces the join order, so that each join starts from the failures already reached.
WITH RECURSIVE reached (id) AS (
    SELECT value FROM json_each(:start)
    UNION
    SELECT target FROM reached CROSS JOIN edges ON source = reached.id AND kind = 'LEADS_TO'
    UNION
    SELECT upper FROM reached CROSS JOIN links ON lower = reached.id
    WHERE +status IN (SELECT value FROM json_each(:statuses))
)
SELECT NULL, kind, source, target, severity, occurrence, detection, condition
FROM reached CROSS JOIN edges ON source = reached.id AND kind = 'LEADS_TO'
UNION ALL
SELECT data, NULL, NULL, NULL, NULL, NULL, NULL, NULL
FROM reached CROSS JOIN links ON lower = reached.id
WHERE +status IN (SELECT value FROM json_each(:statuses))
