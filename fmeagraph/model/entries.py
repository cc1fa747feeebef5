"""Cells that hold several entries: a list of causes or effects, or controls marked P and D."""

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
_MARK_BEHIND = re.compile(r"(.*\S)\s*[(\[]([PD])[)\]][.,]?", re.DOTALL)

_MAY_BE_CROWDED = re.compile(r"[\n;；、•▪■●①]| / |, |^\(?1[.)）]")
_OUTSIDE_BRACKETS = r"(?![^()]{0,500}+\))"
_SLASH = re.compile(rf"(?<!\d) / {_OUTSIDE_BRACKETS}| / (?![-+\d]){_OUTSIDE_BRACKETS}|、")
_COMMA = re.compile(rf", {_OUTSIDE_BRACKETS}")
_CAPITALISED = re.compile(r"[A-ZÄÖÜ]-?[a-zäöüß]{2}")
# No entry begins or ends with one of these words.
_CONNECTIVES = (
    r"(?:an?|the|of|to|in|on|at|by|for|from|with|and|or|is|are|due|because|than|during|when|so|but|which"
    r"|causing|leading|resulting|e\.g\.|und|oder|durch)"
)
_OPEN_END = re.compile(rf"(?:\b{_CONNECTIVES}|\btoo|\bnot|[,(&-])$")
_OPEN_START = re.compile(rf"{_CONNECTIVES} |\(")
_WRAP_WIDTH = 40  # Nobody breaks a shorter line for want of room.
_LEAST_UNSPACED = 4  # The characters of the shortest Chinese or Japanese entry: a part, and how it fails.


@lru_cache(maxsize=1 << 14)
def split_entries(text: str) -> tuple[str, ...]:
    """A cell's entries. Line breaks, bullets, numbers and semicolons divide them; commas do not.

    >>> split_entries("1. Fluid loss, fire 2. Pedal sinks")
    ('Fluid loss, fire', 'Pedal sinks')
    >>> split_entries("Driver cannot stop the\\nvehicle\\nLamp lights; tow needed")
    ('Driver cannot stop the vehicle', 'Lamp lights', 'tow needed')
    """
    if text[:1].isupper() and text.isascii() and text.replace(" ", "").isalnum():
        return (text.strip(),)  # The same, sooner, for plain words.
    return _split_lines(text, lambda entry, line: line[:1].islower() and not entry[0].islower())


def _split_lines(text: str, is_wrapped: Callable[[str, str], bool]) -> tuple[str, ...]:
    """Split a cell at its line breaks and list marks, but not where a line only continues the entry before it."""
    if _FIRST_NUMBER.match(text):
        # In a list numbered "1.", a "(6)" is something else: most often the effect's severity.
        text = _NEXT_NUMBER.sub(lambda at: "" if text[at.end()] == "(" != text[0] else "\n", text)
    lines = [line.strip() for line in _SEMICOLON.sub("\n\n", text).split("\n")]
    entries: list[str] = []
    for before, line in zip(["", *lines], lines, strict=False):
        bullet = _BULLET.match(line)
        wrapped = before and entries and line and not bullet and is_wrapped(entries[-1], line)
        if wrapped or (before and entries and line and entries[-1].endswith((":", "："))):
            entries[-1] += f" {line}"
        elif entry := (line[bullet.end() :] if bullet else line).strip():
            entries.append(entry)
    return tuple(entries) or ((text,) if text else ())


def split_causes(text: str) -> tuple[str, ...]:
    """Split a cause cell into its entries. A slash or a comma divides only what can stand alone.

    >>> split_causes("Jaws worn / wrong recipe\\nchip in nest")
    ('Jaws worn', 'wrong recipe', 'chip in nest')
    >>> split_causes("Die worn, Feed too fast"), split_causes("Seal cut / pinched, so it leaks")
    (('Die worn', 'Feed too fast'), ('Seal cut / pinched, so it leaks',))
    """
    return _split_causes(text) if _MAY_BE_CROWDED.search(text) else (text,)


@lru_cache(maxsize=1 << 14)
def _split_causes(text: str) -> tuple[str, ...]:
    lines = _split_lines(text, _continues_cause)
    entries = [entry for line in lines for part in _at_slashes(line) for entry in _at_commas(part)]
    return tuple(entries) if len(entries) > 1 else (text,)


def _continues_cause(entry: str, line: str) -> bool:
    if not line[0].islower() and line[0] != "(":
        return False
    if _OPEN_END.search(entry) or _OPEN_START.match(line):
        return True
    return not entry[0].islower() and " " in entry and (" " not in line or len(entry) >= _WRAP_WIDTH)


def _stands_alone(part: str) -> bool:
    if part.startswith("too ") and part.count(" ") == 1:
        return False  # As in "Torque too high / too low".
    is_phrase = " " in part.partition(",")[0] or (part[-1:] > "\u3000" and len(part) >= _LEAST_UNSPACED)
    return is_phrase and not (_OPEN_START.match(part) or _OPEN_END.search(part))


def _at_slashes(line: str) -> list[str]:
    parts = [part.strip() for part in _SLASH.split(line)]
    return parts if all(map(_stands_alone, parts)) or all(map(_is_capitalised_word, parts)) else [line]


def _is_capitalised_word(part: str) -> bool:
    return part.isalpha() and part.istitle()


def _at_commas(line: str) -> list[str]:
    """One comma may join a cause to its explanation. Several make a list, and so does a capital letter after one."""
    parts = [part.strip() for part in _COMMA.split(line)]
    is_list = len(parts) > 2 or (len(parts) == 2 and _CAPITALISED.match(parts[1]))
    return parts if is_list and all(map(_stands_alone, parts)) else [line]


@lru_cache(maxsize=1 << 14)
def split_controls(text: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The prevention and the detection controls in an older form's one controls cell.

    A mark holds until the next. Controls with no mark count as detection, which is what such a form rates.

    >>> split_controls("P: Keyed fixture, D: Camera check\\nD-ring pull test")
    (('Keyed fixture',), ('Camera check', 'D-ring pull test'))
    """
    found: dict[str, list[str]] = {"P": [], "D": []}
    kind = "D"
    for entry in split_entries(text):
        if behind := _MARK_BEHIND.fullmatch(entry):
            found[behind[2]].append(behind[1])
            continue
        start = 0
        for mark in _MARK.finditer(entry):
            found[kind].append(entry[start : mark.start()].strip(" ,"))
            kind, start = (mark[1] or mark[2] or mark[3])[0].upper(), mark.end()
        found[kind].append(entry[start:])
    return tuple(filter(None, found["P"])), tuple(filter(None, found["D"]))
