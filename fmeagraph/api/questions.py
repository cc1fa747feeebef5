"""The three questions."""

from __future__ import annotations

from pathlib import Path

from fmeagraph.api.base import Base, PathLike
from fmeagraph.model.documents import parse_kind
from fmeagraph.model.errors import BadInput
from fmeagraph.model.graph import Failure
from fmeagraph.model.results import (
    Coverage,
    Exported,
    Hit,
    Trace,
)

__all__ = ["Questions"]


class Questions(Base):
    """See ``Repository``."""

    def trace(self, start: str, *, down: bool = False, suggested: bool = False) -> Trace:
        """Trace a failure, or all those of an item or step, up to the end effects or down to the root causes.

        With ``suggested``, links that nobody has confirmed are followed too.
        """
        from fmeagraph.graph.lookup import find_failures
        from fmeagraph.trace.walk import trace

        def work() -> Trace:
            failures = find_failures(self._store, start, ", so there is nothing to trace")
            return trace(self._store, failures, down=down, suggested=suggested)

        return self._read(work)

    def similar(
        self,
        text: str = "",
        limit: int = 10,
        *,
        like: str | None = None,
        kind: str | None = None,
        programme: str | None = None,
        item: str | None = None,
        role: str | None = None,
    ) -> list[Hit]:
        """Failures and lessons like some words, best first.

        Or name a failure as ``like``: its item, function, causes and effects then count too.
        """
        from fmeagraph.graph.lookup import find
        from fmeagraph.graph.refs import failures
        from fmeagraph.search.filters import Scope
        from fmeagraph.search.similar import Searcher
        from fmeagraph.settings import model_of, senses_of

        if like and text:
            raise BadInput("Give some words, or a failure with --like, but not both.")
        scope, store = Scope(parse_kind(kind) if kind else None, programme, item, role), self._store

        def work() -> list[Hit]:
            senses, model = senses_of(store), model_of(store)
            if self._searcher is None or (self._searcher.senses, self._searcher.model) != (senses, model):
                self._searcher = Searcher(senses, model)
            named = [each.id for each in find(store, like, (Failure,), "failure")] if like else [text.strip()]
            found = failures(store, named)
            return self._searcher.similar(store, [found[id_] for id_ in named] if found else text, limit, scope)

        return self._read(work)

    def coverage(
        self, *, item: str | None = None, document: str | None = None, reverse: bool = False
    ) -> list[Coverage]:
        """For each special characteristic of the design, whether the PFMEA and the control plan carry it.

        With ``reverse``, the characteristics that a PFMEA classes as special and the design does not.
        """
        return self._read(lambda: self._coverage_check().answers(item, document, reverse=reverse))

    def export_coverage(self, to: PathLike, *, item: str | None = None, document: str | None = None) -> Exported:
        """Write the coverage matrix, in both directions, to an .xlsx file."""
        from fmeagraph.export.documents import export_matrix

        return self._read(
            lambda: export_matrix(self._store, self._coverage_check(), Path(to).expanduser(), item, document)
        )

    def waive(self, characteristic: str, reason: str) -> Coverage:
        """Record why a special characteristic is not carried down. The waiver lapses if it is reworded."""
        from fmeagraph.coverage.waivers import set_waiver

        def work() -> Coverage:
            set_waiver(self._store, self._coverage_check().find(characteristic).node.id, reason, self._user)
            return self._answer(characteristic)

        return self._write(work)

    def withdraw_waiver(self, characteristic: str) -> Coverage:
        """Take a waiver back."""
        from fmeagraph.coverage.waivers import withdraw_waivers

        def work() -> Coverage:
            withdraw_waivers(self._store, self._coverage_check().find(characteristic).nodes)
            return self._answer(characteristic)

        return self._write(work)

    def _answer(self, characteristic: str) -> Coverage:
        check = self._coverage_check()
        return check.answer(check.find(characteristic))
