"""Why a row or a line that reads like a characteristic may still not cover it. Each answer is a reason, or empty."""

from collections.abc import Iterable, Sequence
from functools import cache

from fmeagraph.coverage.characteristics import Designed, PlanLine, ProcessRow
from fmeagraph.coverage.matching.wording import Basis, Matcher, Verdict, Wording
from fmeagraph.model.documents import Document
from fmeagraph.model.entries import split_causes
from fmeagraph.structure.document_status import is_for_trials, is_in_force
from fmeagraph.structure.hierarchy import Structure
from fmeagraph.structure.programmes import programmes_differ
from fmeagraph.text.placeholders import is_control, is_pending, is_withdrawn
from fmeagraph.text.positions import places_in, rival_places
from fmeagraph.text.specifications.limits import same_limits
from fmeagraph.text.words import grammar, stem

__all__ = ["UncertaintyChecks"]

_METHOD = ("technique", "control_method", "sample_size", "frequency")
_PLACING = ("function", "mode", "cause")


class UncertaintyChecks:
    """A doubt leaves the answer uncertain until a person accepts or rejects the match."""

    def __init__(self, structure: Structure, matcher: Matcher) -> None:
        self._structure, self._matcher = structure, matcher
        self._needless = frozenset(map(stem, grammar("needless")))
        self._in_force = cache(lambda id_: is_in_force(structure.documents[id_]))
        self._trial = cache(lambda id_: is_for_trials(structure.documents[id_]))

    def of_document(self, designed: Designed, document: Document, items: set[str]) -> str:
        """Part numbers hold across programmes. Names do not."""
        if not self._in_force(document.id):
            return "its document is marked as no longer in force"
        known = self._structure.items
        if items and all(known[item].number for item in (designed.item, *items)):
            return ""
        theirs = document.header.get("programme", "")
        differs = all(programmes_differ(each.header.get("programme", ""), theirs) for each, _ in designed.sources)
        return f"it is for another programme, {theirs}" if differs else ""

    def of_place(
        self,
        designed: Designed,
        wording: Wording,
        step: str,
        verdict: Verdict,
        mode: str = "",
        rows: Iterable[Wording] = (),
    ) -> str:
        """The step, or a longer name, may show that it is the same feature somewhere else.

        A plan's line may use any word of the PFMEA's ``rows`` that surely match.
        """
        senses, item = self._matcher.senses, self._structure.items[designed.item].text
        ours = designed.wording
        if any(senses.other_side(one, other) for one in (ours.text, item) for other in (wording.text, step)):
            return "it is on the other side"
        if verdict.basis != Basis.NAME or not wording.named:
            return ""
        if wording.stems.difference(ours.stems, self._matcher.wording(item).stems, *(each.stems for each in rows)):
            return "its name says more than the design's"
        unsaid = self._unsaid(designed, wording, (step, mode))
        if any(len(each) == 1 or each.isdigit() or senses.sides(each) for each in unsaid):
            return "its name does not say which one it is"
        return ""

    def of_shorter_name(self, designed: Designed, wording: Wording, made: Iterable[str], *texts: str) -> str:
        """What a name leaves out must be plain from the items that are ``made`` there, or from the row's ``texts``."""
        structure = self._structure
        names = [structure.items[each].text for item in made for each in (item, *structure.above(item))]
        unsaid = wording.named and self._unsaid(designed, wording, (*texts, *names)) - self._needless
        return "its name is shorter, and could be another feature's" if unsaid else ""

    def _unsaid(self, designed: Designed, wording: Wording, texts: Iterable[str]) -> frozenset[str]:
        return designed.wording.stems.difference(wording.stems, *(self._matcher.wording(each).stems for each in texts))

    def of_cause(self, designed: Designed, wording: Wording) -> str:
        """A requirement that is typed once for a mode stands beside all its causes, and may be about only one."""
        ours = designed.wording
        if len(designed.failures) < 2 or not ours.named or wording.named:
            return self._of_entries(designed, wording)
        item = self._matcher.wording(self._structure.items[designed.item].text)
        named = (ours.terms - item.terms) & wording.terms or (ours.stems - item.stems) & wording.stems
        return "" if named else "that is one of several causes on its rows, and does not name it"

    def _of_entries(self, designed: Designed, wording: Wording) -> str:
        """A class beside a cell of several causes does not say which of them it is for."""
        ours = designed.wording
        crowded = not ours.named and len(split_causes(designed.node.text)) > 1
        return "that is one of several causes on its row" * (crowded and not same_limits(ours.limits, wording.limits))

    def of_places(self, designed: Designed, rows: Sequence[ProcessRow]) -> str:
        """With no id, one wording may stand for features at several places. The PFMEA's ``rows`` must name each."""
        ours, senses = designed.wording, self._matcher.senses
        if not rows or ours.number or len(designed.sources) < 2:
            return ""
        cells = ([record.fields.get(name, "") for name in _PLACING] for _, record in designed.sources)
        wanted = rival_places(places_in(texts, ours.stems, senses) for texts in cells)
        said = (text for row in rows for text in (row.operation.step.text, row.record.fields["mode"]))
        lacking = wanted and wanted - places_in(said, ours.stems, senses)
        if not lacking:
            return ""
        names = " or ".join(sorted(f'"{name}"' for _, name in lacking))
        return f"the design has it at several places, and no row with a class and a control says {names}"

    def of_row(self, row: ProcessRow) -> str:
        """What a PFMEA row says against itself."""
        mark = row.record.fields.get("classification", "")
        if row.mark and any(map(str.isalnum, mark)) and ("?" in mark or is_pending(mark)):
            return "its class is not settled"
        return "its remarks withdraw it" if is_withdrawn(row.record.fields.get("remarks", "")) else ""

    def of_line(self, line: PlanLine, plans: Iterable[str]) -> str:
        """What a control plan's line says against itself. ``plans`` are all those of the process."""
        fields = line.record.fields
        if self._trial(line.document.id) and not all(map(self._trial, plans)):
            return "its plan is not the one for production"
        if is_withdrawn(fields.get("remarks", "")):
            return "its remarks withdraw it"
        if any(map(str.isalpha, fields.get("specification", ""))) and is_pending(fields["specification"]):
            return "its specification is not settled"
        asked = [name for name in _METHOD if name in line.document.headings or name in fields]
        return "it gives no method" if asked and not any(is_control(fields.get(name, "")) for name in asked) else ""
