// Which root causes lead to several end effects?
// Complete chains only: `fmeagraph rank --common-causes` also counts loops, and chains that lack a cause or an effect.
// param: effects number = 2
CALL () { MATCH (d:Fmea:Document {kind: 'hazard'}) RETURN collect(d.id) AS hazards }
MATCH (n:Fmea:Failure)
WHERE 'cause' IN n.roles AND NOT n.document IN hazards
  AND NOT EXISTS { (n)<-[r:LEADS_TO|SAME_AS]-() WHERE r.document IS NOT NULL OR r.status = 'linked' }
CALL (hazards, n) {
  MATCH path = (n)-[:LEADS_TO|SAME_AS*1..]->(last)
  WHERE all(r IN relationships(path) WHERE r.document IS NOT NULL OR r.status = 'linked'
    AND (r.upper_document = r.lower_document OR NOT r.upper_document IN hazards))
  RETURN DISTINCT last
}
WITH hazards, n, last
WHERE 'effect' IN last.roles AND NOT EXISTS {
  (last)-[r:LEADS_TO|SAME_AS]->() WHERE r.document IS NOT NULL OR r.status = 'linked'
    AND (r.upper_document = r.lower_document OR NOT r.upper_document IN hazards)
}
WITH n, count(last) AS effects WHERE effects >= $effects

MATCH (d:Fmea {id: n.document})
WITH *, coalesce([i IN range(0, size(n.roles) - 1) WHERE n.roles[i] = 'mode'][0], 0) AS at
RETURN n.id AS id, n.text AS cause, effects,
  nullIf(n.item, '') AS item, d.file AS file, nullIf(n.sheets[at], '') AS sheet, n.rows[at] AS row
ORDER BY effects DESC, file, row, id
