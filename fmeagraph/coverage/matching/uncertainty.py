"""Find reasons why a row or line that matches a characteristic's wording may still not cover it."""

from collections.abc import Iterable, Sequence
from functools import cache

from fmeagraph.coverage.characteristics import DesignCharacteristic, PlanLine, ProcessRow
from fmeagraph.coverage.matching.wording import Basis, Verdict, Wording, WordingMatcher
from fmeagraph.model.documents import Document
from fmeagraph.model.entries import split_causes
from fmeagraph.structure.document_status import is_for_trials, is_in_force
from fmeagraph.structure.hierarchy import Structure
from fmeagraph.structure.programmes import programmes_differ
from fmeagraph.text.placeholders import is_control, is_pending, is_withdrawn
from fmeagraph.text.positions import distinguishing_positions, positions_in
from fmeagraph.text.specifications.limits import same_limits
from fmeagraph.text.words import grammar, stem

__all__ = ["UncertaintyChecks"]

_METHOD_FIELDS = ("technique", "control_method", "sample_size", "frequency")
_POSITION_FIELDS = ("function", "mode", "cause")


class UncertaintyChecks:
    """Each check returns why a match is uncertain, or an empty string. It stays uncertain until a user decides."""

    def __init__(self, structure: Structure, matcher: WordingMatcher) -> None:
        self._structure, self._matcher = structure, matcher
        self._optional_words = frozenset(map(stem, grammar("needless")))
        self._in_force = cache(lambda id_: is_in_force(structure.documents[id_]))
        self._is_for_trials = cache(lambda id_: is_for_trials(structure.documents[id_]))

    def check_document(self, designed: DesignCharacteristic, document: Document, items: set[str]) -> str:
        """Check that the document is in force and for the same programme. Part numbers are valid in any programme."""
        if not self._in_force(document.id):
            return "its document is marked as no longer in force"
        known = self._structure.items
        if items and all(known[item].number for item in (designed.item, *items)):
            return ""
        theirs = document.header.get("programme", "")
        differs = all(programmes_differ(each.header.get("programme", ""), theirs) for each, _ in designed.sources)
        return f"it is for another programme, {theirs}" if differs else ""

    def check_position(
        self,
        designed: DesignCharacteristic,
        wording: Wording,
        step: str,
        verdict: Verdict,
        mode: str = "",
        rows: Iterable[Wording] = (),
    ) -> str:
        """Check whether the step, or a longer name, indicates the same kind of feature in a different position.

        ``rows`` are the PFMEA wordings that certainly match. A control plan line may use any of their words.
        """
        senses, item = self._matcher.senses, self._structure.items[designed.item].text
        ours = designed.wording
        if any(senses.on_opposite_sides(one, other) for one in (ours.text, item) for other in (wording.text, step)):
            return "it is on the other side"
        if verdict.basis != Basis.NAME or not wording.named:
            return ""
        if wording.stems.difference(ours.stems, self._matcher.wording(item).stems, *(each.stems for each in rows)):
            return "its name has words that the design's name does not"
        omitted = self._omitted_words(designed, wording, (step, mode))
        if any(len(each) == 1 or each.isdigit() or senses.sides(each) for each in omitted):
            return "its name does not identify which one it is"
        return ""

    def check_shorter_name(
        self, designed: DesignCharacteristic, wording: Wording, made: Iterable[str], *texts: str
    ) -> str:
        """Check that the words that a name omits appear in the items ``made`` there, or in the row's ``texts``."""
        structure = self._structure
        names = [structure.items[each].text for item in made for each in (item, *structure.above(item))]
        omitted = wording.named and self._omitted_words(designed, wording, (*texts, *names)) - self._optional_words
        return "its name is shorter, and could mean another feature" if omitted else ""

    def _omitted_words(self, designed: DesignCharacteristic, wording: Wording, texts: Iterable[str]) -> frozenset[str]:
        return designed.wording.stems.difference(wording.stems, *(self._matcher.wording(each).stems for each in texts))

    def check_cause(self, designed: DesignCharacteristic, wording: Wording) -> str:
        """Check that a linked cause names the characteristic. One requirement may be listed beside several causes."""
        ours = designed.wording
        if len(designed.failures) < 2 or not ours.named or wording.named:
            return self._check_cause_entries(designed, wording)
        item = self._matcher.wording(self._structure.items[designed.item].text)
        named = (ours.terms - item.terms) & wording.terms or (ours.stems - item.stems) & wording.stems
        return (
            ""
            if named
            else "the linked cause is one of several on the design's rows, and does not name the characteristic"
        )

    def _check_cause_entries(self, designed: DesignCharacteristic, wording: Wording) -> str:
        """Check for a class beside a cell with several causes, where it is unclear which cause the class is for."""
        ours = designed.wording
        several_causes = not ours.named and len(split_causes(designed.node.text)) > 1
        if several_causes and not same_limits(ours.limits, wording.limits):
            return "the linked cause is one of several on the design's row"
        return ""

    def check_all_positions(self, designed: DesignCharacteristic, rows: Sequence[ProcessRow]) -> str:
        """Check that the PFMEA ``rows`` name every position. Without an id, one wording can mean several features."""
        ours, senses = designed.wording, self._matcher.senses
        if not rows or ours.number or len(designed.sources) < 2:
            return ""
        cells = ([record.fields.get(name, "") for name in _POSITION_FIELDS] for _, record in designed.sources)
        wanted = distinguishing_positions(positions_in(texts, ours.stems, senses) for texts in cells)
        row_texts = (text for row in rows for text in (row.operation.step.text, row.record.fields["mode"]))
        missing = wanted and wanted - positions_in(row_texts, ours.stems, senses)
        if not missing:
            return ""
        names = " or ".join(sorted(f'"{name}"' for _, name in missing))
        return f"the design has it in several positions, and no row with a class and a control mentions {names}"

    def check_row(self, row: ProcessRow) -> str:
        """Check a PFMEA row for an undecided class, or for remarks that withdraw it."""
        mark = row.record.fields.get("classification", "")
        if row.mark and any(map(str.isalnum, mark)) and ("?" in mark or is_pending(mark)):
            return "its class is not yet decided"
        return "its remarks mark it as withdrawn" if is_withdrawn(row.record.fields.get("remarks", "")) else ""

    def check_line(self, line: PlanLine, plans: Iterable[str]) -> str:
        """Check that a control plan line is complete and in use. ``plans`` are all the plans of the process."""
        fields = line.record.fields
        if self._is_for_trials(line.document.id) and not all(map(self._is_for_trials, plans)):
            return "its control plan is not the one for production"
        if is_withdrawn(fields.get("remarks", "")):
            return "its remarks mark it as withdrawn"
        if any(map(str.isalpha, fields.get("specification", ""))) and is_pending(fields["specification"]):
            return "its specification is not yet decided"
        columns = [name for name in _METHOD_FIELDS if name in line.document.headings or name in fields]
        return "it has no method" if columns and not any(is_control(fields.get(name, "")) for name in columns) else ""
