// Which severe causes have neither a prevention nor a detection control?
// It uses the severity that the team gave, not the propagated one. A control on any of the cause's rows counts.
// param: severity number = 9
MATCH (n:Fmea:Failure)
WHERE 'cause' IN n.roles AND n.severity >= $severity
  AND NOT EXISTS { (n)<-[r:PREVENTS|DETECTS]-() WHERE r.document IS NOT NULL }
MATCH (d:Fmea {id: n.document})
WITH *, coalesce([i IN range(0, size(n.roles) - 1) WHERE n.roles[i] = 'mode'][0], 0) AS at
RETURN n.id AS id, n.text AS cause, n.severity AS severity,
  nullIf(n.item, '') AS item, d.file AS file, nullIf(n.sheets[at], '') AS sheet, n.rows[at] AS row
ORDER BY severity DESC, file, row, id
