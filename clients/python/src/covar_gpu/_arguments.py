"""Python's values, as the words of a command line and the files that they name."""

from __future__ import annotations

import datetime
import numbers
import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Union

import numpy as np
import pandas as pd

from ._events import CovarError

OptionValue = Union[None, bool, float, str, datetime.date, "os.PathLike[str]", pd.DataFrame, Iterable[Any]]

# The tool takes one apostrophe off text like this, which is how it guards a cell against spreadsheets.
LOOKS_GUARDED = re.compile(r"'+[=+\-@\t\r]")
UNFIT_FOR_FILE_NAME = re.compile(r'[<>:"/\\|?*\x00-\x1f]|^$')


def option_name(argument: str) -> str:
    """A last underscore is dropped, for `from_`."""
    return argument.rstrip("_").replace("_", "-")


def words_for(option: Mapping[str, Any], value: Any, inputs: Path) -> list[str]:
    """`option` is the tool's description of it. Data frames are written under `inputs`."""
    name = option["name"]
    if option["arity"] == "flag":
        if not isinstance(value, (bool, np.bool_)):
            raise refusal(name, "takes True or False")
        return [f"--{name}"] if value else []

    texts = paths_of(name, value, inputs) if option["path"] else texts_of(name, value)
    if not texts:
        raise refusal(name, "is empty")
    if option["arity"] == "one" and len(texts) > 1:
        raise refusal(name, "takes one value")
    if option["arity"] == "list":
        texts = [",".join(texts)]
    return [f"--{name}={text}" for text in texts]


def refusal(name: str, fault: str) -> CovarError:
    argument = name.replace("-", "_")
    return CovarError(f"{argument} {fault}.", "bad-option-value", argument)


def is_frame(value: Any) -> bool:
    """Polars and Arrow tables count, through their `to_pandas`."""
    return isinstance(value, (pd.DataFrame, pd.Series)) or hasattr(value, "to_pandas")


def items_of(value: Any) -> list[Any]:
    return list(value) if isinstance(value, Iterable) and not isinstance(value, (str, bytes)) else [value]


def texts_of(name: str, value: Any) -> list[str]:
    if isinstance(value, pd.DataFrame):
        raise refusal(name, "does not take a data frame")
    if isinstance(value, Mapping):
        return [f"{key}={text_of(item)}" for key, item in value.items()]
    return [text_of(item) for item in items_of(value)]


def text_of(value: Any) -> str:
    if isinstance(value, (datetime.date, np.datetime64)):
        return str(pd.Timestamp(value).date())
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
        return repr(float(value)).removesuffix(".0")
    return str(value)


def paths_of(name: str, value: Any, inputs: Path) -> list[str]:
    """A mapping's keys become the files' names, which name a series, a variable or a firm where no heading does."""
    if isinstance(value, Mapping):
        named = [(str(key), item) for key, item in value.items()]
    elif is_frame(value):
        named = [(name, value)]
    else:
        named = [(f"{name}-{place}", item) for place, item in enumerate(items_of(value), 1)]

    paths = []
    for stem, item in named:
        if is_frame(item):
            path = inputs / name / f"{stem}.csv"
            if UNFIT_FOR_FILE_NAME.search(stem) or path.exists():
                raise refusal(name, f"has the key '{stem}', which cannot name a file. Put the name in a column")
            path.parent.mkdir(exist_ok=True)
            write_frame(item, path)
            paths.append(str(path))
        elif isinstance(item, (str, os.PathLike)) and not isinstance(value, Mapping):
            paths.append(os.path.expanduser(item))
        else:
            raise refusal(name, f"takes paths, data frames or a dict of data frames, not {type(item).__name__}")
    return paths


def write_frame(given: Any, path: Path) -> None:
    """pandas writes each double with the digits that read back to it."""
    if not isinstance(given, (pd.DataFrame, pd.Series)):
        given = given.to_pandas()
    frame = given.to_frame(path.stem if given.name is None else given.name) if given.ndim == 1 else given

    frame = frame.apply(as_written).rename(columns=label_as_written, index=label_as_written)
    frame.to_csv(path, index=not only_counts_rows(frame.index), encoding="utf-8")


def only_counts_rows(index: pd.Index) -> bool:
    """Whole numbers of six digits or more may be dates, as in 202003 or 20200331."""
    return index.name is None and pd.api.types.is_integer_dtype(index) and not index.min() >= 100_000


def as_written(column: pd.Series) -> pd.Series:
    if pd.api.types.is_float_dtype(column):
        # A narrower float would be written with too few digits to be the same double.
        return column.astype("float64")
    if pd.api.types.is_numeric_dtype(column) or pd.api.types.is_datetime64_any_dtype(column):
        return column
    return column.astype(object).map(label_as_written)


def label_as_written(label: Any) -> Any:
    if isinstance(label, pd.Period):
        return label.end_time.date()
    if isinstance(label, str) and LOOKS_GUARDED.match(label):
        return "'" + label
    return label
