"""Each function does what the command of its name does."""

import html
import pickle
import re
import subprocess
from pathlib import Path
from typing import Any

import pandas as pd
import pytest

import covar_gpu

CHECKOUT = Path(__file__).resolve().parents[3]
SHARED = CHECKOUT.parent / "shared"


def covar(*words: Any) -> str:
    return subprocess.run(["covar", *map(str, words)], check=True, capture_output=True, encoding="utf-8").stdout


@pytest.mark.skipif(not SHARED.is_dir(), reason="Needs the folder ../shared.")
def test_on_real_data_the_tables_are_the_tools_own(tmp_path: Path) -> None:
    file = SHARED / "data" / "us19" / "returns_weekly.csv"
    options = ["--system", "SP500", "--institutions", "GS,JPM", "--tau", "0.025,0.05", "--no-report"]
    covar("fit", "--returns", file, *options, "--out", tmp_path)

    frame = pd.read_csv(file, float_precision="round_trip")
    results = covar_gpu.fit(returns=frame, system="SP500", institutions=["GS", "JPM"], tau=[0.025, 0.05])

    assert set(results.tables) == {path.stem for path in tmp_path.glob("*.csv")}
    for table in ["ranking", "parameters", "measures"]:
        expected = pd.read_csv(tmp_path / f"{table}.csv")
        numbers = expected.dropna(axis=1, how="all").select_dtypes("number").columns
        assert list(results[table].columns) == list(expected.columns)
        assert list(results[table]["institution"]) == list(expected["institution"])
        pd.testing.assert_frame_equal(results[table][numbers], expected[numbers], rtol=1e-7, atol=0, check_dtype=False)


@pytest.mark.parametrize("command", ["fit", "backtest", "monitor", "run", "prepare"])
def test_the_arguments_are_those_of_the_tools_help(command: str) -> None:
    listed = set(re.findall(r"^  --([a-z-]+)", covar(command, "--help"), re.MULTILINE))
    arguments = {argument.rstrip("_").replace("_", "-") for argument in covar_gpu.options(command)["argument"]}
    assert arguments == listed - {"progress"}


@pytest.mark.parametrize("backend", ["cpu", "reference"])
def test_every_model_runs_in_the_wheel(market: pd.DataFrame, quick: dict[str, Any], backend: str) -> None:
    models = ["static", "dynamic", "volatility"]
    options: dict[str, Any] = {**quick, "model": models, "pool": "levels", "measures": "all", "backend": backend}
    results = covar_gpu.fit(returns=market.iloc[:100], system="INDEX", institutions="A", tau=0.25, **options)
    assert list(results.ranking["model"]) == models


def test_the_r_package_has_the_tools_version() -> None:
    version = covar("--version").strip().split("+")[0]
    assert f"Version: {version}\n" in (CHECKOUT / "clients" / "r" / "DESCRIPTION").read_text(encoding="utf-8")


def test_a_backtests_realised_values_are_the_returns_that_it_was_given(
    market: pd.DataFrame, quick: dict[str, Any]
) -> None:
    results = covar_gpu.backtest(returns=market, system="INDEX", start=market.index[180], refit=20, **quick)
    own = results.forecasts.query("institution == 'A' and model == 'static' and equation == 'var'")
    assert list(own["realised"]) == list(market["A"].iloc[180:])


def test_a_monitor_given_longer_data_adds_dates_and_keeps_the_earlier_rows(
    market: pd.DataFrame, quick: dict[str, Any], tmp_path: Path
) -> None:
    earlier = covar_gpu.monitor(returns=market.iloc[:197], start=market.index[194], out=tmp_path, **quick)
    later = covar_gpu.monitor(returns=market, start=market.index[194], out=tmp_path, **quick)
    assert later.history["date"].max() - earlier.history["date"].max() == pd.Timedelta(weeks=3)
    kept = later.history[later.history["date"].isin(earlier.history["date"])]
    assert list(kept["mean"]) == list(earlier.history["mean"])


def test_a_studys_own_folder_and_format_are_kept(market: pd.DataFrame, quick: dict[str, Any], tmp_path: Path) -> None:
    study = tmp_path / "study.toml"
    study.write_text("system = 'INDEX'\nout = 'kept'\nformat = 'csv'\nlag = [0, 1]\n")
    results = covar_gpu.run(study, returns=market, **quick)
    assert (tmp_path / "kept" / "ranking.csv").exists()
    assert results.ranking["scenario"].nunique() == 2
    pd.testing.assert_frame_equal(covar_gpu.read_results(tmp_path / "kept").ranking, results.ranking)


def test_a_folder_resumes_in_the_format_in_which_it_began(
    market: pd.DataFrame, quick: dict[str, Any], tmp_path: Path
) -> None:
    covar_gpu.fit(returns=market, system="INDEX", out=tmp_path, format="csv", **quick)
    again = covar_gpu.fit(returns=market, system="INDEX", out=tmp_path, **quick)
    assert "already-finished" in [message.code for message in again.messages]


def test_a_dry_run_has_no_tables(market: pd.DataFrame) -> None:
    results = covar_gpu.fit(returns=market, system="INDEX", dry_run=True)
    assert re.search("Fits: +6", repr(results))
    with pytest.raises(AttributeError, match="no table 'ranking'"):
        results.ranking


def test_a_large_table_waits_and_is_not_read_from_a_folder_that_has_since_changed(
    market: pd.DataFrame, quick: dict[str, Any], tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setattr("covar_gpu._results.LARGEST_READ_AT_ONCE", 0)
    results = covar_gpu.fit(returns=market, system="INDEX", out=tmp_path, **quick)
    assert len(results.ranking) == 2
    covar_gpu.fit(returns=market, system="INDEX", out=tmp_path, tau=0.1, overwrite=True, **quick)
    with pytest.raises(covar_gpu.CovarError, match="results-changed"):
        results.measures


def test_results_pickle_and_show_a_notebook_their_report(market: pd.DataFrame) -> None:
    results = pickle.loads(pickle.dumps(covar_gpu.fit(returns=market, system="INDEX", ess=100)))
    frame = re.fullmatch(r'<iframe [^<>]* srcdoc="([^"<>]*)"></iframe>', results._repr_html_())
    assert frame is not None
    before, after = html.unescape(frame[1]).split('<base href="about:srcdoc">')
    assert before + after == results.report.read_text(encoding="utf-8")


@pytest.mark.parametrize("language, program", [("python", ["python", "-c"]), ("r", ["Rscript", "-e"])])
def test_the_manuals_example_runs_on_the_demos_files(language: str, program: list[str], tmp_path: Path) -> None:
    page = (CHECKOUT / "docs" / "clients.md").read_text(encoding="utf-8")
    example = page.split(f"```{language}\n")[1].split("```")[0].replace("\n\n", "\n")
    covar("demo", "--out", tmp_path / "covar-demo", "--model", "static", "--ess", "100", "--no-report")
    printed = subprocess.run([*program, example], cwd=tmp_path, check=True, stdout=subprocess.PIPE, text=True).stdout
    assert "INSURER_B" in printed
    assert "chain" in printed
