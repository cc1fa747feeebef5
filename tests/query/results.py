"""Reads and compares query results."""


def table(result, *names):
    return [tuple(row[result.columns.index(name)] for name in names) for row in result.rows]


def query_both(team, file, name, **parameters):
    """Return a named query's Cypher result from the server, and assert that SPARQL on a file gives the same."""
    answer = team.query(name, parameters)
    assert answer == file.query(name, parameters)
    return answer


def ends_of(trace):
    return [(end.id, end.severity, end.stops_short) for end in trace.ends]
