"""The covar tool that the wheel carries. It is apart from covar_gpu so that the command starts without pandas."""

import os
import signal
import subprocess
import sys
from pathlib import Path

BUNDLED = Path(__file__).parent / "bin" / ("covar.exe" if os.name == "nt" else "covar")


def main() -> int:
    """The `covar` command."""
    command = [str(BUNDLED), *sys.argv[1:]]
    if os.name != "nt":
        os.execv(BUNDLED, command)

    # Windows cannot replace a process. Ctrl-C reaches the tool too, which must be left to stop in its own time.
    signal.signal(signal.SIGINT, lambda number, frame: None)
    return subprocess.call(command)
