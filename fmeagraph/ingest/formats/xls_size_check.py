"""Refuses an xls or xlsb workbook if its cells cover too large an area.

calamine allocates the whole rectangle around a sheet's cells, and aborts the process if it cannot. So this module reads
the cells' positions first.
"""

import struct
from collections.abc import Iterable, Iterator

from fmeagraph.ingest.formats.archive import DAMAGED, Archive
from fmeagraph.ingest.sheets import MAX_CELLS, Unreadable, column_letter

__all__ = ["check_xls", "check_xlsb"]

Address = tuple[int, int]

_XLS_SHEET, _XLS_DIMENSIONS, _XLS_NUMBERS = 0x809, 0x200, 0xBD
_XLS_CELLS = {0x6, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E, _XLS_NUMBERS}
_XLSB_ROW, _XLSB_CELLS = 0, range(2, 12)
_LAST_SECTOR = 0xFFFFFFFA


def _refuse_beyond_limit(sheets: Iterable[list[Address]]) -> None:
    area, furthest = 0, (0, 0)
    for addresses in filter(None, sheets):
        area += (max(row for row, _ in addresses) + 1) * (max(column for _, column in addresses) + 1)
        furthest = max(furthest, *addresses, key=lambda address: (address[0] + 1) * (address[1] + 1))
        if area > 2 * MAX_CELLS:
            cell = f"{column_letter(furthest[1])}{furthest[0] + 1}"
            raise Unreadable(
                f"its cells reach as far as {cell}. Delete the cells far outside the table, or save it as .xlsx"
            )


def check_xlsb(archive: Archive) -> None:
    """Raise ``Unreadable`` if the sheets of an xlsb workbook span too many cells."""
    names = [name for name in archive if "sheets/" in name and name.endswith(".bin") and "Index" not in name]
    try:
        _refuse_beyond_limit(list(_xlsb_addresses(archive.read(name))) for name in names)
    except (IndexError, struct.error) as error:
        raise Unreadable(DAMAGED) from error


def _xlsb_addresses(data: bytes) -> Iterator[Address]:
    position = row = 0

    def number(max_bytes: int) -> int:
        nonlocal position
        value = 0
        for shift in range(0, 7 * max_bytes, 7):
            value |= (data[position] & 0x7F) << shift
            position += 1
            if data[position - 1] < 0x80:
                break
        return value

    while position < len(data):
        kind, size = number(2), number(4)
        if kind == _XLSB_ROW:
            (row,) = struct.unpack_from("<I", data, position)
        elif kind in _XLSB_CELLS:
            yield row, struct.unpack_from("<I", data, position)[0]
        position += size


def check_xls(data: bytes) -> None:
    """Raise ``Unreadable`` if the sheets of an xls workbook span too many cells."""
    try:
        _refuse_beyond_limit(_xls_addresses(_workbook_stream(data)))
    except (IndexError, struct.error) as error:
        raise Unreadable(DAMAGED) from error


def _xls_addresses(stream: bytes) -> Iterator[list[Address]]:
    addresses: list[Address] = []
    position = 0
    while position + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, position)
        if kind == _XLS_SHEET and stream[position + 6 : position + 7] == b"\x10":  # Not a chart within the sheet.
            yield addresses
            addresses = []
        elif kind in _XLS_CELLS:
            row, column = struct.unpack_from("<HH", stream, position + 4)
            addresses.append((row, column + (max(size // 6 - 2, 0) if kind == _XLS_NUMBERS else 0)))
        elif kind == _XLS_DIMENSIONS:  # calamine also allocates the size that this record states.
            top, bottom, left, right = struct.unpack_from("<IIHH" if size == 14 else "<HHHH", stream, position + 4)
            if bottom > 2**16 or right > 2**9 or (bottom and right and (top >= bottom or left >= right)):
                raise Unreadable(DAMAGED)
        position += 4 + size
    yield addresses


def _numbers(data: bytes) -> list[int]:
    return [number for (number,) in struct.iter_unpack("<I", data)]


def _read_sector_chain(data: bytes, size: int, table: list[int], sector: int) -> bytes:
    pieces: list[bytes] = []
    while sector <= _LAST_SECTOR:
        if len(pieces) * size > len(data):
            raise Unreadable(DAMAGED)  # The chain is a loop.
        pieces.append(data[sector * size : (sector + 1) * size])
        sector = table[sector]
    return b"".join(pieces)


def _workbook_stream(data: bytes) -> bytes:
    """Extract the workbook from an xls file.

    The file is a small file system, with sectors, a chain table and a directory.
    """
    size = 4096 if data[30] == 12 else 512
    tables, directory, _, _, small_table, small_tables, more = struct.unpack_from("<7I", data, 44)
    listed, body = _numbers(data[76:512]), data[size:]
    while more <= _LAST_SECTOR and len(listed) * 4 <= len(data):
        *others, more = _numbers(body[more * size : (more + 1) * size]) or [0]
        listed += others or [0]
    listed = [sector for sector in listed if sector <= _LAST_SECTOR]
    if more <= _LAST_SECTOR or max(tables, small_tables, len(listed)) * size > len(data):
        raise Unreadable(DAMAGED)
    table = _numbers(b"".join(body[sector * size : (sector + 1) * size] for sector in listed))
    entries = list(struct.iter_unpack("<64s52xII4x", _read_sector_chain(body, size, table, directory)))
    root = _read_sector_chain(body, size, table, entries[0][1]) if small_tables else b""
    small = _numbers(_read_sector_chain(body, size, table, small_table)) if small_tables else []
    for name, start, length in entries:
        if name.decode("utf-16-le", "replace").partition("\0")[0].lower() in ("workbook", "book"):
            if length > len(data):
                break
            return (
                _read_sector_chain(root, 64, small, start)
                if length < 4096
                else _read_sector_chain(body, size, table, start)
            )[:length]
    raise Unreadable(DAMAGED)
