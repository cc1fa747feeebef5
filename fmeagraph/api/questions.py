"""Answers the three main questions: where a failure leads, which failures are similar, and what is covered."""

from __future__ import annotations

from pathlib import Path

from fmeagraph.api.base import Base, PathLike
from fmeagraph.model.errors import BadInput
from fmeagraph.model.graph import Failure
from fmeagraph.model.registry import parse_kind
from fmeagraph.model.results import (
    Coverage,
    Exported,
    Hit,
    Trace,
)

__all__ = ["Questions"]


class Questions(Base):
    """The methods of ``Repository`` for traces, similar failures and coverage."""

    def trace(self, start: str, *, down: bool = False, suggested: bool = False) -> Trace:
        """Trace a failure up to its end effects, or down to its root causes.

        Args:
            start: A failure, item or step: its id, or words from its name. For an item or step, all its failure modes
                are traced.
            down: Trace down to the root causes, instead of up to the end effects.
            suggested: Also follow links that nobody has confirmed.

        Returns:
            The ends of the trace, worst first, with the path to each and the propagated severity.

        Raises:
            NotFound: Nothing matches ``start``, or the item or step has no failures.
            Ambiguous: Several things match ``start``.
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> trace = repo.trace("Spindle bearing preload lost")
            >>> [(end.text, end.severity) for end in trace.ends]
            [('Vehicle needs far longer to stop', 10)]
            >>> [each.text for each in trace.ends[0].path[:2]]
            ['Spindle bearing preload lost', 'Spindle run-out too high']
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
        """Find failures and lessons that are similar to some words, or to a given failure.

        Args:
            text: The words to search for.
            limit: The maximum number of results.
            like: A failure to use instead of ``text``: its id, or words from its text. Its item, function, causes and
                effects are compared too.
            kind: Only documents of this kind, such as ``design`` or ``process``.
            programme: Only programmes that have these words.
            item: Only items or steps that have these words, and their parts.
            role: Only this role: ``cause``, ``mode``, ``effect`` or ``lesson``.

        Returns:
            The matches, best first.

        Raises:
            BadInput: Both ``text`` and ``like`` are given, the kind or role is not known, or the limit is less than 1.
            NotFound: Nothing matches ``like``, ``programme`` or ``item``.
            Ambiguous: Several failures match ``like``.
            StoreError: The repository is missing or cannot be read, or was indexed with another sentence model.

        Example:
            >>> (hit,) = repo.similar("piston sticks after winter salt", limit=1)
            >>> hit.text, hit.programme
            ('Piston sticks after two winters on salted roads', 'B2 hatchback, 2019')
        """
        from fmeagraph.graph.lookup import find
        from fmeagraph.graph.refs import load_failures
        from fmeagraph.search.filters import Filters
        from fmeagraph.search.similar import Searcher
        from fmeagraph.settings import model_of, senses_of

        if like and text:
            raise BadInput("Give some words, or a failure with --like, but not both.")
        filters, store = Filters(parse_kind(kind) if kind else None, programme, item, role), self._store

        def work() -> list[Hit]:
            senses, model = senses_of(store), model_of(store)
            if self._searcher is None or (self._searcher.senses, self._searcher.model) != (senses, model):
                self._searcher = Searcher(senses, model)
            named = [each.id for each in find(store, like, (Failure,), "failure")] if like else [text.strip()]
            found = load_failures(store, named)
            return self._searcher.similar(store, [found[id_] for id_ in named] if found else text, limit, filters)

        return self._read(work)

    def coverage(
        self, *, item: str | None = None, document: str | None = None, reverse: bool = False
    ) -> list[Coverage]:
        """Check that each special characteristic of the design is carried down to the PFMEA and the control plan.

        Args:
            item: Only the characteristics of this item and its parts: its id, name or part number.
            document: Only the characteristics that concern this document: its id, number or name.
            reverse: List instead the characteristics that are special in a PFMEA but not in the design.

        Returns:
            The status of each characteristic, with its evidence.

        Raises:
            NotFound: The item or the document is not found.
            Ambiguous: Several items or documents match.
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> [(each.id, each.status) for each in repo.coverage(item="Piston") if not each.passes]
            [('CC-32', 'uncontrolled')]
        """
        return self._read(lambda: self._coverage_check().results(item, document, reverse=reverse))

    def export_coverage(self, to: PathLike, *, item: str | None = None, document: str | None = None) -> Exported:
        """Write the coverage matrix to a workbook, in both directions: design to process, and process to design.

        Args:
            to: The .xlsx file to write.
            item: Only the characteristics of this item and its parts: its id, name or part number.
            document: Only the characteristics that concern this document: its id, number or name.

        Returns:
            The file's path.

        Raises:
            BadInput: The file is not an .xlsx file, cannot be written, is an imported worksheet, or is a workbook that
                another program saved.
            NotFound: The item or the document is not found.
            Ambiguous: Several items or documents match.
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> repo.export_coverage("coverage.xlsx", item="Piston").file
            'coverage.xlsx'
        """
        from fmeagraph.export.documents import export_matrix

        return self._read(
            lambda: export_matrix(self._store, self._coverage_check(), Path(to).expanduser(), item, document)
        )

    def waive(self, characteristic: str, reason: str) -> Coverage:
        """Record why a special characteristic does not need to be carried down.

        The waiver expires if the characteristic is reworded.

        Args:
            characteristic: The characteristic's number or node id, or words from its text.
            reason: Why the gap is acceptable.

        Returns:
            The characteristic's coverage after the change.

        Raises:
            BadInput: The reason is empty, or is a placeholder such as "TBD".
            NotFound: No special characteristic matches.
            Ambiguous: Several special characteristics match.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> coverage = repo.waive("CC-15", "The foundry controls it under its own plan")
            >>> coverage.status, coverage.passes
            ('waived', True)
        """
        from fmeagraph.coverage.waivers import set_waiver

        def work() -> Coverage:
            set_waiver(self._store, self._coverage_check().find(characteristic).node.id, reason, self._user)
            return self._coverage_of(characteristic)

        return self._write(work)

    def withdraw_waiver(self, characteristic: str) -> Coverage:
        """Withdraw the waiver of a special characteristic, if it has one.

        Args:
            characteristic: The characteristic's number or node id, or words from its text.

        Returns:
            The characteristic's coverage after the change.

        Raises:
            NotFound: No special characteristic matches.
            Ambiguous: Several special characteristics match.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> repo.waive("CC-15", "The foundry controls it under its own plan").status
            'waived'
            >>> repo.withdraw_waiver("CC-15").status
            'missing'
        """
        from fmeagraph.coverage.waivers import withdraw_waivers

        def work() -> Coverage:
            withdraw_waivers(self._store, self._coverage_check().find(characteristic).nodes)
            return self._coverage_of(characteristic)

        return self._write(work)

    def _coverage_of(self, characteristic: str) -> Coverage:
        check = self._coverage_check()
        return check.coverage_of(check.find(characteristic))
