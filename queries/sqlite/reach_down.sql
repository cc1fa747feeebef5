-- The reverse of reach_up.sql: return every LEADS_TO edge and link below the failures in :start.
WITH RECURSIVE reached (id) AS (
    SELECT value FROM json_each(:start)
    UNION
    SELECT source FROM reached CROSS JOIN edges ON target = reached.id AND kind = 'LEADS_TO'
    UNION
    SELECT lower FROM reached CROSS JOIN links ON upper = reached.id
    WHERE +status IN (SELECT value FROM json_each(:statuses))
)
SELECT NULL, kind, source, target, severity, occurrence, detection, condition
FROM reached CROSS JOIN edges ON target = reached.id AND kind = 'LEADS_TO'
UNION ALL
SELECT data, NULL, NULL, NULL, NULL, NULL, NULL, NULL
FROM reached CROSS JOIN links ON upper = reached.id
WHERE +status IN (SELECT value FROM json_each(:statuses))
