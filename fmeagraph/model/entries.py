"""Split cells that contain several entries: lists of causes or effects, and controls marked P or D."""

import re
from collections.abc import Callable
from functools import lru_cache

__all__ = ["split_causes", "split_controls", "split_entries"]

_BULLET = re.compile(
    r"[-–—*](?![\d.])\s*|[-–—*]\s+|[•·▪■●○◦➢►→]\s*|\(?\d{1,2}(?:[.)](?!\d)|[、）])\s*|\(?[a-h]\)\s+|[①-⑳]\s*"
)
_FIRST_NUMBER = re.compile(r"\(?1(?:[.)](?!\d)|[、）])|①")
_NEXT_NUMBER = re.compile(r"(?<=[\s;；。,，])(?=\(?[2-9](?:[.)](?![\d\s]*$)(?!\d)|[、）]))|(?=[②-⑳])")
_SEMICOLON = re.compile(r"[;；](?![^()]{0,500}+\))|(?<=\S)\s+(?=[•▪■●])")
_TYPE = r"(P|D|[Pp]revention|[Dd]etection)"
_MARK = re.compile(
    rf"(?:^|(?<=[\s,;]))(?:[(\[]{_TYPE}[)\]]:?|{_TYPE}\s*[:：])\s*|^{_TYPE}(?:\s+[-–]|[-–.)]\s|\s(?=[A-Z]))\s*"
)
_TRAILING_MARK = re.compile(r"(.*\S)\s*[(\[]([PD])[)\]][.,]?", re.DOTALL)

_MAY_BE_LIST = re.compile(r"[\n;；、•▪■●①]| / |, |^\(?1[.)）]")
_OUTSIDE_BRACKETS = r"(?![^()]{0,500}+\))"
_SLASH = re.compile(rf"(?<!\d) / {_OUTSIDE_BRACKETS}| / (?![-+\d]){_OUTSIDE_BRACKETS}|、")
_COMMA = re.compile(rf", {_OUTSIDE_BRACKETS}")
_CAPITALISED = re.compile(r"[A-ZÄÖÜ]-?[a-zäöüß]{2}")
# No entry begins or ends with one of these words.
_CONNECTIVES = (
    r"(?:an?|the|of|to|in|on|at|by|for|from|with|and|or|is|are|due|because|than|during|when|so|but|which"
    r"|causing|leading|resulting|e\.g\.|und|oder|durch)"
)
_INCOMPLETE_END = re.compile(rf"(?:\b{_CONNECTIVES}|\btoo|\bnot|[,(&-])$")
_INCOMPLETE_START = re.compile(rf"{_CONNECTIVES} |\(")
_WRAP_WIDTH = 40  # A break after a shorter line is deliberate, and not line wrapping.
_MIN_UNSPACED_LENGTH = 4  # A Chinese or Japanese entry needs this many characters for a part and its failure.


@lru_cache(maxsize=1 << 14)
def split_entries(text: str) -> tuple[str, ...]:
    """Split a cell at line breaks, bullets, list numbers and semicolons, but not at commas.

    >>> split_entries("1. Fluid loss, fire 2. Pedal sinks")
    ('Fluid loss, fire', 'Pedal sinks')
    >>> split_entries("Driver cannot stop the\\nvehicle\\nLamp lights; tow needed")
    ('Driver cannot stop the vehicle', 'Lamp lights', 'tow needed')
    """
    if text[:1].isupper() and text.isascii() and text.replace(" ", "").isalnum():
        return (text.strip(),)  # Fast path for plain words.
    return _split_lines(text, lambda entry, line: line[:1].islower() and not entry[0].islower())


def _split_lines(text: str, is_wrapped: Callable[[str, str], bool]) -> tuple[str, ...]:
    """Split a cell at its line breaks and list marks, but not where a line only continues the entry before it."""
    if _FIRST_NUMBER.match(text):
        # In a list numbered "1.", "(6)" is not a list number. It is usually the effect's severity.
        text = _NEXT_NUMBER.sub(lambda at: "" if text[at.end()] == "(" and text[0] != "(" else "\n", text)
    lines = [line.strip() for line in _SEMICOLON.sub("\n\n", text).split("\n")]
    entries: list[str] = []
    for before, line in zip(["", *lines], lines, strict=False):
        bullet = _BULLET.match(line)
        follows_entry = before and entries and line
        if follows_entry and (entries[-1].endswith((":", "：")) or (not bullet and is_wrapped(entries[-1], line))):
            entries[-1] += f" {line}"
        elif entry := (line[bullet.end() :] if bullet else line).strip():
            entries.append(entry)
    return tuple(entries) or ((text,) if text else ())


def split_causes(text: str) -> tuple[str, ...]:
    """Split a cause cell into its entries. Split at a slash or a comma only if every part is a complete entry.

    >>> split_causes("Jaws worn / wrong recipe\\nchip in nest")
    ('Jaws worn', 'wrong recipe', 'chip in nest')
    >>> split_causes("Die worn, Feed too fast"), split_causes("Seal cut / pinched, so it leaks")
    (('Die worn', 'Feed too fast'), ('Seal cut / pinched, so it leaks',))
    """
    return _split_causes(text) if _MAY_BE_LIST.search(text) else (text,)


@lru_cache(maxsize=1 << 14)
def _split_causes(text: str) -> tuple[str, ...]:
    lines = _split_lines(text, _continues_cause)
    entries = [entry for line in lines for part in _split_at_slashes(line) for entry in _split_at_commas(part)]
    return tuple(entries) if len(entries) > 1 else (text,)


def _continues_cause(entry: str, line: str) -> bool:
    """Return whether a line is the wrapped continuation of the entry before it."""
    if not line[0].islower() and line[0] != "(":
        return False
    if _INCOMPLETE_END.search(entry) or _INCOMPLETE_START.match(line):
        return True
    return not entry[0].islower() and " " in entry and (" " not in line or len(entry) >= _WRAP_WIDTH)


def _is_complete_entry(part: str) -> bool:
    if part.startswith("too ") and part.count(" ") == 1:
        return False  # As in "Torque too high / too low".
    is_phrase = " " in part.partition(",")[0] or (part[-1:] > "\u3000" and len(part) >= _MIN_UNSPACED_LENGTH)
    return is_phrase and not (_INCOMPLETE_START.match(part) or _INCOMPLETE_END.search(part))


def _split_at_slashes(line: str) -> list[str]:
    parts = [part.strip() for part in _SLASH.split(line)]
    return parts if all(map(_is_complete_entry, parts)) or all(map(_is_capitalised_word, parts)) else [line]


def _is_capitalised_word(part: str) -> bool:
    return part.isalpha() and part.istitle()


def _split_at_commas(line: str) -> list[str]:
    """Split a line that has several commas, or one comma followed by a capital letter.

    Any other single comma may only join a cause to its explanation.
    """
    parts = [part.strip() for part in _COMMA.split(line)]
    is_list = len(parts) > 2 or (len(parts) == 2 and _CAPITALISED.match(parts[1]))
    return parts if is_list and all(map(_is_complete_entry, parts)) else [line]


@lru_cache(maxsize=1 << 14)
def split_controls(text: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Split the single controls cell of an older form into prevention controls and detection controls.

    A P or D mark applies until the next mark. Unmarked controls count as detection, because that is what these forms
    rate.

    >>> split_controls("P: Keyed fixture, D: Camera check\\nD-ring pull test")
    (('Keyed fixture',), ('Camera check', 'D-ring pull test'))
    """
    found: dict[str, list[str]] = {"P": [], "D": []}
    kind = "D"
    for entry in split_entries(text):
        if trailing := _TRAILING_MARK.fullmatch(entry):
            found[trailing[2]].append(trailing[1])
            continue
        start = 0
        for mark in _MARK.finditer(entry):
            found[kind].append(entry[start : mark.start()].strip(" ,"))
            kind, start = (mark[1] or mark[2] or mark[3])[0].upper(), mark.end()
        found[kind].append(entry[start:])
    return tuple(filter(None, found["P"])), tuple(filter(None, found["D"]))
