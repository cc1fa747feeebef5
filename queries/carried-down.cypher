// Which PFMEA rows and control plan lines deal with each special characteristic?
// `fmeagraph coverage` computes the matches. `match` is the id that `link accept` and `link reject` take.
// needs: coverage
UNWIND $coverage AS special UNWIND special.matches AS found
MATCH (n:Fmea {id: special.id})
MATCH (below:Fmea {id: found.from})
OPTIONAL MATCH (place:Fmea {id: below.place})
RETURN n.id AS id, coalesce(special.text, nullIf(n.text, '')) AS characteristic, special.item AS item,
  found.type AS `in`, nullIf(place.text, '') AS step, found.marked AS marked, found.controlled AS controlled,
  found.certain AS certain, found.id AS `match`, found.file AS file, found.sheet AS sheet, found.row AS row
ORDER BY item, coalesce(characteristic, ''), `in` DESC, file, row, `match`
