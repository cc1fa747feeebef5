// Which recommended actions have no action taken recorded?
// As in `fmeagraph actions`, a cell such as "TBD" or "None" is not an action. The status is shown as it was typed.
// needs: placeholders
MATCH (a:Fmea:Action)-[r:ADDRESSES]->(n:Fmea:Failure)
WHERE r.document IS NOT NULL AND a.taken IN $placeholders AND NOT a.text IN $placeholders
MATCH (d:Fmea {id: a.document})
MATCH (record:Fmea {id: 'Record ' + a.document + ' ' + toString(a.position)})
RETURN a.id AS id, a.text AS action, n.text AS failure, n.severity AS severity,
  nullIf(a.owner, '') AS owner, nullIf(a.target_date, '') AS target_date, nullIf(a.status, '') AS status,
  d.file AS file, nullIf(record.sheet, '') AS sheet, record.row AS row
ORDER BY coalesce(severity, 0) DESC, file, row, id
