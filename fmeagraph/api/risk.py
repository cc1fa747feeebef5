"""Analyses risk: rating scales, ranking, the audit, actions, hazards and machine reliability."""

from collections.abc import Iterable

from fmeagraph.api.base import Base, unique_ids
from fmeagraph.model.documents import Document
from fmeagraph.model.errors import BadInput, NotFound
from fmeagraph.model.registry import Kind
from fmeagraph.model.results import Action, Finding, Hazard, Machine, Rated, Risk, Root, Rule, Scale
from fmeagraph.model.statuses import ActionStatus

__all__ = ["RiskAnalysis"]


class RiskAnalysis(Base):
    """The methods of ``Repository`` that rate, rank and audit."""

    def _fmeas(self, document: str | None) -> list[Document]:
        from fmeagraph.risk.ranking import select_fmeas

        return select_fmeas(self._store, self._document(document) if document else None)

    def scales(self, name: str | None = None) -> list[Scale]:
        """List the rating scales. The repository does not need to exist.

        Args:
            name: Only the scale with this name, or a range such as ``1-5``.

        Returns:
            The scales, with their criteria.

        Raises:
            BadInput: The scale is not known.
            StoreError: The repository exists but cannot be read.

        Example:
            >>> [(each.name, each.top) for each in repo.scales()[:2]]
            [('j1739-design', 10), ('j1739-process', 10)]
        """
        from fmeagraph.risk.rating import describe_scale
        from fmeagraph.risk.scales import find_scale

        known = self._scales()
        return [describe_scale(each) for each in ([find_scale(known, name)] if name else known.values())]

    def rate(
        self,
        *,
        per_1000: float | None = None,
        one_in: float | None = None,
        cpk: float | None = None,
        mtbf: float | None = None,
        required_time: float | None = None,
        downtime: str | None = None,
        bad_parts: str | None = None,
        repair: str | None = None,
        scale: str | None = None,
    ) -> list[Rated]:
        """Convert measured figures to ranks on a rating scale. The repository does not need to exist.

        Args:
            per_1000: The number of failures in 1,000.
            one_in: The failure rate, as one failure in this many.
            cpk: The process capability index.
            mtbf: The mean time between failures, in hours.
            required_time: How long the machine must run, in hours. It needs ``mtbf``.
            downtime: How long the machine is stopped, with a unit, such as ``40min`` or ``4h``.
            bad_parts: How long the machine makes bad parts, with a unit.
            repair: How long a part takes to repair, with a unit.
            scale: A name from ``scales``. The default is the first scale that can rate all the figures.

        Returns:
            One rank for each rating that the figures measure. If two figures measure one rating, the higher rank is
            used.

        Raises:
            BadInput: No figure is given, a figure is not valid, or the scale is not known or cannot rate the figures.
            StoreError: The repository exists but cannot be read.

        Example:
            >>> [(each.rating, each.rank, each.scale) for each in repo.rate(cpk=1.33)]
            [('occurrence', 3, 'aiag-older')]
        """
        from fmeagraph.risk.rating import rate
        from fmeagraph.risk.scales import find_scale

        known = self._scales()
        rates = {"per_1000": per_1000, "one_in": one_in, "cpk": cpk, "mtbf": mtbf, "required_time": required_time}
        times = {"downtime": downtime, "bad_parts": bad_parts, "repair": repair}
        return rate(known, find_scale(known, scale) if scale else None, {**rates, **times})

    def rank(
        self, document: str | None = None, *, by: str | None = None, after: bool = False, merge: bool = False
    ) -> list[Risk]:
        """Rank the failure chains of each FMEA by risk.

        Args:
            document: The id, number or name of an FMEA. The default is all FMEAs.
            by: ``severity`` (the default), ``ap`` for Action Priority, ``rpn``, or ``so`` for severity x occurrence.
                The default for a hazard analysis is ``so``.
            after: Use the revised ratings, where there are any.
            merge: Rank all FMEAs in one list, without hazard analyses. This is not the default, because ratings are
                only comparable within one FMEA.

        Returns:
            The chains of each FMEA, worst first.

        Raises:
            BadInput: The document is not an FMEA, the order is not known or does not apply to it, or the FMEAs to merge
                use different scales.
            NotFound: No document matches.
            Ambiguous: Several documents match.
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> [(each.cause, each.rpn) for each in repo.rank("DF-112", by="rpn")[:2]]
            [('Chrome plating too thin', 144), ('Burr on the lead-in chamfer', 120)]
        """
        from fmeagraph.risk.ranking import rank

        return self._read(lambda: rank(self._store, self._fmeas(document), self._scales(), by, after, merge))

    def single_points(self, document: str | None = None) -> list[Root]:
        """Find the root causes that lead to a safety effect (severity 9 or 10) without a second failure.

        Args:
            document: The id, number or name of an FMEA. The default is all FMEAs.

        Returns:
            The root causes and their safety effects, worst first.

        Raises:
            BadInput: The document is not an FMEA.
            NotFound: No document matches.
            Ambiguous: Several documents match.
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> root = repo.single_points("DF-112")[0]
            >>> root.failure.text, root.severity, root.effects[0].text
            ('Piston skirt too rough', 10, 'Vehicle needs far longer to stop')
        """
        from fmeagraph.trace.roots import single_points

        return self._read(lambda: single_points(self._store, self._fmeas(document)))

    def common_causes(self, document: str | None = None) -> list[Root]:
        """Find the root causes that lead to more than one end effect.

        Args:
            document: The id, number or name of an FMEA. The default is all FMEAs.

        Returns:
            The root causes and their end effects. Those with the most effects come first.

        Raises:
            BadInput: The document is not an FMEA.
            NotFound: No document matches.
            Ambiguous: Several documents match.
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> reached = {root.failure.text: len(root.effects) for root in repo.common_causes()}
            >>> reached["degreaser bath spent"]
            2
        """
        from fmeagraph.trace.roots import common_causes

        return self._read(lambda: common_causes(self._store, self._fmeas(document)))

    def _findings(self, document: str | None, rules: Iterable[str] = ()) -> list[Finding]:
        from fmeagraph.audit import AuditContext, audit
        from fmeagraph.settings import senses_of, symbols_of

        store = self._store
        chosen = [self._document(document)] if document else store.documents()
        return audit(AuditContext(store, senses_of(store), symbols_of(store)), chosen, unique_ids(rules))

    def audit(
        self, document: str | None = None, *, rules: str | Iterable[str] = (), waived: bool = False
    ) -> list[Finding]:
        """Check documents for the problems that a reviewer would raise.

        Args:
            document: The document's id, number or name. The default is all documents.
            rules: A name from ``rules``, or several. The default is all rules that are switched on.
            waived: Include the findings that have been waived.

        Returns:
            The findings, errors first.

        Raises:
            NotFound: The document or a rule is not found.
            Ambiguous: Several documents match.
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> (finding,) = repo.audit("DF-111", rules="severity-below-end-effect")
            >>> finding.level, finding.subject.text, finding.subject.row
            ('error', 'Guide bores bind on the pins', 18)
        """
        findings = self._read(lambda: self._findings(document, unique_ids(rules)))
        return [each for each in findings if waived or not each.waived]

    def waive_findings(self, ids: str | Iterable[str], reason: str | None) -> list[Finding]:
        """Waive audit findings, or withdraw their waivers. A waiver expires when the facts of its finding change.

        Args:
            ids: The id of a finding from ``audit``, or several.
            reason: Why the findings are acceptable. None withdraws the waivers.

        Returns:
            The findings after the change.

        Raises:
            BadInput: The reason is empty, or is a placeholder such as "TBD".
            NotFound: An id is not found. Nothing is changed.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> (finding,) = repo.audit("HA-100", rules="hazard-open")
            >>> waived = repo.waive_findings(finding.id, "Covered by the vehicle analysis")
            >>> repo.audit("HA-100", rules="hazard-open")
            []
        """
        from fmeagraph.coverage.waivers import set_waiver, withdraw_waivers

        wanted = unique_ids(ids)

        def work() -> list[Finding]:
            if reason is None:
                withdraw_waivers(self._store, wanted)
            else:
                for id_ in wanted:
                    set_waiver(self._store, id_, reason, self._user)
            found = {each.id: each for each in self._findings(None)}
            if unknown := [id_ for id_ in wanted if id_ not in found]:
                raise NotFound(
                    f'No finding has the id "{unknown[0]}", so nothing was changed. To see ids: fmeagraph audit'
                )
            return [found[id_] for id_ in wanted]

        return self._write(work)

    def rules(self) -> list[Rule]:
        """List the audit rules. The repository does not need to exist.

        Returns:
            The rules, errors first, and whether each is switched on.

        Raises:
            StoreError: The repository exists but cannot be read.

        Example:
            >>> [each.name for each in repo.rules() if each.level == "note"]
            ['action-empty', 'draft-rows', 'lesson-not-taken-up', 'needless-analysis']
        """
        from fmeagraph.audit import rules

        return self._read(lambda: rules(self._store)) if self.exists() else rules(None)

    def switch_rule(self, name: str, on: bool) -> Rule:
        """Switch an audit rule on or off, for everyone who uses the repository.

        Args:
            name: A name from ``rules``.
            on: True to switch it on, False to switch it off.

        Returns:
            The rule after the change.

        Raises:
            NotFound: No rule has this name.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> rule = repo.switch_rule("team-of-one", False)
            >>> [each.name for each in repo.rules() if not each.on]
            ['team-of-one']
        """
        from fmeagraph.audit import switch_rule

        return self._write(lambda: switch_rule(self._store, name, on, self._user))

    def actions(
        self, document: str | None = None, *, owner: str | None = None, status: str | None = None, overdue: bool = False
    ) -> list[Action]:
        """List the recommended actions.

        Args:
            document: The id, number or name of an FMEA. The default is all FMEAs.
            owner: Only actions with all these words in the owner's name.
            status: Only actions with this status: ``open``, ``completed`` or ``cancelled``.
            overdue: Only open actions that are past their target date.

        Returns:
            The actions. Open actions come first, with the overdue ones at the top, in order of target date.

        Raises:
            BadInput: The status is not known, or the document is not an FMEA.
            NotFound: No document matches.
            Ambiguous: Several documents match.
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> [(each.text, each.owner, each.target_date) for each in repo.actions("DF-112", status="open")]
            [('Trial a nitrocarburised piston', 'Materials engineer', '2026-08-28')]
        """
        from fmeagraph.graph.rows import rows_of
        from fmeagraph.risk.actions import actions_in, owned_by

        if status not in (None, *ActionStatus):
            raise BadInput(f'"{status}" is not a status. Use one of: {", ".join(ActionStatus)}.')
        found = self._read(
            lambda: [a for d in self._fmeas(document) for _, a in actions_in(d, rows_of(self._store, d))]
        )
        chosen = [
            each
            for each in found
            if owned_by(each, owner or "") and status in (None, each.status) and (each.overdue or not overdue)
        ]
        # "~" sorts after every date, so actions with no target date come last.
        return sorted(
            chosen,
            key=lambda each: (
                list(ActionStatus).index(ActionStatus(each.status)),
                not each.overdue,
                each.target_date or "~",
            ),
        )

    def hazards(self, document: str | None = None) -> list[Hazard]:
        """List the hazards, and how each was closed.

        Args:
            document: The id, number or name of a hazard analysis. The default is all hazard analyses.

        Returns:
            The hazards of each analysis, highest hazard index first.

        Raises:
            BadInput: The document is not a hazard analysis.
            NotFound: No document matches.
            Ambiguous: Several documents match.
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> [each.hazard.text for each in repo.hazards() if not each.closed]
            ['Wheel catches fire']
        """
        from fmeagraph.risk.hazards import hazards

        def work() -> list[Hazard]:
            chosen = [each for each in self._fmeas(document) if each.kind is Kind.HAZARD]
            if document and not chosen:
                raise BadInput(f"{document} is not a hazard analysis.")
            return hazards(self._store, chosen, self._scales())

        return self._read(work)

    def machine(self, document: str, *, hours: float | None = None) -> Machine:
        """Calculate a machine's reliability and availability from its machinery FMEA.

        Args:
            document: The id, number or name of a machinery FMEA.
            hours: How long the machine must run. Without it, no reliability is calculated.

        Returns:
            The figures for the machine and its subsystems, the weakest subsystem, and the failure modes by type of
            loss.

        Raises:
            BadInput: The document is not a machinery FMEA, or ``hours`` is not above zero.
            NotFound: No document matches.
            Ambiguous: Several documents match.
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> machine = repo.machine("MF-304", hours=80)
            >>> machine.weakest, round(machine.whole.mtbf), round(machine.whole.reliability, 2)
            ('Hydraulic fixture', 697, 0.89)
        """
        from fmeagraph.risk.machinery import machine

        return self._read(lambda: machine(self._store, self._document(document), hours))
