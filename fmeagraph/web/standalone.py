"""Builds standalone HTML pages to email or print. Each page contains its own styles and scripts."""

import base64
import datetime
import hashlib
from dataclasses import asdict
from itertools import groupby

from markupsafe import Markup

from fmeagraph import Finding, Repository
from fmeagraph.model.registry import FMEA_KINDS
from fmeagraph.web.charts import charts_of
from fmeagraph.web.pictures.trace import trace_picture
from fmeagraph.web.rendering import STATIC, graph_library, render
from fmeagraph.web.views.likely_paths import unconfirmed_paths

__all__ = ["report_page", "trace_page"]

_ROWS_SHOWN = 10


def _page(template: str, scripts: list[str], **values: object) -> str:
    scripts = [each.replace("</script", "<\\/script") for each in scripts]
    hashes = [base64.b64encode(hashlib.sha256(each.encode()).digest()).decode() for each in scripts]
    return render(
        template,
        standalone=True,
        visitor=None,
        style=Markup((STATIC / "app.css").read_text(encoding="utf-8")),
        scripts=[Markup(each) for each in scripts],
        allowed=" ".join(f"'sha256-{each}'" for each in hashes) or "'none'",
        today=datetime.date.today().isoformat(),
        **values,
    )


def trace_page(repo: Repository, start: str, suggested: bool) -> str:
    """Return a page with a trace in both directions, and its diagram."""
    up, down = (repo.trace(start, down=each, suggested=suggested) for each in (False, True))
    scripts = [path.read_text(encoding="utf-8") for path in (graph_library(), STATIC / "picture.js")]
    above, below, picture = unconfirmed_paths(up), unconfirmed_paths(down), asdict(trace_picture([up, down]))
    return _page("standalone_trace.html", scripts, up=up, down=down, above=above, below=below, picture=picture)


def _audit(repo: Repository, document: str | None) -> tuple[list[tuple[str, list[Finding], int]], list[Finding]]:
    """Return the first findings and the total for each rule, and all the waived findings."""
    found = repo.audit(document, waived=True)
    rules = []
    for name, group in groupby((each for each in found if not each.waived), lambda each: each.rule):
        findings = list(group)
        rules.append((name, findings[:_ROWS_SHOWN], len(findings)))
    return rules, [each for each in found if each.waived]


def report_page(repo: Repository, document: str | None) -> str:
    """Return a page with the risks, coverage, findings and actions of one FMEA or of all FMEAs.

    Only the shown part of each long list is kept in memory.
    """
    chosen = repo.history(document)[0].document if document else None
    documents = [each for each in repo.documents() if chosen in (None, each.id)]
    ranked = ((each, repo.rank(each.id)) for each in documents if chosen or each.kind in FMEA_KINDS)
    rules, waived = _audit(repo, chosen)
    return _page(
        "standalone_report.html",
        [],
        documents=documents,
        rules=rules,
        waived=waived,
        off=[each.name for each in repo.rules() if not each.on],
        coverage=sorted(repo.coverage(document=chosen), key=lambda each: each.passes),
        fmeas=[(each, risks[:_ROWS_SHOWN], len(risks), charts_of(risks)) for each, risks in ranked if risks],
        actions=repo.actions(chosen, status="open"),
        pending=len(repo.pending_links(chosen)),
    )
