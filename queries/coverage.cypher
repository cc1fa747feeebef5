// Does the PFMEA control every special characteristic of the DFMEA?
// The statuses of `fmeagraph coverage`, gaps first. The coverage check computes them. This adds their locations.
// needs: coverage
UNWIND $coverage AS special MATCH (n:Fmea {id: special.id})
MATCH (d:Fmea {id: n.document})
MATCH (record:Fmea {id: 'Record ' + n.document + ' ' + toString(n.positions[0])})
RETURN n.id AS id, coalesce(special.text, nullIf(n.text, '')) AS characteristic,
  coalesce(special.number, nullIf(n.number, '')) AS number, special.item AS item,
  coalesce(special.classification, nullIf(n.classification, '')) AS class,
  special.coverage AS status, special.certain AS certain,
  d.file AS file, nullIf(record.sheet, '') AS sheet, record.row AS row
ORDER BY certain AND status IN ['covered', 'waived'], file, row, id
