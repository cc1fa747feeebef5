// Which failure modes are rated lower than an end effect that they reach?
// The audit rule severity-below-end-effect. If a mode is also a cause or an effect in its own FMEA, this query uses the
// worst rating of all its rows. The audit uses only the rows in which it is a mode.
CALL () { MATCH (d:Fmea:Document {kind: 'hazard'}) RETURN collect(d.id) AS hazards }

// The ends, found as in trace.cypher.
MATCH (n:Fmea:Failure)
CALL (hazards, n) {
  MATCH path = (n)-[:LEADS_TO|SAME_AS*1..]->(next)
  WHERE all(r IN relationships(path) WHERE r.document IS NOT NULL OR r.status = 'linked'
    AND (r.upper_document = r.lower_document OR NOT r.upper_document IN hazards))
  WITH DISTINCT next ORDER BY next.id
  RETURN collect(next) AS onward
}
WITH hazards, n, onward WHERE onward = [] OR n IN onward
WITH hazards, onward, collect(n) AS ends WHERE size(ends) >= size(onward)
UNWIND ends AS last

// From the last step of each chain, down to the modes.
MATCH (before)-[r:LEADS_TO|SAME_AS]->(last)
WHERE r.document IS NOT NULL OR r.status = 'linked'
  AND (r.upper_document = r.lower_document OR NOT r.upper_document IN hazards)
MATCH (top:Fmea {id: last.document})
WITH hazards, before, top.scale AS scale,
  max(CASE onward WHEN [] THEN coalesce(r.severity, last.severity) ELSE last.severity END) AS rating
CALL (hazards, before) {
  MATCH path = (before)<-[:LEADS_TO|SAME_AS*0..]-(n)
  WHERE all(r IN relationships(path) WHERE r.document IS NOT NULL OR r.status = 'linked'
    AND (r.upper_document = r.lower_document OR NOT r.upper_document IN hazards))
  RETURN DISTINCT n
}
WITH n, scale, max(rating) AS reaches WHERE 'mode' IN n.roles AND reaches > n.severity

MATCH (d:Fmea {id: n.document})
WITH *, coalesce([i IN range(0, size(n.roles) - 1) WHERE n.roles[i] = 'mode'][0], 0) AS at
// Ratings on different scales cannot be compared.
WHERE d.scale = scale AND d.kind <> 'hazard'
RETURN n.id AS id, n.text AS mode, n.severity AS rated, reaches,
  nullIf(n.item, '') AS item, d.file AS file, nullIf(n.sheets[at], '') AS sheet, n.rows[at] AS row
ORDER BY reaches DESC, file, row, id
