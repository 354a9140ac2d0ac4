"""Errors, warnings, progress and Ctrl-C."""

import _thread
import pickle
import signal
import threading
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest

import covar_gpu


def test_an_error_has_the_tools_code_and_the_argument_at_fault(market: pd.DataFrame) -> None:
    with pytest.raises(covar_gpu.CovarError) as caught:
        covar_gpu.fit(returns=market, system="INDEX", prior_variance="wide")
    problem = pickle.loads(pickle.dumps(caught.value))
    assert (problem.code, problem.option) == ("bad-option-value", "prior_variance")


def test_a_mistyped_argument_gets_a_hint(market: pd.DataFrame) -> None:
    with pytest.raises(covar_gpu.CovarError, match="unknown-option.*--system"):
        covar_gpu.fit(returns=market, sistem="INDEX")


def test_a_bad_cell_is_placed_by_its_argument_and_column(market: pd.DataFrame) -> None:
    given = market.astype({"B": object})
    given.iloc[7, 2] = "twelve"
    with pytest.raises(covar_gpu.CovarError, match="twelve") as caught:
        covar_gpu.prepare(returns=given)
    assert caught.value.message.startswith("returns")


@pytest.mark.parametrize(
    "argument, value",
    [
        ("institutions", []),
        ("lag", [1, 2]),
        ("overwrite", "no"),
        ("state", np.ones(3)),
        ("firm", {"a/b": pd.DataFrame()}),
    ],
)
def test_a_value_that_would_be_misread_is_refused(market: pd.DataFrame, argument: str, value: Any) -> None:
    with pytest.raises(covar_gpu.CovarError) as caught:
        covar_gpu.fit(returns=market, system="INDEX", **{argument: value})
    assert caught.value.option == argument


def test_a_missing_tool_is_explained(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("COVAR_TOOL", str(tmp_path / "covar"))
    with pytest.raises(covar_gpu.CovarError, match="tool-not-found"):
        covar_gpu.options()


def test_skipped_fits_warn_at_the_callers_line_beside_the_other_results_and_a_full_bar(
    market: pd.DataFrame, quick: dict[str, Any], capsys: pytest.CaptureFixture[str]
) -> None:
    market.iloc[3:, 2] = np.nan
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("ignore")
        warnings.filterwarnings("always", "fits-skipped", covar_gpu.CovarWarning)
        results = covar_gpu.fit(returns=market, system="INDEX", progress=True, **quick)

    assert [(getattr(warning.message, "code"), warning.filename) for warning in caught] == [("fits-skipped", __file__)]
    assert list(results.ranking["institution"]) == ["A"]
    assert capsys.readouterr().err.endswith("#] 6 of 6 fits\n")


def test_ctrl_c_stops_the_tool_and_leaves_its_folder_unlocked(
    market: pd.DataFrame, quick: dict[str, Any], tmp_path: Path
) -> None:
    ended = threading.Event()

    def press_once_begun() -> None:
        # As in a notebook, only Python hears it.
        while not ended.wait(0.05):
            if (tmp_path / "run.json").exists():
                _thread.interrupt_main()
                return

    # A shell starts a background job with Ctrl-C ignored, and Python then keeps it so.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=press_once_begun).start()
    try:
        with pytest.raises(KeyboardInterrupt):
            covar_gpu.fit(returns=market, system="INDEX", warmup=1e7, threads=1, out=tmp_path)
    finally:
        ended.set()
        signal.signal(signal.SIGINT, inherited)

    with pytest.raises(covar_gpu.CovarError, match="run-unfinished"):
        covar_gpu.read_results(tmp_path)
    assert len(covar_gpu.fit(returns=market, system="INDEX", out=tmp_path, overwrite=True, **quick).ranking) == 2
