"""Matches the text of a column heading against the vocabulary, to find its possible meanings."""

import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import compress
from typing import NamedTuple

from rapidfuzz import fuzz, process
from rapidfuzz.distance import Indel

from fmeagraph.ingest.vocabulary import IGNORE, OWN_FORM, Meanings, Vocabulary, compact
from fmeagraph.model.fields import EFFECTS, RATINGS
from fmeagraph.model.lookup_words import lookup_words
from fmeagraph.model.registry import FORMS

__all__ = ["CONFIDENT", "CONTAINED", "MISSPELT", "HeadingMatch", "Headings", "tagged", "untagged"]

# The confidence of a match.
EXACT = 1.0
TRIMMED = 0.9  # Matched after removing filler words or brackets.
GROUPED = 0.85  # Matched the group heading above the column.
CONFIDENT = 0.8  # Matched one line or section of the heading. Lower scores are uncertain.
MISSPELT = 0.7
WEAK = 0.6  # Matched a general word that the vocabulary lists as weak.
CONTAINED = 0.5  # A known heading appears among other words.

_MAX_HEADING_LENGTH = 400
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
_NUMERIC_FIELDS = (*RATINGS, "rpn")
_CHAIN = ("mode", "cause", *EFFECTS, "controls")
_MAX_TYPOS = 4
_MIN_SIMILARITY = 86  # Out of 100, for a misspelt heading.
_TAG = re.compile(r" ?\[=([a-z_]+)\]\Z")


def tagged(heading: str, meaning: str) -> str:
    """Return a heading with a tag that states its meaning, as ``--column`` would.

    >>> tagged("Weight", "severity")
    'Weight [=severity]'
    """
    return f"{untagged(heading)} [={meaning}]"


def untagged(heading: str) -> str:
    """Return a heading without its tag."""
    return _TAG.sub("", heading)


class HeadingMatch(NamedTuple):
    """A heading's possible meanings, and the confidence in them.

    ``short`` marks abbreviations such as "G", and loose matches. They count only if the header is in their language.
    """

    meanings: Meanings
    score: float
    revised: bool = False
    short: bool = False


class Headings:
    """Matches headings against a vocabulary. Results are cached."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self._known = dict(vocabulary.headings)
        self._long = [phrase for phrase in self._known if len(phrase) >= 6]
        self._weak = set(map(compact, vocabulary.words["weak_headings"]))
        self.match_strict = cache(self._match_strict)
        self.match_loose = cache(self._match_loose)

    def is_heading(self, text: str) -> bool:
        """Return whether a text is a known heading of any form."""
        return self.match_strict(text) is not None

    def is_exact(self, text: str) -> bool:
        """Return whether a text is exactly a known heading. This is fast enough to run on every row of a long sheet."""
        return len(text) < 60 and compact(text) in self._known

    def has_words(self, text: str, words: str) -> bool:
        """Return whether a text contains a phrase from the word list named ``words``."""
        return self.vocabulary.pattern(words).search(_normalise(text)) is not None

    def is_word(self, text: str, words: str) -> bool:
        """Return whether the whole text is a phrase from the word list named ``words``."""
        return _normalise(text) in self.vocabulary.words[words]

    def is_made_of(self, text: str, words: str) -> bool:
        """Return whether a text consists of phrases from a word list, ignoring any explanation after them."""
        head = _INSTRUCTION.split(_BRACKETED.sub(" ", text[:200]))[0]
        return self.has_words(head, words) and len(self.vocabulary.pattern(words).sub("", _normalise(head)).strip()) < 2

    def without(self, text: str, *lists: str) -> str:
        """Return a text's words without the phrases of the named word lists."""
        words = _normalise(text)
        for name in lists:
            words = " ".join(self.vocabulary.pattern(name).sub("", words).split())
        return words

    def starts_with(self, text: str, words: str) -> bool:
        """Return whether a text begins with a phrase from the word list named ``words``."""
        return self.vocabulary.pattern(words).match(_normalise(text[:80])) is not None

    def before_preposition(self, text: str) -> str:
        """Return "effect" for "Effect on cycle time", or "" if those first words are not part of a failure chain."""
        words = _normalise(text)
        found = self.vocabulary.pattern("prepositions").search(words, 1)
        head = words[: found.start()].strip() if found and found.end() < len(words) else ""
        match = self.match_strict(head)
        chained = match and any(meaning in _CHAIN for meaning, _ in match.meanings.get("fmea", ())[:1])
        return head if chained else ""

    def _is_qualified(self, text: str) -> bool:
        """Return whether a heading has a qualifier such as "ID" or "No".

        In "Efeito no cliente", "no" is a preposition.
        """
        if not self.has_words(text, "qualifiers"):
            return False
        head = self.before_preposition(text)
        return not head or self.has_words(_normalise(text)[len(head) + 1 :].partition(" ")[2], "qualifiers")

    def match_stack(self, stack: Sequence[str], *, loose: bool = False) -> HeadingMatch | None:
        """Match a heading that spans several rows. Try all the rows together, then the lowest, then higher ones."""
        runs = [stack[start:] for start in range(len(stack))] + [stack[:end] for end in range(len(stack) - 1, 0, -1)]
        texts = [" ".join(run) for run in runs]
        # Joined rows need a near-exact match. Otherwise the group heading would hide the column's own heading.
        matches = [self.match_strict(text) for text in texts]
        if (
            own := self.match_strict(stack[-1]) if stack[1:] and len(stack[-1]) == 1 < len(stack[-2]) else None
        ) and _is_rating_or_own(own.meanings):
            # "Failure" over "S" does not spell "Failures".
            matches[: len(stack)] = [m if m and _is_rating_or_own(m.meanings) else None for m in matches[: len(stack)]]
        near_exact = [
            m and (len(run) == 1 or (m.score > CONFIDENT and not m.revised))
            for run, m in zip(runs, matches, strict=True)
        ]
        # A column's own heading is better evidence than its group's.
        matches[len(stack) :] = [m and m._replace(score=min(m.score, GROUPED)) for m in matches[len(stack) :]]
        found = next(compress(matches, near_exact), None)
        found = found or next((m for m in matches if m and m.score > CONFIDENT), None)
        if found is None and loose:
            found = next(filter(None, map(self.match_loose, [*stack[-1:], *texts])), None)
        if found and any(self.has_words(group, "revised") for group in stack[:-1]):
            return found._replace(revised=True)
        return found

    def _lookup(self, text: str, score: float) -> HeadingMatch | None:
        """Look a heading up, with and without filler words and words such as "revised". ``score`` is the maximum."""
        words = _normalise(text)
        plain = self.vocabulary.pattern("filler").sub("", words)
        unrevised = self.vocabulary.pattern("revised").sub("", words)
        bare = self.vocabulary.pattern("filler").sub("", unrevised)
        # "Post O" is not the word "posto", nor "Target S" a plural.
        lettered = len(letter := bare.strip()) == 1 and letter.isascii() and letter in self._known
        for variant, revised in ((words, False), (plain, False), (unrevised, True), (bare, True)):
            phrase = variant.replace(" ", "")
            by_form = self._known.get(phrase) or (self._known.get(phrase[:-1]) if phrase[4:].endswith("s") else None)
            if by_form and lettered and variant != bare and not _is_rating_or_own(by_form):
                continue
            if by_form:
                # "Process name" is listed for control plans, and is still a "process" in the other forms.
                by_form = self._known.get(plain.replace(" ", ""), {}) | by_form if variant == words else by_form
                short = phrase.isascii() and len(phrase) <= 2
                max_score = WEAK if phrase in self._weak else EXACT if variant == words else TRIMMED
                return HeadingMatch(by_form, min(score, max_score), revised, short)
        return None

    def _match_strict(self, text: str) -> HeadingMatch | None:
        """Match a correctly spelt heading, ignoring its numbering, brackets and instructions."""
        if tag := _TAG.search(text):
            forms = [name for name, form in FORMS.items() if tag[1] in (*form.fields, IGNORE)]
            return HeadingMatch({form: [(tag[1], OWN_FORM)] for form in forms}, EXACT) if forms else None
        if not text or len(text) > _MAX_HEADING_LENGTH:
            return None
        if second := _SECOND.match(text):
            first = self._lookup(second[1], TRIMMED)
            return self._lookup(text, EXACT) or (first._replace(revised=True) if first else None)
        if numbered := _NUMBERED.match(text):
            return self._lookup(text, EXACT) or self._lookup(numbered[1], TRIMMED)
        if rated := self._match_before_or_after(text):
            return rated
        own = self._lookup(self.without_initials(text), CONFIDENT)
        if (
            own
            and own.score == CONFIDENT
            and "item_number" in dict(own.meanings.get("fmea", ())[:1])
            and not self._lookup(text, EXACT)
        ):
            return own
        if "/" in text and not self._lookup(text, EXACT):
            # Read "Item / failure mode" as the mode, which is the one column that an FMEA must have.
            last = self._lookup(text.rpartition("/")[2], CONFIDENT)
            if (
                last
                and last.score == CONFIDENT
                and [meaning for meaning, _ in last.meanings.get("fmea", ())][:1] == ["mode"]
            ):
                return last
        for variant, score, later in _variants(text):
            # "Effect on part / line" is an effect, although only its last word matches a heading exactly.
            if later and self.match_loose(_PIECES.split(text)[0]):
                continue
            if match := self._lookup(variant, score):
                bracketed = " ".join(_BRACKETED.findall(text))
                return (
                    match._replace(revised=True)
                    if len(bracketed) < 30 and self.has_words(bracketed, "revised")
                    else match
                )
        return None

    def _match_before_or_after(self, text: str) -> HeadingMatch | None:
        """Match "Post-improvement S" as a revised rating and "Pre-improvement S" as an initial one.

        The middle word may be anything.
        """
        words = _normalise(_PLURAL.sub("", text)).split()
        if not 2 < len(words) < 6 or "".join(words) in self._known:
            return None
        after = self.is_word(words[0], "after")
        # "Post detection probability" is not an occurrence.
        if not (after or self.is_word(words[0], "before")) or "".join(words[-2:]) in self._known:
            return None
        by_form = self._known.get(words[-1], {})
        rated = any(meaning in _NUMERIC_FIELDS for meaning, _ in by_form.get("fmea", ())[:1])
        return HeadingMatch(by_form, TRIMMED, after, short=len(words[-1]) < 3) if rated else None

    def _match_loose(self, text: str) -> HeadingMatch | None:
        """Match a heading that is misspelt or abbreviated, or that contains a known heading among other words."""
        if len(text) > _MAX_HEADING_LENGTH:
            return None
        text = _BRACKETED.sub(" ", _NUMBERING.sub("", _PLURAL.sub("", text))).replace("\n", " ")
        head = _INSTRUCTION.split(_ABBREVIATED.sub(r"\1 ", text.strip()))[0]
        revised = self.has_words(head, "revised")
        if spelt := self._expand_abbreviation(text):
            return HeadingMatch(self._known[spelt], MISSPELT, revised, short=True)
        words = _normalise(head)
        if self._is_qualified(head):
            # "Failure mode ID" is not the mode, and "Severity rationale" is not the severity.
            return None
        for variant in (words, self.vocabulary.pattern("filler").sub("", words)):
            phrase = variant.replace(" ", "").removesuffix("s")
            near = (
                process.extractOne(phrase, self._long, scorer=fuzz.ratio, score_cutoff=_MIN_SIMILARITY)
                if phrase[4:]
                else None
            )
            if near and near[0][0] == phrase[0] and _differs_only_by_typos(near[0], phrase):
                return HeadingMatch(self._known[near[0]], MISSPELT, revised, short=True)
        return self._match_contained(words.split()[:12], revised)

    def without_initials(self, text: str) -> str:
        """Return the text after a company's initials, as in "ABC P/N", or "" if there are none."""
        initials, _, rest = text.partition(" ")
        return (
            rest if 1 < len(initials) < 5 and initials.isupper() and not self.is_word(initials, "other_parts") else ""
        )

    def _expand_abbreviation(self, text: str) -> str | None:
        """Return the shortest known heading that an abbreviation such as "Product Char." can mean."""
        words = _WORD_AND_DOT.findall(text.lower())
        cut = [len(word) > 2 and bool(dot or self.is_word(word, "abbreviations")) for word, dot in words]
        if not 1 < len(words) < 5 or not any(cut) or not text.isascii():
            return None
        pattern = re.compile(
            "".join(f"{word}[a-z]{{0,10}}" if short else word for (word, _), short in zip(words, cut, strict=True))
        )
        return min(filter(pattern.fullmatch, self._long), key=len, default=None)

    def _match_contained(self, words: list[str], revised: bool) -> HeadingMatch | None:
        """Match a known heading inside a longer one."""
        # The first phrase decides: "Cause of the failure mode" is a cause. The word "failure" alone is too vague, so a
        # later phrase may decide: "Failure related causes".
        for start in range(len(words)):
            for end in range(len(words), start, -1):
                phrase = "".join(words[start:end])
                by_form = self._known.get(phrase) or self._known.get(phrase.removesuffix("s"))
                if not by_form or len(phrase.encode()) < 3:
                    continue
                meanings = {meaning for each in by_form.values() for meaning, _ in each}
                vague = (end - start == 1 or (len(phrase) == 2 and "mode" not in meanings)) and meanings & _VAGUE
                if meanings != {IGNORE} and (rated := self._rating_of(by_form, "".join(words[end:]))):
                    return HeadingMatch(rated, CONTAINED, revised, short=True)
                if not vague and meanings != {IGNORE}:
                    return HeadingMatch(by_form, CONTAINED, revised, short=True)
        return None

    def _rating_of(self, subject: Meanings, rest: str) -> Meanings:
        """Return the rating's meanings for a heading such as "Failure mode severity" or "Cause likelihood"."""
        by_form = self._known.get(rest, {}) if len(rest.encode()) > 2 else {}
        chained = any(meaning in ("mode", "cause", *EFFECTS) for meaning, _ in subject.get("fmea", ()))
        rated = any(meaning in _NUMERIC_FIELDS for meaning, _ in by_form.get("fmea", ())[:1])
        return by_form if chained and rated else {}


# A single word for one of these inside a longer heading is too vague: "System response" does not name a system.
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


def _differs_only_by_typos(known: str, typed: str) -> bool:
    """Return whether two headings differ only by typing errors.

    Similarity is not enough: two long headings are similar even if they differ in an important word.
    """
    return Indel.distance(known, typed) <= max(_MAX_TYPOS, abs(len(known) - len(typed)))


def _is_rating_or_own(by_form: Meanings) -> bool:
    """Return whether any meaning is a rating, or comes from the company's own form."""
    return any(
        meaning.removeprefix("revised_") in _NUMERIC_FIELDS or language == OWN_FORM
        for each in by_form.values()
        for meaning, language in each
    )


@lru_cache(maxsize=8192)
def _normalise(text: str) -> str:
    """Normalise a text to lower-case words with single spaces."""
    return " ".join(lookup_words(_CAMEL.sub(" ", text).replace("#", " no ").replace("°", "o").replace("º", "o")))


def _variants(text: str) -> Iterator[tuple[str, float, bool]]:
    """Yield ever shorter forms of a heading, each with its score and whether the heading's start was removed."""
    yield text, EXACT, False
    text = _NUMBERING.sub("", _PLURAL.sub("", text)) or text
    yield text, EXACT, False
    unbracketed = _RANGE.sub(" ", _BRACKETED.sub(" ", text))
    yield unbracketed, TRIMMED, False
    yield _ARROW.split(unbracketed)[0], CONFIDENT, False  # "S initial → S residual"
    lines = unbracketed.split("\n")
    for count in range(len(lines) - 1, 0, -1):
        rest = " ".join(lines[count:])
        # A short remainder belongs to the heading ("Detection / Method"), unless it is a translation.
        if len(rest.split()) > 2 or rest.isascii() != lines[0].isascii():
            yield " ".join(lines[:count]), CONFIDENT, False
    if unbracketed.count(". ") > 1:  # "Spec. Char. Desig." must not be cut to "Spec."
        yield unbracketed.rpartition(". ")[0], CONFIDENT, False
    yield _INSTRUCTION.split(unbracketed.replace("\n", " "))[0], CONFIDENT, False
    pieces = [piece for piece in _PIECES.split(unbracketed) if piece.strip()]
    if len(pieces) > 1 and "\n" not in unbracketed.strip():
        yield from ((piece, CONFIDENT, index > 0) for index, piece in enumerate(pieces[:3]))
    if not unbracketed.isascii() and re.search(rf"[^{_LATIN}]", unbracketed):
        # A heading in two scripts is a heading and its translation.
        yield re.sub(rf"[{_LATIN}]", "", unbracketed), CONFIDENT, False
        yield re.sub(rf"[^{_LATIN}]", " ", unbracketed), CONFIDENT, False
