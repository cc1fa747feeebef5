// What can cause this failure, at the lowest level?
// The ends of `fmeagraph trace --down`. For a cycle with no entry, `trace` lists one failure, and this lists them all.
// param: start failures
UNWIND $start AS id MATCH (start:Fmea {id: id}) USING INDEX SEEK start:Fmea(id)
MATCH path = (start)<-[:LEADS_TO|SAME_AS*0..]-(n)
WHERE all(r IN relationships(path) WHERE r.document IS NOT NULL OR r.status = 'linked')
WITH DISTINCT n

// A root has no cause, or is in a cycle with no entry. In that case, all its causes have the same set below them.
CALL (n) {
  MATCH path = (n)<-[:LEADS_TO|SAME_AS*1..]-(lower)
  WHERE all(r IN relationships(path) WHERE r.document IS NOT NULL OR r.status = 'linked')
  WITH DISTINCT lower ORDER BY lower.id
  RETURN collect(lower) AS below
}
WITH n, below WHERE below = [] OR n IN below
WITH below, collect(n) AS roots WHERE size(roots) >= size(below)
UNWIND roots AS n

MATCH (d:Fmea {id: n.document})
WITH *, coalesce([i IN range(0, size(n.roles) - 1) WHERE n.roles[i] = 'mode'][0], 0) AS at
RETURN n.id AS id, n.text AS cause,
  nullIf(n.item, '') AS item, d.file AS file, nullIf(n.sheets[at], '') AS sheet, n.rows[at] AS row,
  CASE
    WHEN below <> [] THEN 'the chain loops back on itself'
    WHEN NOT 'cause' IN n.roles THEN 'no cause is recorded'
  END AS stops_short
ORDER BY file, row, id
