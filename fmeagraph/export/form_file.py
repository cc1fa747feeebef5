"""Writes a company's form as a TOML file, from the columns that an import detected."""

import json
from collections import defaultdict
from collections.abc import Sequence

from fmeagraph.model.registry import FORMS, Kind
from fmeagraph.model.results import Imported

__all__ = ["form_bytes"]

_PREFACE = """\
# A form for: fmeagraph import FILES --form THIS-FILE
# Each line gives a meaning and its headings. To correct one, move the heading to another line, or to a new one.
# Columns under "ignore" are kept, but not used.
"""


def form_bytes(results: Sequence[Imported], kind: Kind | None) -> bytes:
    """Return a form file that lists the imported headings by meaning."""
    forms: dict[str, dict[str, dict[str, None]]] = defaultdict(lambda: defaultdict(dict))
    for result in results:
        for column in result.columns:
            if result.kind and column.heading:
                forms[Kind(result.kind).form.name][column.meaning or "ignore"][column.heading] = None
    lines = [_PREFACE, *([f'kind = "{kind}"\n'] if kind else [])]
    for form, meanings in forms.items():
        lines.append(f"[{form}]")
        # A JSON list of strings is also valid TOML.
        lines += [f"{name} = {json.dumps(list(each), ensure_ascii=False)}" for name, each in meanings.items()]
        lines.append(f"# Other meanings: {', '.join(name for name in FORMS[form].fields if name not in meanings)}\n")
    return "\n".join(lines).encode()
