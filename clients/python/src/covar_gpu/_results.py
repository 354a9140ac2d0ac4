"""A result folder, in Python."""

from __future__ import annotations

import html
import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from ._events import CovarError, Notice
from ._tables import read_tables

# A table in a larger file is read only when it is asked for.
LARGEST_READ_AT_ONCE = 20_000_000


class Results:
    """What a command wrote. Each table is a data frame, as in `results.ranking` or `results["ranking"]`.

    Attributes:
        tables: The names of the tables.
        folder: Where the files are. Without `out`, it is deleted when Python ends.
        record: The contents of run.json.
        report: The path of report.html, or None.
        messages: The notes and warnings.
        output: What the tool printed.
    """

    def __init__(self, folder: Path, files: Sequence[str], messages: Sequence[Notice], output: str) -> None:
        self.folder = folder
        self.record = read_record(folder) if files else {}
        self.report = folder / "report.html" if self.record and (folder / "report.html").exists() else None
        self.messages = list(messages)
        self.output = output

        paths = [folder / file for file in files if "/" not in file and file.endswith((".csv", ".parquet"))]
        self._files = {path.stem: path for path in paths if path.exists()}
        self.tables = list(self._files)
        small = [path for path in self._files.values() if path.stat().st_size <= LARGEST_READ_AT_ONCE]
        self._frames = {path.stem: frame for path, frame in zip(small, read_tables(small))}

    def __getitem__(self, table: str) -> pd.DataFrame:
        if table not in self._frames:
            file = self._files[table]
            self._refuse_if_replaced()
            (self._frames[table],) = read_tables([file])
        return self._frames[table]

    def __getattr__(self, table: str) -> pd.DataFrame:
        tables = self.__dict__.get("tables", [])
        if table not in tables:
            raise AttributeError(f"These results have no table '{table}'. They have: {', '.join(tables)}.")
        return self[table]

    def __contains__(self, table: str) -> bool:
        return table in self.tables

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.tables]

    def __repr__(self) -> str:
        return f"{self.output}\nTables: {', '.join(self.tables) or 'none'}".lstrip("\n")

    def _repr_html_(self) -> str | None:
        """A notebook shows the report, in a frame that keeps the two pages' scripts and styles apart."""
        if self.report is None or not self.report.exists():
            return None
        # Without a base, the report's links to its own sections would load the notebook into the frame.
        page = self.report.read_text(encoding="utf-8").replace("<head>", '<head><base href="about:srcdoc">', 1)
        return (
            '<iframe title="CoVaR report" sandbox="allow-scripts allow-downloads allow-modals" '
            f'style="width:100%;height:720px;border:0" srcdoc="{html.escape(page)}"></iframe>'
        )

    def draws(self, institution: str | None = None, equation: str = "covar", **key: str | float) -> Any:
        """One fit's draws, as an xarray Dataset over `chain` and `draw`, which ArviZ's functions take.

        Run with `save_draws="netcdf"`. The arguments pick a row of `fits`. Add `tau`, `model`, `system` or `scenario`
        where there are several.
        """
        import xarray

        file = self._draws_file({"institution": institution, "equation": equation, **key})
        if file.suffix == ".nc":
            return xarray.load_dataset(file, group="posterior")
        (frame,) = read_tables([file])
        places = [(frame.pop(f".{name}") - 1).astype(int) for name in ("chain", "iteration")]
        return frame.set_index(pd.MultiIndex.from_arrays(places, names=["chain", "draw"])).to_xarray()

    def _draws_file(self, key: dict[str, Any]) -> Path:
        if "fits" not in self or self.fits["draws_file"].isna().all():
            raise CovarError("No draws were saved. Fit with save_draws='netcdf'.", "no-draws", "save_draws")
        fits = self.fits.dropna(subset=["draws_file"])
        for column, wanted in key.items():
            if column not in fits:
                raise CovarError(f"The table 'fits' has no column '{column}'.", "unknown-column", column)
            if wanted is not None:
                fits = fits[fits[column] == wanted]

        files = fits["draws_file"].unique()
        if len(files) != 1:
            advice = "Pick one row of the table 'fits' by its institution, equation, tau, model, system or scenario."
            raise CovarError(f"{len(files)} fits with draws match. {advice}", "not-one-fit")
        self._refuse_if_replaced()
        return self.folder / str(files[0])

    def _refuse_if_replaced(self) -> None:
        if read_record(self.folder) != self.record:
            raise CovarError(f"{self.folder} has changed since these results were read.", "results-changed")


def read_record(folder: Path) -> dict[str, Any]:
    """Empty where the folder has no run.json, as after `prepare`."""
    path = folder / "run.json"
    try:
        return dict(json.loads(path.read_text(encoding="utf-8-sig"))) if path.is_file() else {}
    except (ValueError, TypeError) as problem:
        raise CovarError(f"{path} is not as covar wrote it: {problem}", "damaged-results") from None
