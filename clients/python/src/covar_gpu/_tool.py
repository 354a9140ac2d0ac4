"""Finding, running and stopping the tool."""

from __future__ import annotations

import functools
import json
import os
import queue
import shutil
import subprocess
import tempfile
import threading
from collections.abc import Iterable, Sequence
from typing import Any

from covar_gpu_tool import BUNDLED

from ._events import CovarError, Listener

# 3 means that some fits were skipped or failed. The rest are written, and the tool has warned.
FINISHED = (0, 3)
SECONDS_TO_STOP = 5


def locate() -> str:
    wanted = os.environ.get("COVAR_TOOL") or (str(BUNDLED) if BUNDLED.exists() else "covar")
    found = shutil.which(wanted)
    if found is None:
        raise CovarError(f"Cannot run {wanted}. Install the wheel, or set COVAR_TOOL to the tool.", "tool-not-found")
    return found


def options_of(command: str) -> dict[str, dict[str, Any]]:
    """A command's options by name, as the tool itself describes them."""
    commands = describe(locate())
    if command not in commands:
        raise CovarError(f"There is no command '{command}'. Choose from {', '.join(commands)}.", "unknown-command")
    return {option["name"]: option for option in commands[command]}


@functools.cache
def describe(tool: str) -> Any:
    """The cache is by the tool's path, which COVAR_TOOL may change."""
    return json.loads(call(["describe"], Listener()))


def call(words: Sequence[str], listener: Listener) -> str:
    """Runs the tool to its end, and returns what it printed. Any exception, such as Ctrl-C's, stops it first."""
    with tempfile.TemporaryFile() as printed:
        process = subprocess.Popen(
            [locate(), *words, "--progress=json"],
            stdin=subprocess.DEVNULL,
            stdout=printed,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
        )
        try:
            follow(process, listener)
            status = process.wait()
        finally:
            stop(process)
            listener.bar.close()

        if status not in FINISHED:
            details = "".join(listener.other_lines).strip()
            raise listener.error or CovarError(f"covar ended with status {status}. {details}", "tool-failed")
        printed.seek(0)
        return printed.read().decode("utf-8", "replace").replace("\r\n", "\n")


def follow(process: subprocess.Popen[str], listener: Listener) -> None:
    """Another thread reads the events, because on Windows Ctrl-C cannot break into a blocked read."""
    lines: queue.SimpleQueue[str | None] = queue.SimpleQueue()

    def read(stream: Any) -> None:
        with stream:
            for line in stream:
                lines.put(line)
        lines.put(None)

    threading.Thread(target=read, args=[process.stderr], daemon=True).start()
    for line in until_end(lines):
        listener.hear(line)


def until_end(lines: queue.SimpleQueue[str | None]) -> Iterable[str]:
    while True:
        try:
            line = lines.get(timeout=0.2)
        except queue.Empty:
            continue
        if line is None:
            return
        yield line


def stop(process: subprocess.Popen[str]) -> None:
    """Asks the tool to stop, then kills it. Its folder resumes after either. An ended process is left alone."""
    try:
        process.terminate()
        process.wait(SECONDS_TO_STOP)
    except subprocess.TimeoutExpired:
        pass
    finally:
        process.kill()
        process.wait()
