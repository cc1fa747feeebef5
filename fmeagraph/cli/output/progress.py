"""A progress bar on standard error."""

import shutil
import sys

__all__ = ["Bar"]

_CELLS = 30


class Bar:
    """Plain characters and a carriage return, which every Windows console shows. It leaves nothing behind."""

    def __init__(self) -> None:
        self._line = ""

    def show(self, stage: str, done: int, total: int) -> None:
        """Draw the bar, or wipe it when its stage is over."""
        filled = _CELLS * done // total
        line = f"{stage} [{'#' * filled:-<{_CELLS}}] {100 * done // total}%"
        self._draw(line if done < total else "")

    def close(self) -> None:
        """Wipe the bar, so that a message can take its line."""
        self._draw("")

    def _draw(self, line: str) -> None:
        line = line and line[: shutil.get_terminal_size().columns - 1]  # A line that wraps cannot be overwritten.
        if line != self._line:
            sys.stderr.write(f"\r{line:{len(self._line)}}" + "\r" * (not line))
            sys.stderr.flush()
            self._line = line
