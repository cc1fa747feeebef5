"""Find part numbers inside names, and compare them across revisions."""

import re
from functools import lru_cache

__all__ = ["codes_in", "number_in", "without_revision"]

_CODE = re.compile(r"(?<![A-Za-z\d])[A-Z\d]+(?:[.-][A-Z\d]+)*(?![A-Za-z\d])")
# A number that follows one of these words identifies a standard, a material or another part.
_REFERS_ELSEWHERE = re.compile(
    r"(?:\b(?:for|of|to|on|in|from|with|like|replaces|für|per|iso|din|en|iec|sae|astm|jis|ul|aisi)|[<>≤≥±=])[ :]*$",
    re.IGNORECASE,
)
_NOT_A_PART_NUMBER = re.compile(
    r"(?:19|20)\d\d[.-]?[01]\d(?:[.-]?[0-3]\d)?|\d\d?[.-]\d\d?[.-](?:19|20)?\d\d|(?:MY)?(?:19|20)\d\d-\d{2,4}"  # Dates.
    r"|[012]\.\d{4}|\d+\.\d{1,3}|\d+000[A-Z]*|(?:ISO|DIN|EN|IEC|SAE).*"  # Steel grades, sizes, amounts and standards.
    r"|18650|21700|26650|M?[\d.]+X[\d.X]+"  # Cell formats and dimensions.
)
_UNIT_AFTER = re.compile(r" ?(?:rpm|cycles?|km|mm|n|h|hrs?|hours|pcs|v|w|uf|mah)\b", re.IGNORECASE)
_STATED_REVISION = re.compile(r"[\s,/_(-]*\b(?:rev(?:ision)?|issue|index|ind|ver)\b\.?[ :-]*\w{1,3}\)?$", re.IGNORECASE)
_REVISION_SUFFIX = re.compile(r"[\s./_-](?:[A-KM-QS-Z]|0\d|[RV]\d\d?)$", re.IGNORECASE)
_MIN_DIGITS = 5
_MIN_DIGITS_WITHOUT_REVISION = 4
_MIN_CODE_DIGITS = 2  # For a code that also has letters.


def _digit_count(text: str) -> int:
    return sum(map(str.isdigit, text))


@lru_cache(maxsize=1 << 14)
def number_in(name: str) -> str:
    """Return the part number in a name, or "" unless the name contains exactly one.

    >>> [number_in(name) for name in ("Hub cpl. 5.11820.02", "Cap for 5.11820", "Pin 1.4301", "Cover PA66-GF30")]
    ['5.11820.02', '', '', '']
    """
    found = [
        each
        for each in _CODE.finditer(name)
        if _digit_count(each[0]) >= _MIN_DIGITS and not _NOT_A_PART_NUMBER.fullmatch(each[0])
        if not _UNIT_AFTER.match(name, each.end())
    ]
    return found[0][0] if len(found) == 1 and not _REFERS_ELSEWHERE.search(name[: found[0].start()]) else ""


def without_revision(number: str) -> str:
    """Remove the revision from a part number. A final L or R means left or right, and is kept.

    >>> [without_revision(each) for each in ("HB20-4410-C", "5.11820.02", "88-120 rev 3", "HB20-4410-L", "P-100")]
    ['HB20-4410', '5.11820', '88-120', 'HB20-4410-L', 'P-100']
    """
    bare = _STATED_REVISION.sub("", number)
    shorter = _REVISION_SUFFIX.sub("", bare)
    return shorter if _digit_count(shorter) >= _MIN_DIGITS_WITHOUT_REVISION else bare or number


def codes_in(text: str) -> set[str]:
    """Find possible product identifiers in a title or file name: part numbers, and codes such as "HX 40".

    >>> sorted(codes_in("PFMEA_hx-40_5.11820.02 (2021) rev 11"))
    ['511820', 'HX40']
    """
    spaced = _STATED_REVISION.sub("", text.replace("_", " "))
    joined = re.sub(r"\b(?!REV|MY|OP|NO\b)([A-Z]{2,3}) (?=\d{2,3}\b)", r"\1", spaced.upper())
    codes = (without_revision(code) for code in _CODE.findall(joined) if not _NOT_A_PART_NUMBER.fullmatch(code))
    return {
        re.sub(r"[.-]", "", code)
        for code in codes
        if _digit_count(code) >= (_MIN_CODE_DIGITS if any(map(str.isalpha, code)) else _MIN_DIGITS)
        if not re.fullmatch(r"(?:REV|R|V|MY|OP)-?\d+|\d+[A-Z]{1,2}", code)
    }
