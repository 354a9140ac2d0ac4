"""The tool's commands, as functions."""

from __future__ import annotations

import atexit
import os
import re
import shutil
import tempfile
from pathlib import Path

import pandas as pd

from . import _tool
from ._arguments import OptionValue, option_name, words_for
from ._events import CovarError, Listener, Notice
from ._results import Results, read_record

PREPARED_FILES = ["returns.csv", "state.csv", "firm.csv", "imputed.csv", "summary.csv"]


def fit(*, progress: bool | None = None, **options: OptionValue) -> Results:
    """Estimates VaR, CoVaR and ΔCoVaR for every institution and level, and ranks the institutions.

    Args:
        progress: Whether to show a progress bar. By default, in a terminal or a notebook.
        options: The options of `covar fit`, with underscores, and `from_` for `--from`. `options("fit")` lists them.
            One that takes files also takes data frames. One that takes several values takes a list.
            Give `out` to keep the result folder, which the same call then resumes.

    Raises:
        CovarError: The tool refused the data or the options, or failed. Its doubts come as `CovarWarning`.
    """
    return execute("fit", options, progress)


def backtest(*, progress: bool | None = None, **options: OptionValue) -> Results:
    """Forecasts each period from earlier ones alone, and tests the forecasts. Arguments are as in `fit`."""
    return execute("backtest", options, progress)


def monitor(*, progress: bool | None = None, **options: OptionValue) -> Results:
    """Measures and ranks at every date, from the data known before it. Arguments are as in `fit`.

    Called again with the same `out` and longer data, it adds the new dates.
    """
    return execute("monitor", options, progress)


def run(study: str | os.PathLike[str], *, progress: bool | None = None, **options: OptionValue) -> Results:
    """Fits every scenario of a study file. An option given here, as in `fit`, replaces the study's."""
    return execute("run", options, progress, Path(study).expanduser().absolute())


def prepare(*, progress: bool | None = None, **options: OptionValue) -> Results:
    """Reads and aligns the data, and returns exactly what would be fitted. It takes the arguments of `fit`."""
    return execute("prepare", options, progress)


def options(command: str = "fit") -> pd.DataFrame:
    """The arguments that a command takes, as the tool describes them."""
    described = _tool.options_of(command).values()
    rows = [(option["name"].replace("-", "_"), option["value"], option["help"]) for option in described]
    return pd.DataFrame(rows, columns=["argument", "value", "help"]).replace({"argument": {"from": "from_"}})


def read_results(folder: str | os.PathLike[str]) -> Results:
    """Opens a finished result folder, whether Python, R or the command line wrote it."""
    path = Path(folder).expanduser().absolute()
    record = read_record(path)
    if not record:
        raise CovarError(f"{path} is not a result folder: it has no run.json.", "not-a-result-folder")
    if not record.get("finished"):
        raise CovarError(f"The run in {path} is unfinished. Give its command again to resume it.", "run-unfinished")
    messages = [Notice(one["kind"], one["code"], one["message"]) for one in record.get("notices", [])]
    return Results(path, record["files"], messages, "")


def execute(
    command: str, arguments: dict[str, OptionValue], progress: bool | None, study: Path | None = None
) -> Results:
    given = {option_name(argument): value for argument, value in arguments.items() if value is not None}
    add_defaults(given, study)
    known = _tool.options_of(command)
    with tempfile.TemporaryDirectory(prefix="covar-") as inputs:
        words = [command] if study is None else [command, str(study)]
        for name, value in given.items():
            # The tool refuses an unknown option, and says which one was probably meant.
            words += words_for(known[name], value, Path(inputs)) if name in known else [f"--{name}"]
        listener = Listener(progress, hidden_prefix=inputs + os.sep)
        output = _tool.call(words, listener)

    folder = Path(listener.folder or str(given.get("out", ""))).expanduser().absolute()
    if listener.folder is not None:
        files = read_record(folder)["files"]
    elif command == "prepare" and not given.get("dry-run"):
        files = [file for file in PREPARED_FILES if (folder / file).exists()]
    else:
        files = []
    return Results(folder, files, listener.notices, output)


def add_defaults(given: dict[str, OptionValue], study: Path | None) -> None:
    """Two defaults differ from the tool's: a temporary folder, and Parquet, which keeps every digit."""
    if "out" not in given and not study_sets(study, "out"):
        scratch = tempfile.mkdtemp(prefix="covar-")
        atexit.register(shutil.rmtree, scratch, ignore_errors=True)
        given["out"] = scratch

    if "format" not in given and not study_sets(study, "format"):
        # A folder resumes only in the format in which it began.
        resumes = "out" in given and not given.get("overwrite")
        earlier = read_record(Path(str(given["out"])).expanduser()) if resumes else {}
        given["format"] = earlier.get("settings", {}).get("format", "parquet")


def study_sets(study: Path | None, key: str) -> bool:
    if study is None or not study.is_file():
        return False
    text = study.read_text(encoding="utf-8-sig", errors="replace")
    return re.search(rf"""^\s*["']?{key}["']?\s*=""", text, re.MULTILINE) is not None
