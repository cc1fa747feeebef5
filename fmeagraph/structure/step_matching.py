"""Match the steps of a PFMEA to the same steps in a process flow or a control plan, by number and by name."""

import re
import string
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from fmeagraph.model.graph import Step
from fmeagraph.model.identity import key
from fmeagraph.model.lookup_words import lookup_words
from fmeagraph.model.outline import split_step

__all__ = ["StepName", "match_steps", "step_name"]

_CODED_STEP = re.compile(r"(?P<series>[A-Z]{1,2})-?(?P<number>\d{2,4})\b[ .:-]*")
_STOP_WORDS = frozenset(("and", "the", "for", "with", "into", "from"))
_VOWELS = frozenset("aeiou")
_MIN_WORD_LENGTH = 3
_STEM_LENGTH = 4


class StepName(NamedTuple):
    """A step's normalised number and name. Op 10, OP010, B10, 10.0 and 10 are the same number."""

    number: str
    name: str
    words: frozenset[str]


def step_name(step: Step) -> StepName:
    """Return a step's normalised number, name and words."""
    return _step_name(step.number, step.text)


@lru_cache(maxsize=1 << 14)
def _step_name(number_cell: str, text: str) -> StepName:
    prefix, name = split_step(text)
    if not prefix and (coded := _CODED_STEP.match(text)):
        prefix, name = coded["number"], text[coded.end() :]
    from_cell, from_text = (key(each).lstrip(string.ascii_lowercase).lstrip("0") for each in (number_cell, prefix))
    if from_cell and from_cell != from_text:
        # Any number at the start of the text is not the step's number, so it is part of the name.
        name = "" if text == number_cell else text
    words = {word for word in lookup_words(name) if len(word) >= _MIN_WORD_LENGTH or not word.isascii()}
    number = (from_cell or from_text).removesuffix(".0") or key(number_cell)
    return StepName(number, key(name), frozenset(words) - _STOP_WORDS)


def _is_same_word(one: str, other: str) -> bool:
    """Return whether two words differ only in their endings, or one is an abbreviation of the other."""
    short, long = sorted((one, other), key=len)
    if long.startswith(short[:_STEM_LENGTH]):
        return True
    letters = iter(long)
    return short[0] == long[0] and _VOWELS.isdisjoint(short[1:]) and all(each in letters for each in short)


def _share_a_word(ours: StepName, theirs: StepName) -> bool:
    return any(_is_same_word(one, other) for one in ours.words for other in theirs.words)


def _series_and_number(step: Step) -> tuple[str, str]:
    """Split a code such as "B10" into its series and its number. Both are empty if the step has no such code."""
    coded = _CODED_STEP.match(step.number) or _CODED_STEP.match(step.text)
    return (coded["series"], coded["number"]) if coded else ("", "")


def match_steps(ours: Sequence[Step], theirs: Sequence[Step]) -> list[tuple[Step, Step]]:
    """Pair each step of one document with the steps of another document that are the same operation."""
    by_number, by_name = defaultdict(list), defaultdict(list)
    for step in theirs:
        by_number[step_name(step).number].append(step)
        by_name[step_name(step).name].append(step)
    # A plan for several processes may number each process in its own series, such as A10 and B10.
    several_series = len({_series_and_number(step)[0] for step in theirs} - {""}) > 1
    pairs = []
    for step in ours:
        own = step_name(step)
        same_number = by_number[own.number] if own.number else []
        same_name = by_name[own.name] if own.name else []
        pairs += [(step, each) for each in _best_matches(step, same_number, same_name, several_series)]
    return pairs


def _best_matches(step: Step, same_number: list[Step], same_name: list[Step], several_series: bool) -> list[Step]:
    """Try in turn: the same number and name, the same code, a unique name, and the same number with a similar name."""
    own = step_name(step)
    if found := [each for each in same_number if step_name(each).name == own.name]:
        return found
    if several_series:
        code = _series_and_number(step)
        if code[0] and (found := [each for each in same_number if _series_and_number(each) == code]):
            return found
    if len({step_name(each).number for each in same_name}) == 1:
        return same_name
    return [each for each in same_number if not own.name or _share_a_word(own, step_name(each))]
