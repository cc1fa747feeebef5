"""Cells that are filled in and still say nothing: "None", "TBD", "-"."""

import re
from functools import cache, lru_cache

from fmeagraph.datafiles import data_path, read_toml
from fmeagraph.model.lookup_words import joined_words

__all__ = ["declines", "is_control", "is_pending", "is_placeholder", "is_trial", "is_withdrawn"]

_CLAUSE = re.compile(r"[()\[\]:;,_（）：]| [-–—] ")


@cache
def _patterns() -> tuple[re.Pattern[str], ...]:
    data = read_toml(data_path("ontology", "placeholders.toml"))
    nothing, padding, denials, controls, pending, absent, hopes = (
        "|".join(sorted({joined_words(phrase) for phrase in data[name]}, key=lambda p: (-len(p), p)))
        for name in ("nothing", "padding", "denials", "control_words", "pending", "absent", "hopes")
    )
    pad = rf"(?: (?:{padding}))*"
    return (
        re.compile(rf"(?:(?:{padding}) )*(?:{nothing}|{pending}){pad}"),
        re.compile(
            rf"(?:(?:{padding}) )*(?:(?:{denials})(?:{pad} (?:{controls}))+|none|{pending}|{absent}|(?:{hopes})$)(?!\S)"
        ),
        re.compile(rf"(?:{pending}){pad}"),
        re.compile(rf"none(?!\S)|(?:{denials})(?:{pad}| further| recommended| additional)* actions?(?!\S)"),
    )


@cache
def _remarks() -> tuple[re.Pattern[str], ...]:
    """Each is for the whole of one clause."""
    data = read_toml(data_path("ontology", "placeholders.toml"))
    future, withdrawn, trial = (
        "|".join(joined_words(phrase) for phrase in data[name]) for name in ("future", "withdrawn", "trial")
    )
    when = r"(?:(?:at|in|on|for|from|since|with|by) )?(?:rev\w*|[a-z]{0,9} ?\d\w*)(?: .*)?"
    return (
        re.compile(rf"(?:.* )?(?<!\bas )(?:{future})(?: {when})?"),
        re.compile(rf"(?:{withdrawn})(?: by(?: .*)?)?|(?:.* )?(?:{withdrawn}) (?!(?:at|in|by) op){when}"),
        re.compile(rf"(?:{trial})(?: control plan)?"),
    )


def _clauses(text: str) -> list[str]:
    return [joined_words(each) for each in _CLAUSE.split(text[:300])]


@lru_cache(maxsize=1 << 12)
def is_withdrawn(text: str) -> bool:
    """Whether a remark says that something is no longer in force.

    >>> [is_withdrawn(text) for text in ("OBSOLETE - see C-2", "Deleted at rev C", "Burrs removed", "Supersedes C-1")]
    [True, True, False, False]
    """
    return any(map(_remarks()[1].fullmatch, _clauses(text)))


def is_trial(text: str) -> bool:
    """Whether a text names only a phase that comes before production."""
    return _remarks()[2].fullmatch(joined_words(text[:80])) is not None


@lru_cache(maxsize=1 << 14)
def is_placeholder(text: str) -> bool:
    """Whether a cell only marks that there is nothing to say.

    >>> [is_placeholder(text) for text in ("N/A", "-", "None at present", "No output")]
    [True, True, True, False]
    """
    if len(text) > 60:
        return False
    words = joined_words(text)
    return not words or _patterns()[0].fullmatch(words) is not None


@lru_cache(maxsize=1 << 14)
def is_control(text: str) -> bool:
    """Whether a controls cell names a control.

    >>> [is_control(text) for text in ("No current controls", "None - relies on the operator", "No-go gauge")]
    [False, False, True]
    """
    if is_placeholder(text) or _patterns()[1].match(joined_words(text[:80])):
        return False
    # After a comma there may be a second control: "Visual check, camera planned".
    first = text.partition(",")[0]
    return not is_withdrawn(first) and not any(map(_remarks()[0].fullmatch, _clauses(first)))


@lru_cache(maxsize=1 << 14)
def is_pending(text: str) -> bool:
    """Whether a cell is empty, or only says that it is yet to be filled in. "None" says something."""
    words = joined_words(text[:80])
    return not words or _patterns()[2].fullmatch(words) is not None


@lru_cache(maxsize=1 << 14)
def declines(text: str) -> bool:
    """Whether an action cell records a decision to do nothing.

    >>> [declines(text) for text in ("None: the controls are adequate", "No further action", "No-go gauge added")]
    [True, True, False]
    """
    return _patterns()[3].match(joined_words(text[:80])) is not None
