"""Pages that stand alone: each has all that it needs inside it, and prints well."""

import base64
import datetime
import hashlib
from dataclasses import asdict
from itertools import groupby

from markupsafe import Markup

from fmeagraph import Finding, Repository
from fmeagraph.model.documents import FMEA_KINDS
from fmeagraph.web.charts import charts_of
from fmeagraph.web.pictures import trace_picture
from fmeagraph.web.rendering import STATIC, graph_library, render
from fmeagraph.web.views.continuation import continuation

__all__ = ["report", "trace_page"]

_SHOWN = 10


def _page(template: str, scripts: list[str], **values: object) -> str:
    scripts = [each.replace("</script", "<\\/script") for each in scripts]
    hashes = [base64.b64encode(hashlib.sha256(each.encode()).digest()).decode() for each in scripts]
    return render(
        template,
        mailed=True,
        visitor=None,
        style=Markup((STATIC / "app.css").read_text(encoding="utf-8")),
        scripts=[Markup(each) for each in scripts],
        allowed=" ".join(f"'sha256-{each}'" for each in hashes) or "'none'",
        today=datetime.date.today().isoformat(),
        **values,
    )


def trace_page(repo: Repository, start: str, suggested: bool) -> str:
    """A trace both ways, with its picture."""
    up, down = (repo.trace(start, down=each, suggested=suggested) for each in (False, True))
    scripts = [path.read_text(encoding="utf-8") for path in (graph_library(), STATIC / "picture.js")]
    above, below, picture = continuation(up), continuation(down), asdict(trace_picture([up, down]))
    return _page("mailed_trace.html", scripts, up=up, down=down, above=above, below=below, picture=picture)


def _audit(repo: Repository, document: str | None) -> tuple[list[tuple[str, list[Finding], int]], list[Finding]]:
    """For each rule, its first findings and their number; and all those that are waived."""
    found = repo.audit(document, waived=True)
    by_rule = ((name, list(own)) for name, own in groupby((e for e in found if not e.waived), lambda each: each.rule))
    return [(name, own[:_SHOWN], len(own)) for name, own in by_rule], [each for each in found if each.waived]


def report(repo: Repository, document: str | None) -> str:
    """The risks, coverage, findings and actions of one FMEA, or of all. Of long lists, only what is shown is held."""
    chosen = repo.history(document)[0].document if document else None
    documents = [each for each in repo.documents() if chosen in (None, each.id)]
    ranked = ((each, repo.rank(each.id)) for each in documents if chosen or each.kind in FMEA_KINDS)
    rules, waived = _audit(repo, chosen)
    return _page(
        "mailed_report.html",
        [],
        documents=documents,
        rules=rules,
        waived=waived,
        off=[each.name for each in repo.rules() if not each.on],
        coverage=sorted(repo.coverage(document=chosen), key=lambda each: each.passes),
        fmeas=[(each, risks[:_SHOWN], len(risks), charts_of(risks)) for each, risks in ranked if risks],
        actions=repo.actions(chosen, status="open"),
        pending=len(repo.pending_links(chosen)),
    )
