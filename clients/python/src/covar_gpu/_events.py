"""The tool's events, as Python's warnings, exceptions and a progress bar."""

from __future__ import annotations

import inspect
import json
import logging
import sys
import warnings
from typing import NamedTuple


class Notice(NamedTuple):
    """A note or a warning. Go by its `code`, since the wording may change."""

    kind: str
    code: str
    message: str


class CovarWarning(UserWarning):
    """A doubt about the data or the results. Its text starts with its `code`, which a warnings filter can match."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message, code)
        self.message = message
        self.code = code

    def __str__(self) -> str:
        return f"{self.code}: {self.message}"


class CovarError(Exception):
    """A refusal or a failure, with a stable `code`, and the argument at fault as `option` where there is one."""

    def __init__(self, message: str, code: str, option: str | None = None) -> None:
        super().__init__(message, code, option)
        self.message = message
        self.code = code
        self.option = option

    def __str__(self) -> str:
        return f"{self.code}: {self.message}"


class ProgressBar:
    """One line on standard error, which terminals and notebooks both redraw."""

    WIDTH = 30

    def __init__(self, wanted: bool | None) -> None:
        is_watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        self.is_wanted = is_watched if wanted is None else wanted
        self.is_open = False

    def show(self, done: int, total: int) -> None:
        if self.is_wanted and total > 0:
            bar = "#" * (self.WIDTH * done // total)
            print(f"\r[{bar:{self.WIDTH}}] {done:,} of {total:,} fits", end="", file=sys.stderr, flush=True)
            self.is_open = True

    def close(self) -> None:
        if self.is_open:
            print(file=sys.stderr)
            self.is_open = False


class Listener:
    """Acts on each line of `--progress json`, and keeps what the caller needs afterwards."""

    def __init__(self, progress: bool | None = False, hidden_prefix: str = "") -> None:
        """`hidden_prefix` is the folder of the data frames' files, which would mean nothing in a message."""
        self.bar = ProgressBar(progress)
        self.hidden_prefix = hidden_prefix
        self.notices: list[Notice] = []
        self.error: CovarError | None = None
        self.folder: str | None = None
        self.other_lines: list[str] = []

    def hear(self, line: str) -> None:
        try:
            event = json.loads(line)
            kind = event["kind"]
            code = event["code"]
        except (ValueError, TypeError, KeyError):
            # A driver, or the runtime as it fails, writes plain text.
            self.other_lines.append(line)
            return

        message = event.get("message", "").replace(self.hidden_prefix, "")
        if kind == "progress":
            self.bar.show(event["done"], event["total"])
        elif kind == "error":
            option = event.get("option")
            self.error = CovarError(message, code, option and option.replace("-", "_"))
        elif code == "finished":
            self.folder = event["folder"]
        else:
            self.tell(Notice(kind, code, message))

    def tell(self, notice: Notice) -> None:
        self.notices.append(notice)
        if notice.kind == "warning":
            self.bar.close()
            warnings.warn(CovarWarning(notice.message, notice.code), stacklevel=callers_level())
        else:
            logging.getLogger("covar_gpu").info("%s", notice.message)


def callers_level() -> int:
    """The stack level, for the function that calls this one, of the first frame outside the package."""
    level = 0
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    return level
