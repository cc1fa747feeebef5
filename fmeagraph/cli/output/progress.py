"""Draws a progress bar on standard error."""

import shutil
import sys

__all__ = ["ProgressBar"]

_BAR_WIDTH = 30


class ProgressBar:
    """A progress bar that erases itself. It uses only ASCII and carriage returns, to work in any Windows console."""

    def __init__(self) -> None:
        self._line = ""

    def show(self, stage: str, done: int, total: int) -> None:
        """Draw the bar, or erase it when its stage is finished."""
        filled = _BAR_WIDTH * done // total
        line = f"{stage} [{'#' * filled:-<{_BAR_WIDTH}}] {100 * done // total}%"
        self._draw(line if done < total else "")

    def close(self) -> None:
        """Erase the bar, so that a message can use its line."""
        self._draw("")

    def _draw(self, line: str) -> None:
        if line:
            line = line[: shutil.get_terminal_size().columns - 1]  # A line that wraps cannot be overwritten.
        if line != self._line:
            sys.stderr.write(f"\r{line:{len(self._line)}}" + ("" if line else "\r"))
            sys.stderr.flush()
            self._line = line
