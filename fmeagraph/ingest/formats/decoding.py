"""Decodes a text file. If the file does not state its encoding, this detects one and warns the user."""

import codecs
import re
from collections.abc import Callable

from fmeagraph.ingest.sheets import NotAWorksheet, Unreadable

__all__ = ["decode"]

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "cp1250", "gb18030", "cp932", "cp949", "cp950", "euc_jp", "cp1251", "mac_roman", "cp850")
_CELL_BREAK = re.compile(r'[,;\t|\r\n"]')
_MISDECODED = re.compile("Ã[\x80-\xbf]|â€|Â[°±µ]|\ufffd")


def decode(data: bytes, is_heading: Callable[[str], bool], encoding: str | None) -> tuple[str, str | None]:
    """Return the text, and a warning if it may be decoded wrongly."""
    marked = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    if name := marked or encoding or _detect_utf16(data):
        text = _decode_as(data, name, "its byte-order mark says" if marked else "it was read as")
    # A database export may contain a few stray zero bytes.
    elif data.rstrip(b"\x00").count(0) > len(data) // 400 + 1:
        raise NotAWorksheet("it is not a worksheet in any format that can be read")
    else:
        try:
            text = data.decode("utf-8")
        except UnicodeDecodeError as error:
            return _decode_unknown(data, is_heading, error.start)
    if garbled := _MISDECODED.search(text):
        return text, f"{_where(text, garbled.start())} looks garbled: the file was once saved in the wrong encoding."
    return text, None


def _where(text: str, offset: int) -> str:
    """Return the line number and the text around an offset, for a message."""
    around = text[max(offset - 15, 0) : offset].split("\n")[-1] + text[offset : offset + 15].splitlines()[0]
    return f'line {text.count(chr(10), 0, offset) + 1} ("{around.strip()}")'


def _decode_as(data: bytes, encoding: str, why: str) -> str:
    try:
        return data.decode(encoding)
    except LookupError as error:
        raise Unreadable(f'"{encoding}" is not a known encoding. Try utf-8, cp1252, gb18030 or cp932') from error
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise Unreadable(f"{why} {encoding}, but line {line} is not. Save it again as CSV UTF-8") from error


def _detect_utf16(data: bytes) -> str | None:
    """Detect UTF-16 with no byte-order mark, from the zero in every other byte of ASCII characters."""
    even, odd = data[:4000:2].count(0), data[1:4000:2].count(0)
    if len(data) % 2 or max(even, odd) < max(3 * min(even, odd), min(len(data), 4000) // 20, 1):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _decode_unknown(data: bytes, is_heading: Callable[[str], bool], first_bad: int) -> tuple[str, str]:
    """Decode a file that is not UTF-8. Return the text, and a warning that names the encoding used."""
    readings = {}
    for name in _CODE_PAGES:
        try:
            readings[name] = data.decode(name)
        except UnicodeDecodeError:
            continue
    if len(re.findall("[^\x00-\x7f\ufffd]", lenient := data.decode("utf-8", "replace"))) > 2 * lenient.count("\ufffd"):
        line = data.count(b"\n", 0, first_bad) + 1
        raise Unreadable(f"it mixes encodings: it is UTF-8 except for line {line}. Save it again as CSV UTF-8")

    # Headings are the best evidence, because they decode to known words in only one code page.
    known = {
        name: sum(is_heading(cell) for cell in _CELL_BREAK.split(text[:6000]) if not cell.isascii())
        for name, text in readings.items()
    }
    best = [name for name in readings if known[name] == max(known.values())]
    name = best[0] if len(best) == 1 else _most_likely_encoding(data, {each: readings[each] for each in best})
    text = readings[name]
    offset = next(index for index, character in enumerate(text) if not character.isascii())
    warning = f"the file does not name its encoding, and was read as {name}. If {_where(text, offset)} looks wrong, "
    return text, warning + "import it again with --encoding, or save it as CSV UTF-8."


def _most_likely_encoding(data: bytes, readings: dict[str, str]) -> str:
    # Western text has only a few accents, which is too little for statistics. Windows-1252 is by far the most common.
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", data)))
    western = readings.get("cp1252")
    if western and in_runs < 4 and not re.search(r"[a-z][³¹¿¥£ŽŠŒŸ‚„†‡ˆ‰][a-z]|[ƒˆ‹›‚].[ƒˆ‹›‚]", western):
        return "cp1252"
    from charset_normalizer import from_bytes

    match = from_bytes(data[:200_000], cp_isolation=list(readings)).best()
    return match.encoding if match and match.encoding in readings else next(iter(readings))
