// If this fails, what happens to the vehicle?
// The ends of `fmeagraph trace`, worst first, without paths or hazards. It follows only confirmed links.
// If a chain ends in a cycle, `trace` lists one failure of the cycle, and this query lists them all.
// param: start failures
// needs: shortfalls
CALL () { MATCH (d:Fmea:Document {kind: 'hazard'}) RETURN collect(d.id) AS hazards }

// A failure's rating comes from the chains that were followed, and not from its other rows.
// DISTINCT directly after the traversal lets the server visit each failure once, instead of once per path.
CALL (hazards) {
  UNWIND $start AS id MATCH (n:Fmea {id: id})
  RETURN n, n.severity AS rating
  UNION
  UNWIND $start AS id MATCH (start:Fmea {id: id}) USING INDEX SEEK start:Fmea(id)
  MATCH path = (start)-[:LEADS_TO|SAME_AS*0..]->(before)
  WHERE all(r IN relationships(path) WHERE r.document IS NOT NULL OR r.status = 'linked'
    AND (r.upper_document = r.lower_document OR NOT r.upper_document IN hazards))
  WITH DISTINCT before
  MATCH (before)-[r:LEADS_TO|SAME_AS]->(n)
  WHERE r.document IS NOT NULL OR r.status = 'linked'
    AND (r.upper_document = r.lower_document OR NOT r.upper_document IN hazards)
  RETURN n, coalesce(r.severity, n.severity) AS rating
}
WITH hazards, n, max(rating) AS rating

// An end leads to nothing, or is in a cycle with no exit. In that case, all failures it reaches reach the same set.
CALL (hazards, n) {
  MATCH path = (n)-[:LEADS_TO|SAME_AS*1..]->(next)
  WHERE all(r IN relationships(path) WHERE r.document IS NOT NULL OR r.status = 'linked'
    AND (r.upper_document = r.lower_document OR NOT r.upper_document IN hazards))
  WITH DISTINCT next ORDER BY next.id
  RETURN collect(next) AS onward
}
WITH n, rating, onward WHERE onward = [] OR n IN onward
WITH onward, collect({n: n, rating: rating}) AS ends, max(n.severity) AS worst WHERE size(ends) >= size(onward)
UNWIND ends AS found
WITH found.n AS n, onward <> [] AS loops, CASE onward WHEN [] THEN found.rating ELSE worst END AS severity

MATCH (d:Fmea {id: n.document})
WITH *, coalesce([i IN range(0, size(n.roles) - 1) WHERE n.roles[i] = 'mode'][0], 0) AS at
RETURN n.id AS id, n.text AS effect, severity,
  nullIf(n.item, '') AS item, d.file AS file, nullIf(n.sheets[at], '') AS sheet, n.rows[at] AS row,
  CASE
    WHEN loops THEN 'the chain loops back on itself'
    WHEN 'effect' IN n.roles THEN $shortfalls[n.document]
    ELSE 'no effect is recorded'
  END AS stops_short
ORDER BY coalesce(severity, 0) DESC, stops_short IS NOT NULL, file, row, id
