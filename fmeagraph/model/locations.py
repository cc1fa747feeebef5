"""How a source row is named to people."""

import re

__all__ = ["row_name", "sheet_name"]

_FIRST_SHEET = re.compile(r"[^\W\d]+ ?1|Sheet")


def sheet_name(file: str, sheet: str | None) -> str:
    """A file, and its sheet unless that says nothing more.

    >>> sheet_name("rover.xlsx", "Camera"), sheet_name("DFMEA Pawl.xlsx", "dfmea"), sheet_name("a.xlsx", "Sheet1")
    ('rover.xlsx [Camera]', 'DFMEA Pawl.xlsx', 'a.xlsx')
    """
    plain = not sheet or _FIRST_SHEET.fullmatch(sheet) or (len(sheet) > 2 and sheet.lower() in file.lower())
    return file if plain else f"{file} [{sheet}]"


def row_name(file: str, sheet: str | None, row: int | None) -> str:
    """
    >>> row_name("rover.xlsx", "Sheet2", 7), row_name("pawl.csv", "", None)
    ('rover.xlsx [Sheet2] row 7', 'pawl.csv')
    """
    return sheet_name(file, sheet) + (f" row {row}" if row else "")
