// Have we seen this failure before, and what fixed it?
// The ten hits of `fmeagraph similar`. Cypher cannot search by meaning, so the parameter supplies them.
// Each hit has one row per fix: an action taken on it or up to two steps below it in its FMEA, or a lesson's fix.
// param: text search
// needs: lessons
UNWIND $text AS hit MATCH (n:Fmea {id: hit.to})
CALL (n) {
  CALL (n) {
    MATCH (n)<-[:LEADS_TO*0..2 {document: n.document}]-()<-[:ADDRESSES {document: n.document}]-(a:Action)
    RETURN a.taken AS fix
    UNION
    UNWIND [n.id] + coalesce($lessons[n.id], []) AS id MATCH (lesson:Fmea {id: id})
    RETURN lesson.fix AS fix
  }
  RETURN collect(nullIf(fix, '')) AS fixes
}
UNWIND CASE fixes WHEN [] THEN [null] ELSE fixes END AS fix

// A lesson has one sheet and row. A failure has one for each role.
MATCH (d:Fmea {id: n.document})
WITH *, coalesce([i IN range(0, size(coalesce(n.roles, [])) - 1) WHERE n.roles[i] = 'mode'][0], 0) AS at
RETURN hit.order AS rank, n.id AS id, n.text AS failure, hit.score AS score, hit.opposite_hit AS opposite,
  nullIf(n.item, '') AS item, d.file AS file,
  nullIf(coalesce(n.sheet, n.sheets[at]), '') AS sheet, coalesce(n.row, n.rows[at]) AS row, fix
ORDER BY rank, fix
