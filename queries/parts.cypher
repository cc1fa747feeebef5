// What is this item made of, and how many failure modes are recorded for each part?
// A part with no modes has not been analysed as a separate item. A part has one row for each of its parents.
// param: item item
MATCH path = (:Fmea {id: $item})<-[:PART_OF*0..]-(holder)
WHERE all(r IN relationships(path) WHERE r.document IS NOT NULL)
WITH DISTINCT holder
MATCH (holder)<-[:PART_OF {document: ''}]-(n)
CALL (n) {
  MATCH (n)<-[:NAMES {document: ''}]-(mention)-[:HAS_FUNCTION*0..1]->()<-[:FAILS]-(mode {place: mention.id})
  RETURN count(DISTINCT mode) AS modes
}
RETURN n.id AS id, n.text AS part, nullIf(n.number, '') AS number, holder.text AS parent, modes
ORDER BY parent, part, id
