"""What a column's heading could mean, from its words alone."""

import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import compress
from typing import NamedTuple

from rapidfuzz import fuzz, process
from rapidfuzz.distance import Indel

from fmeagraph.ingest.vocabulary import IGNORE, OWN_FORM, Senses, Vocabulary, compact
from fmeagraph.model.fields import EFFECTS, FORMS, RATINGS
from fmeagraph.model.lookup_words import lookup_words

__all__ = ["CONTAINED", "MISSPELT", "SURE", "Headings", "Match", "tagged", "untagged"]

# How far a match can be trusted.
EXACT, TRIMMED, GROUPED, SURE, MISSPELT, WEAK, CONTAINED = 1.0, 0.9, 0.85, 0.8, 0.7, 0.6, 0.5

_LONGEST_HEADING = 400
_NUMBERING = re.compile(
    r"^\s*(?:\(?\d{1,2}(?:\.\d{1,2})*[a-z]?[.):]?|\(?[a-z][.)]|[A-Z]\))\s+|[①-⑳]|\s*[(\[]\d{1,2}[)\]]\s*$"
)
_PLURAL = re.compile(r"\((?:s|es|e|n|en|x)\)", re.IGNORECASE)
_BRACKETED = re.compile(r"[(\[（【]([^()\[\]（）【】]*)[)\]）】]")
_INSTRUCTION = re.compile(r"\n|[:：?=]|\s[-–—]\s|\.\s")
_ABBREVIATED = re.compile(r"^([^\W\d]{2,5})\. (?=\S+(?: \S+)?$)")  # "Comp. Qty" is not two sentences.
_RANGE = re.compile(r"\d+\s*(?:[-–~_]|_?to_?|\.\.+)\s*\d+")
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])")
_PIECES = re.compile(r"[/|&\n]")
_ARROW = re.compile(r"→|⇒|➔|->")
_LATIN = r"\x00-\u024f\u0300-\u036f\u1e00-\u1eff"
_SECOND = re.compile(r"^([A-Za-z]{1,3})[ _]?['’′2]$")
_NUMBERED = re.compile(r"^(S|O|D|Sev|Occ|Det|RPN)[ _.]?[01]$", re.IGNORECASE)
_WORD_AND_DOT = re.compile(r"([a-z\d]+)(\.?)")
_FIGURES = (*RATINGS, "rpn")
_CHAIN = ("mode", "cause", *EFFECTS, "controls")
_MOST_SLIPS = 4
_TAG = re.compile(r" ?\[=([a-z_]+)\]\Z")


def tagged(heading: str, meaning: str) -> str:
    """A heading that states its own meaning, as ``--column`` would.

    >>> tagged("Weight", "severity")
    'Weight [=severity]'
    """
    return f"{untagged(heading)} [={meaning}]"


def untagged(heading: str) -> str:
    """A heading without its stated meaning."""
    return _TAG.sub("", heading)


class Match(NamedTuple):
    """A heading's possible meanings. ``short`` ones, such as "G", and loose ones count only in their own language."""

    senses: Senses
    score: float
    revised: bool = False
    short: bool = False


class Headings:
    """Matches headings against a vocabulary."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self._known = dict(vocabulary.headings)
        self._long = [phrase for phrase in self._known if len(phrase) >= 6]
        self._weak = set(map(compact, vocabulary.words["weak_headings"]))
        self.sure = cache(self._sure)
        self.loose = cache(self._loose)

    def is_heading(self, text: str) -> bool:
        """Whether a text is surely a heading of some form."""
        return self.sure(text) is not None

    def is_exact(self, text: str) -> bool:
        """A quick test, for looking at every row of a long sheet."""
        return len(text) < 60 and compact(text) in self._known

    def has_words(self, text: str, words: str) -> bool:
        """Whether a text has a phrase from one of the vocabulary's word lists."""
        return self.vocabulary.pattern(words).search(_spaced(text)) is not None

    def is_word(self, text: str, words: str) -> bool:
        """Whether a text is a phrase from one of the vocabulary's word lists, and no more."""
        return _spaced(text) in self.vocabulary.words[words]

    def is_made_of(self, text: str, words: str) -> bool:
        """Whether a text has only phrases from one of the word lists, apart from what it explains them with."""
        head = _INSTRUCTION.split(_BRACKETED.sub(" ", text[:200]))[0]
        return self.has_words(head, words) and len(self.vocabulary.pattern(words).sub("", _spaced(head)).strip()) < 2

    def without(self, text: str, *lists: str) -> str:
        """A text's words, less the phrases of some word lists."""
        words = _spaced(text)
        for name in lists:
            words = " ".join(self.vocabulary.pattern(name).sub("", words).split())
        return words

    def starts_with(self, text: str, words: str) -> bool:
        """Whether a text begins with a phrase from one of the vocabulary's word lists."""
        return self.vocabulary.pattern(words).match(_spaced(text[:80])) is not None

    def before_preposition(self, text: str) -> str:
        """The "Effect" of "Effect on cycle time". Empty unless that is a part of the failure's chain."""
        words = _spaced(text)
        found = self.vocabulary.pattern("prepositions").search(words, 1)
        head = words[: found.start()].strip() if found and found.end() < len(words) else ""
        match = self.sure(head)
        chained = match and any(meaning in _CHAIN for meaning, _ in match.senses.get("fmea", ())[:1])
        return head if chained else ""

    def _is_qualified(self, text: str) -> bool:
        """The "no" of "Efeito no cliente" is a preposition, and stands for no number."""
        if not self.has_words(text, "qualifiers"):
            return False
        head = self.before_preposition(text)
        return not head or self.has_words(_spaced(text)[len(head) + 1 :].partition(" ")[2], "qualifiers")

    def stacked(self, stack: Sequence[str], *, loose: bool = False) -> Match | None:
        """The match for a heading written over several rows: all of it, else its lowest row, else a higher one."""
        runs = [stack[start:] for start in range(len(stack))] + [stack[:end] for end in range(len(stack) - 1, 0, -1)]
        texts = [" ".join(run) for run in runs]
        # Read together, the rows must match outright: a group's heading would otherwise hide its column's.
        matches = [self.sure(text) for text in texts]
        if (
            own := self.sure(stack[-1]) if stack[1:] and len(stack[-1]) == 1 < len(stack[-2]) else None
        ) and _is_rating_or_own(own.senses):
            # "Failure" over "S" does not spell "Failures".
            matches[: len(stack)] = [m if m and _is_rating_or_own(m.senses) else None for m in matches[: len(stack)]]
        outright = [
            m and (len(run) == 1 or (m.score > SURE and not m.revised)) for run, m in zip(runs, matches, strict=True)
        ]
        # A column's own heading is better evidence than its group's.
        matches[len(stack) :] = [m and m._replace(score=min(m.score, GROUPED)) for m in matches[len(stack) :]]
        found = next(compress(matches, outright), None)
        found = found or next((m for m in matches if m and m.score > SURE), None)
        if found is None and loose:
            found = next(filter(None, map(self.loose, [*stack[-1:], *texts])), None)
        if found and any(self.has_words(group, "revised") for group in stack[:-1]):
            return found._replace(revised=True)
        return found

    def _lookup(self, text: str, score: float) -> Match | None:
        words = _spaced(text)
        plain = self.vocabulary.pattern("filler").sub("", words)
        unrevised = self.vocabulary.pattern("revised").sub("", words)
        bare = self.vocabulary.pattern("filler").sub("", unrevised)
        # "Post O" is not the word "posto", nor "Target S" a plural.
        lettered = len(letter := bare.strip()) == 1 and letter.isascii() and letter in self._known
        for variant, revised in ((words, False), (plain, False), (unrevised, True), (bare, True)):
            phrase = variant.replace(" ", "")
            senses = self._known.get(phrase) or (self._known.get(phrase[:-1]) if phrase[4:].endswith("s") else None)
            if senses and lettered and variant != bare and not _is_rating_or_own(senses):
                continue
            if senses:
                # "Process name" is listed for control plans, and is still a "process" in the other forms.
                senses = self._known.get(plain.replace(" ", ""), {}) | senses if variant == words else senses
                short = phrase.isascii() and len(phrase) <= 2
                most = WEAK if phrase in self._weak else EXACT if variant == words else TRIMMED
                return Match(senses, min(score, most), revised, short)
        return None

    def _sure(self, text: str) -> Match | None:
        if tag := _TAG.search(text):
            forms = [form for form, meanings in FORMS.items() if tag[1] in (*meanings, IGNORE)]
            return Match({form: [(tag[1], OWN_FORM)] for form in forms}, EXACT) if forms else None
        if not text or len(text) > _LONGEST_HEADING:
            return None
        if second := _SECOND.match(text):
            first = self._lookup(second[1], TRIMMED)
            return self._lookup(text, EXACT) or (first._replace(revised=True) if first else None)
        if numbered := _NUMBERED.match(text):
            return self._lookup(text, EXACT) or self._lookup(numbered[1], TRIMMED)
        if rated := self._staged_rating(text):
            return rated
        own = self._lookup(self.without_initials(text), SURE)
        if (
            own
            and own.score == SURE
            and "item_number" in dict(own.senses.get("fmea", ())[:1])
            and not self._lookup(text, EXACT)
        ):
            return own
        if "/" in text and not self._lookup(text, EXACT):
            # In "Item / failure mode", the mode is what an FMEA cannot do without.
            last = self._lookup(text.rpartition("/")[2], SURE)
            if last and last.score == SURE and [meaning for meaning, _ in last.senses.get("fmea", ())][:1] == ["mode"]:
                return last
        for variant, score, later in _variants(text):
            # "Effect on part / line" is an effect, though only its last word is a heading as it stands.
            if later and self.loose(_PIECES.split(text)[0]):
                continue
            if match := self._lookup(variant, score):
                asides = " ".join(_BRACKETED.findall(text))
                return match._replace(revised=True) if len(asides) < 30 and self.has_words(asides, "revised") else match
        return None

    def _staged_rating(self, text: str) -> Match | None:
        """ "Post-improvement S" is a revised rating and "Pre-improvement S" a first one, whatever the middle word."""
        words = _spaced(_PLURAL.sub("", text)).split()
        if not 2 < len(words) < 6 or "".join(words) in self._known:
            return None
        after = self.is_word(words[0], "after")
        # "Post detection probability" is no occurrence.
        if not (after or self.is_word(words[0], "before")) or "".join(words[-2:]) in self._known:
            return None
        senses = self._known.get(words[-1], {})
        rated = any(meaning in _FIGURES for meaning, _ in senses.get("fmea", ())[:1])
        return Match(senses, TRIMMED, after, short=len(words[-1]) < 3) if rated else None

    def _loose(self, text: str) -> Match | None:
        """A misspelt heading, or one that holds a known heading among other words."""
        if len(text) > _LONGEST_HEADING:
            return None
        text = _BRACKETED.sub(" ", _NUMBERING.sub("", _PLURAL.sub("", text))).replace("\n", " ")
        head = _INSTRUCTION.split(_ABBREVIATED.sub(r"\1 ", text.strip()))[0]
        revised = self.has_words(head, "revised")
        if spelt := self._spelt_out(text):
            return Match(self._known[spelt], MISSPELT, revised, short=True)
        words = _spaced(head)
        if self._is_qualified(head):
            # "Failure mode ID" and "Severity rationale" are about the thing, and are not it.
            return None
        for variant in (words, self.vocabulary.pattern("filler").sub("", words)):
            phrase = variant.replace(" ", "").removesuffix("s")
            near = process.extractOne(phrase, self._long, scorer=fuzz.ratio, score_cutoff=86) if phrase[4:] else None
            if near and near[0][0] == phrase[0] and _has_no_other_word(near[0], phrase):
                return Match(self._known[near[0]], MISSPELT, revised, short=True)
        return self._contained(words.split()[:12], revised)

    def without_initials(self, text: str) -> str:
        """What follows a company's initials, as in "ABC P/N". Empty if it has none."""
        initials, _, rest = text.partition(" ")
        return (
            rest if 1 < len(initials) < 5 and initials.isupper() and not self.is_word(initials, "other_parts") else ""
        )

    def _spelt_out(self, text: str) -> str | None:
        """The shortest known heading that "Product Char." or "Meas. Tech." is short for."""
        words = _WORD_AND_DOT.findall(text.lower())
        cut = [len(word) > 2 and bool(dot or self.is_word(word, "abbreviations")) for word, dot in words]
        if not 1 < len(words) < 5 or not any(cut) or not text.isascii():
            return None
        pattern = re.compile("".join(word + "[a-z]{0,10}" * short for (word, _), short in zip(words, cut, strict=True)))
        return min(filter(pattern.fullmatch, self._long), key=len, default=None)

    def _contained(self, words: list[str], revised: bool) -> Match | None:
        # The earliest phrase names the column: "Cause of the failure mode" is a cause. A bare "failure" names
        # nothing, so a later phrase may still do so: "Failure related causes".
        for start in range(len(words)):
            for end in range(len(words), start, -1):
                phrase = "".join(words[start:end])
                senses = self._known.get(phrase) or self._known.get(phrase.removesuffix("s"))
                if not senses or len(phrase.encode()) < 3:
                    continue
                meanings = {meaning for each in senses.values() for meaning, _ in each}
                vague = (end - start == 1 or (len(phrase) == 2 and "mode" not in meanings)) and meanings & _VAGUE
                if meanings != {IGNORE} and (rated := self._rating_of(senses, "".join(words[end:]))):
                    return Match(rated, CONTAINED, revised, short=True)
                if not vague and meanings != {IGNORE}:
                    return Match(senses, CONTAINED, revised, short=True)
        return None

    def _rating_of(self, subject: Senses, rest: str) -> Senses:
        """In "Failure mode severity" and "Cause likelihood", the rating comes last and names the column."""
        senses = self._known.get(rest, {}) if len(rest.encode()) > 2 else {}
        chained = any(meaning in ("mode", "cause", *EFFECTS) for meaning, _ in subject.get("fmea", ()))
        rated = any(meaning in _FIGURES for meaning, _ in senses.get("fmea", ())[:1])
        return senses if chained and rated else {}


# One word for these, inside a longer heading, is no evidence: "System response" does not name a system.
_VAGUE = {
    "mode",
    "id",
    "item",
    "system",
    "subsystem",
    "assembly",
    "component",
    "part",
    "step",
    "machine",
    "level",
    "mechanism",
}


def _has_no_other_word(known: str, typed: str) -> bool:
    """Two long headings are much alike even if one word differs, and that word may be the one that matters."""
    return Indel.distance(known, typed) <= max(_MOST_SLIPS, abs(len(known) - len(typed)))


def _is_rating_or_own(senses: Senses) -> bool:
    return any(
        meaning.removeprefix("revised_") in _FIGURES or language == OWN_FORM
        for each in senses.values()
        for meaning, language in each
    )


@lru_cache(maxsize=8192)
def _spaced(text: str) -> str:
    return " ".join(lookup_words(_CAMEL.sub(" ", text).replace("#", " no ").replace("°", "o").replace("º", "o")))


def _variants(text: str) -> Iterator[tuple[str, float, bool]]:
    """The heading with more and more of what surrounds it taken away, and whether that took its start."""
    yield text, EXACT, False
    text = _NUMBERING.sub("", _PLURAL.sub("", text)) or text
    yield text, EXACT, False
    unbracketed = _RANGE.sub(" ", _BRACKETED.sub(" ", text))
    yield unbracketed, TRIMMED, False
    yield _ARROW.split(unbracketed)[0], SURE, False  # "S initial → S residual"
    lines = unbracketed.split("\n")
    for count in range(len(lines) - 1, 0, -1):
        rest = " ".join(lines[count:])
        # A short rest is more of the heading ("Detection / Method"), unless it is a translation.
        if len(rest.split()) > 2 or rest.isascii() != lines[0].isascii():
            yield " ".join(lines[:count]), SURE, False
    if unbracketed.count(". ") > 1:  # "Spec. Char. Desig." is no "Spec."
        yield unbracketed.rpartition(". ")[0], SURE, False
    yield _INSTRUCTION.split(unbracketed.replace("\n", " "))[0], SURE, False
    pieces = [piece for piece in _PIECES.split(unbracketed) if piece.strip()]
    if len(pieces) > 1 and "\n" not in unbracketed.strip():
        yield from ((piece, SURE, index > 0) for index, piece in enumerate(pieces[:3]))
    if not unbracketed.isascii() and re.search(rf"[^{_LATIN}]", unbracketed):
        # A heading in two scripts says the same thing twice.
        yield re.sub(rf"[{_LATIN}]", "", unbracketed), SURE, False
        yield re.sub(rf"[^{_LATIN}]", " ", unbracketed), SURE, False
