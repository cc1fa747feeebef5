"""Format the file, sheet and row of a record for display."""

import re

__all__ = ["row_name", "sheet_name"]

_DEFAULT_SHEET_NAME = re.compile(r"[^\W\d]+ ?1|Sheet")
_MIN_REPEATED_LENGTH = 3  # A shorter sheet name could be part of the file name by chance.


def sheet_name(file: str, sheet: str | None) -> str:
    """Format a file and sheet. Omit the sheet if it has a default name or repeats part of the file name.

    >>> sheet_name("rover.xlsx", "Camera"), sheet_name("DFMEA Pawl.xlsx", "dfmea"), sheet_name("a.xlsx", "Sheet1")
    ('rover.xlsx [Camera]', 'DFMEA Pawl.xlsx', 'a.xlsx')
    """
    if not sheet or _DEFAULT_SHEET_NAME.fullmatch(sheet):
        return file
    repeats_file = len(sheet) >= _MIN_REPEATED_LENGTH and sheet.lower() in file.lower()
    return file if repeats_file else f"{file} [{sheet}]"


def row_name(file: str, sheet: str | None, row: int | None) -> str:
    """Format a file, sheet and row number.

    >>> row_name("rover.xlsx", "Sheet2", 7), row_name("pawl.csv", "", None)
    ('rover.xlsx [Sheet2] row 7', 'pawl.csv')
    """
    return sheet_name(file, sheet) + (f" row {row}" if row else "")
