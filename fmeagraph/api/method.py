"""The FMEA method: scales, ranking, audit, actions, hazards and machinery."""

from collections.abc import Iterable

from fmeagraph.api.base import Base, listed
from fmeagraph.model.documents import Document, Kind
from fmeagraph.model.errors import BadInput, NotFound
from fmeagraph.model.results import Action, Finding, Hazard, Machine, Rated, Risk, Root, Rule, Scale

__all__ = ["Method"]


class Method(Base):
    """See ``Repository``."""

    def _fmeas(self, document: str | None) -> list[Document]:
        from fmeagraph.risk.ranking import fmeas

        return fmeas(self._store, self._document(document) if document else None)

    def scales(self, name: str | None = None) -> list[Scale]:
        """The rating scales, or the one with a name. This needs no repository."""
        from fmeagraph.risk.rating import described_scale
        from fmeagraph.risk.scales import find_scale

        known = self._scales()
        return [described_scale(each) for each in ([find_scale(known, name)] if name else known.values())]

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
        """The ranks that some figures earn. ``mtbf`` and ``required_time`` are in hours; other times are as in "40min".

        With no ``scale``, it is the first that has figures for them.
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
        """Each FMEA's chains, worst first, ``by`` severity, ap, rpn or so; with ``after``, on their revised ratings.

        Ratings are relative to one FMEA, so several are put in one order only with ``merge``.
        """
        from fmeagraph.risk.ranking import rank

        return self._read(lambda: rank(self._store, self._fmeas(document), self._scales(), by, after, merge))

    def single_points(self, document: str | None = None) -> list[Root]:
        """The single failures that reach a safety effect with no second failure needed."""
        from fmeagraph.trace.roots import single_points

        return self._read(lambda: single_points(self._store, self._fmeas(document)))

    def common_causes(self, document: str | None = None) -> list[Root]:
        """The root failures that reach several end effects, the most first."""
        from fmeagraph.trace.roots import common_causes

        return self._read(lambda: common_causes(self._store, self._fmeas(document)))

    def _findings(self, document: str | None, rules: Iterable[str] = ()) -> list[Finding]:
        from fmeagraph.audit import Surroundings, audit
        from fmeagraph.settings import senses_of, symbols_of

        store = self._store
        chosen = [self._document(document)] if document else store.documents()
        return audit(Surroundings(store, senses_of(store), symbols_of(store)), chosen, listed(rules))

    def audit(
        self, document: str | None = None, *, rules: str | Iterable[str] = (), waived: bool = False
    ) -> list[Finding]:
        """What a reviewer would raise, in one document or in all. With ``waived``, the waived findings too."""
        return [
            each for each in self._read(lambda: self._findings(document, listed(rules))) if waived or not each.waived
        ]

    def waive_findings(self, ids: str | Iterable[str], reason: str | None) -> list[Finding]:
        """Record why findings may stand, or with None take that back. It lapses when the finding's facts change."""
        from fmeagraph.coverage.waivers import set_waiver, withdraw_waivers

        wanted = listed(ids)

        def work() -> list[Finding]:
            if reason is None:
                withdraw_waivers(self._store, wanted)
            for id_ in wanted if reason is not None else ():
                set_waiver(self._store, id_, reason or "", self._user)
            found = {each.id: each for each in self._findings(None)}
            if unknown := [id_ for id_ in wanted if id_ not in found]:
                raise NotFound(
                    f'No finding has the id "{unknown[0]}", so nothing was changed. To see ids: fmeagraph audit'
                )
            return [found[id_] for id_ in wanted]

        return self._write(work)

    def rules(self) -> list[Rule]:
        """The audit's rules."""
        from fmeagraph.audit import rules

        return self._read(lambda: rules(self._store)) if self.exists() else rules(None)

    def switch_rule(self, name: str, on: bool) -> Rule:
        """Switch an audit rule on or off, for everyone who uses the repository."""
        from fmeagraph.audit import switch_rule

        return self._write(lambda: switch_rule(self._store, name, on, self._user))

    def actions(
        self, document: str | None = None, *, owner: str | None = None, status: str | None = None, overdue: bool = False
    ) -> list[Action]:
        """Actions across FMEAs: the open ones first, by their target dates."""
        from fmeagraph.graph.rows import rows_of
        from fmeagraph.risk.actions import STATUSES, actions_in, owned_by

        if status not in (None, *STATUSES):
            raise BadInput(f'"{status}" is not a status. Use one of: {", ".join(STATUSES)}.')
        found = self._read(
            lambda: [a for d in self._fmeas(document) for _, a in actions_in(d, rows_of(self._store, d))]
        )
        chosen = [
            each
            for each in found
            if owned_by(each, owner or "") and status in (None, each.status) and each.overdue >= overdue
        ]
        return sorted(chosen, key=lambda each: (STATUSES.index(each.status), not each.overdue, each.target_date or "~"))

    def hazards(self, document: str | None = None) -> list[Hazard]:
        """The hazards of one analysis or of all, the highest index first."""
        from fmeagraph.risk.hazards import hazards

        def work() -> list[Hazard]:
            chosen = [each for each in self._fmeas(document) if each.kind is Kind.HAZARD]
            if document and not chosen:
                raise BadInput(f"{document} is not a hazard analysis.")
            return hazards(self._store, chosen, self._scales())

        return self._read(work)

    def machine(self, document: str, *, hours: float | None = None) -> Machine:
        """A machinery FMEA's reliability over some hours, its weakest subsystem, and its losses."""
        from fmeagraph.risk.machinery import machine

        return self._read(lambda: machine(self._store, self._document(document), hours))
