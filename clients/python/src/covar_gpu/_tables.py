"""The tool's tables as data frames. They cross as raw doubles, so nothing is rounded and no type is guessed."""

from __future__ import annotations

import json
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from . import _tool
from ._events import Listener


def read_tables(files: Sequence[Path]) -> list[pd.DataFrame]:
    if not files:
        return []
    with tempfile.TemporaryDirectory(prefix="covar-") as scratch:
        printed = _tool.call(["export", *map(str, files), f"--out={scratch}"], Listener())
        return [
            decode_table(json.loads(line), Path(scratch, f"{place}.bin"))
            for place, line in enumerate(printed.splitlines(), 1)
        ]


def decode_table(columns: Sequence[Mapping[str, Any]], file: Path) -> pd.DataFrame:
    if not columns:
        return pd.DataFrame()
    cells = np.fromfile(file, dtype="<f8").reshape(-1, len(columns))
    return pd.DataFrame({column["name"]: decode(column, cells[:, place]) for place, column in enumerate(columns)})


def decode(column: Mapping[str, Any], cells: Any) -> Any:
    is_empty = np.isnan(cells)
    if column["type"] == "text":
        return np.array([*column["texts"], None], dtype=object)[np.where(is_empty, -1, cells).astype(np.intp)]
    if column["type"] == "date":
        return pd.to_datetime(cells, unit="D")
    if column["type"] == "count":
        return pd.array(cells, dtype="Int64") if is_empty.any() else cells.astype(np.int64)
    return cells
