"""Recognise cells that are filled in but contain no information, such as "None", "TBD" or "-"."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from fmeagraph.datafiles import data_path, read_toml
from fmeagraph.model.lookup_words import joined_words

__all__ = ["declines_action", "is_control", "is_pending", "is_placeholder", "is_trial", "is_withdrawn"]

_CLAUSE = re.compile(r"[()\[\]:;,_（）：]| [-–—] ")

# Limits in characters. A longer cell is not a placeholder, and the other checks read only the start of a cell.
_MAX_PLACEHOLDER_LENGTH = 60
_PREFIX_LENGTH = 80
_MAX_REMARK_LENGTH = 300


class _CellPatterns(NamedTuple):
    """Patterns for a whole cell or its start."""

    placeholder: re.Pattern[str]
    no_control: re.Pattern[str]
    pending: re.Pattern[str]
    no_action: re.Pattern[str]


class _ClausePatterns(NamedTuple):
    """Patterns that must match a whole clause."""

    future: re.Pattern[str]
    withdrawn: re.Pattern[str]
    trial: re.Pattern[str]


@cache
def _cell_patterns() -> _CellPatterns:
    data = read_toml(data_path("ontology", "placeholders.toml"))
    nothing, padding, denials, controls, pending, absent, hopes = (
        "|".join(sorted({joined_words(phrase) for phrase in data[name]}, key=lambda p: (-len(p), p)))
        for name in ("nothing", "padding", "denials", "control_words", "pending", "absent", "hopes")
    )
    pad = rf"(?: (?:{padding}))*"
    return _CellPatterns(
        re.compile(rf"(?:(?:{padding}) )*(?:{nothing}|{pending}){pad}"),
        re.compile(
            rf"(?:(?:{padding}) )*(?:(?:{denials})(?:{pad} (?:{controls}))+|none|{pending}|{absent}|(?:{hopes})$)(?!\S)"
        ),
        re.compile(rf"(?:{pending}){pad}"),
        re.compile(rf"none(?!\S)|(?:{denials})(?:{pad}| further| recommended| additional)* actions?(?!\S)"),
    )


@cache
def _clause_patterns() -> _ClausePatterns:
    data = read_toml(data_path("ontology", "placeholders.toml"))
    future, withdrawn, trial = (
        "|".join(joined_words(phrase) for phrase in data[name]) for name in ("future", "withdrawn", "trial")
    )
    when = r"(?:(?:at|in|on|for|from|since|with|by) )?(?:rev\w*|[a-z]{0,9} ?\d\w*)(?: .*)?"
    return _ClausePatterns(
        re.compile(rf"(?:.* )?(?<!\bas )(?:{future})(?: {when})?"),
        re.compile(rf"(?:{withdrawn})(?: by(?: .*)?)?|(?:.* )?(?:{withdrawn}) (?!(?:at|in|by) op){when}"),
        re.compile(rf"(?:{trial})(?: control plan)?"),
    )


def _clauses(text: str) -> list[str]:
    return [joined_words(each) for each in _CLAUSE.split(text[:_MAX_REMARK_LENGTH])]


@lru_cache(maxsize=1 << 12)
def is_withdrawn(text: str) -> bool:
    """Return whether a remark marks something as obsolete or deleted.

    >>> [is_withdrawn(text) for text in ("OBSOLETE - see C-2", "Deleted at rev C", "Burrs removed", "Supersedes C-1")]
    [True, True, False, False]
    """
    return any(map(_clause_patterns().withdrawn.fullmatch, _clauses(text)))


def is_trial(text: str) -> bool:
    """Return whether a text is only the name of a phase before production, such as "Prototype"."""
    return _clause_patterns().trial.fullmatch(joined_words(text[:_PREFIX_LENGTH])) is not None


@lru_cache(maxsize=1 << 14)
def is_placeholder(text: str) -> bool:
    """Return whether a cell is empty or contains only a placeholder.

    >>> [is_placeholder(text) for text in ("N/A", "-", "None at present", "No output")]
    [True, True, True, False]
    """
    if len(text) > _MAX_PLACEHOLDER_LENGTH:
        return False
    words = joined_words(text)
    return not words or _cell_patterns().placeholder.fullmatch(words) is not None


@lru_cache(maxsize=1 << 14)
def is_control(text: str) -> bool:
    """Return whether a controls cell describes a control that is in place.

    >>> [is_control(text) for text in ("No current controls", "None - relies on the operator", "No-go gauge")]
    [False, False, True]
    """
    if is_placeholder(text) or _cell_patterns().no_control.match(joined_words(text[:_PREFIX_LENGTH])):
        return False
    # After a comma there may be a second control: "Visual check, camera planned".
    first = text.partition(",")[0]
    return not is_withdrawn(first) and not any(map(_clause_patterns().future.fullmatch, _clauses(first)))


@lru_cache(maxsize=1 << 14)
def is_pending(text: str) -> bool:
    """Return whether a cell is empty or still to be filled in ("TBD"). "None" is an answer, so it is not pending."""
    words = joined_words(text[:_PREFIX_LENGTH])
    return not words or _cell_patterns().pending.fullmatch(words) is not None


@lru_cache(maxsize=1 << 14)
def declines_action(text: str) -> bool:
    """Return whether an action cell records a decision to take no action.

    >>> [declines_action(text) for text in ("None: controls are adequate", "No further action", "No-go gauge added")]
    [True, True, False]
    """
    return _cell_patterns().no_action.match(joined_words(text[:_PREFIX_LENGTH])) is not None
