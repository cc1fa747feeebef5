// Which links are waiting for review?
// The suggested and suspect links of `fmeagraph links`, except those with a missing end.
MATCH (low:Fmea:Failure)-[link:SAME_AS]->(up:Fmea:Failure) WHERE link.status IN ['suggested', 'suspect']
MATCH (low_document:Fmea {id: low.document})
MATCH (up_document:Fmea {id: up.document})
RETURN link.id AS id, link.status AS status, link.score AS score,
  low.text AS lower, low_document.file AS lower_file,
  low.rows[coalesce([i IN range(0, size(low.roles) - 1) WHERE low.roles[i] = 'mode'][0], 0)] AS lower_row,
  up.text AS upper, up_document.file AS upper_file,
  up.rows[coalesce([i IN range(0, size(up.roles) - 1) WHERE up.roles[i] = 'mode'][0], 0)] AS upper_row,
  nullIf(link.why, '') AS why
ORDER BY score DESC, id
