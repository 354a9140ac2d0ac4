"""Runs another platform's build on a Linux x64 machine, and compares its results with the native build's.

    python packaging/archives.py linux-x64 win-x64 linux-arm64
    python tests/Platforms/compare.py win-x64        # needs Debian's wine and wine64
    python tests/Platforms/compare.py linux-arm64    # needs qemu-user, libc6-arm64-cross and libstdc++6-arm64-cross

The archives themselves are unpacked and run. This is not part of CI.
"""

import argparse
import csv
import datetime
import math
import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ARTIFACTS = Path(__file__).resolve().parents[2] / "artifacts"
EMULATORS = {"win-x64": ["wine"], "linux-arm64": ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"]}
NAMES = ["Société", "三菱UFJ", "Сбербанк", "NA", "A, Inc"]
NUMBER = re.compile(r"-?\d+\.?\d*(?:E[-+]?\d+)?")

# Each platform's own logarithm and exponential may differ in the last bit. R-hat ranks the draws by their distance from
# the median, where the middle two tie but for that bit, so it moves more. Messages quote it.
TOLERANCE = 1e-8
RHAT_TOLERANCE = 5e-3

# No shell is involved, so the tool itself expands the wildcard.
DATA = ["--prices", "données/*.csv", "--frequency", "weekly", "--backend", "cpu", "--chains", "4"]
SHORT = ["--warmup", "100", "--draws", "100"]
CASES = {
    "fit": ["fit", "--system", "INDEX", "--model", "static,dynamic,volatility", "--save-draws", "csv", *SHORT],
    "names": ["fit", "--system", "Société", "--institutions", "三菱UFJ,A, Inc", "--format", "parquet", *SHORT],
    "backtest": ["backtest", "--system", "INDEX", "--refit", "100", *SHORT],
    "monitor": ["monitor", "--start", "2018-09-01", "--refit", "8", *SHORT],
}
# Enough fits on one thread for the first institutions to be stored well before the last.
LONG = ["fit", "--system", "all", "--tau", "0.05:0.5:0.05", "--threads", "1", "--dates", "last", "--no-report"]


def write_prices(folder: Path) -> None:
    generator = random.Random(1)
    days = [datetime.date(2015, 1, 1) + datetime.timedelta(day) for day in range(1402)]
    market = {day: generator.gauss(0, 0.01) for day in days if day.weekday() < 5}
    folder.mkdir()
    for name in ["INDEX", *NAMES]:
        price = 50.0
        rows = ["Date,Close"]
        for day, move in market.items():
            price *= math.exp(move + generator.gauss(0, 0.01))
            rows.append(f"{day},{price:.4f}")
        (folder / f"{name}.csv").write_text("\n".join(rows), encoding="utf-8")


def unpack(platform: str, work: Path) -> str:
    archives = [path for path in ARTIFACTS.glob(f"covar-*-{platform}.*") if path.is_file()]
    if len(archives) != 1:
        sys.exit(f"{ARTIFACTS} must hold one archive for {platform}. Run packaging/archives.py {platform}.")
    shutil.unpack_archive(archives[0], work / platform)
    return str(next((work / platform).glob("*/covar.exe" if platform.startswith("win") else "*/covar")))


def run(command: list[str], out: str) -> str:
    """Returns the events."""
    words = [*command, *DATA, "--out", out, "--progress", "json"]
    ended = subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", errors="replace")
    if ended.returncode != 0:
        sys.exit(f"{' '.join(words)} ended with {ended.returncode}:\n{ended.stderr}")
    return ended.stderr


def kill_and_resume(command: list[str], out: str) -> None:
    quiet = subprocess.DEVNULL
    with subprocess.Popen([*command, *DATA, "--out", out], stdin=quiet, stdout=quiet, stderr=quiet) as process:
        while process.poll() is None and not any(Path(out).glob("parts/*.zip")):
            time.sleep(0.01)
        process.kill()
    if '"code":"resuming"' not in run(command, out):
        sys.exit("The run had ended before it was killed, or did not resume.")


def differences(ours: Path, theirs: Path) -> dict[str, float]:
    """The largest in each column of two CSV tables, relative to 1 or the number. Infinite if it is in words."""
    if ours.suffix != ".csv" or not theirs.exists():
        return {"file": math.inf}
    first, second = (list(csv.DictReader(path.read_text(encoding="utf-8").splitlines())) for path in (ours, theirs))
    if len(first) != len(second):
        return {"rows": math.inf}
    largest: dict[str, float] = {}
    for one, other in zip(first, second):
        for column in one:
            if one[column] != other[column]:
                largest[column] = max(largest.get(column, 0), difference(one[column], other[column]))
    return largest


def difference(one: str, other: str) -> float:
    """Between the numbers in two cells, which may be messages."""
    if NUMBER.sub("#", one) != NUMBER.sub("#", other):
        return math.inf
    pairs = zip(map(float, NUMBER.findall(one)), map(float, NUMBER.findall(other)))
    return max(abs(ours - theirs) / max(1, abs(ours)) for ours, theirs in pairs)


def compare(case: str, native: Path, foreign: Path) -> bool:
    """run.json and the report are left out, since they hold times and the machine's name."""
    tables = sorted(path.relative_to(native) for path in native.rglob("*") if path.suffix in (".csv", ".parquet"))
    differing = [
        table
        for table in tables
        if not (foreign / table).exists() or (native / table).read_bytes() != (foreign / table).read_bytes()
    ]
    print(f"{case}: {len(tables) - len(differing)} of {len(tables)} files have the same bytes", flush=True)
    agrees = bool(tables) and (foreign / "report.html").exists() == (native / "report.html").exists()
    for table in differing:
        for column, size in (differences(native / table, foreign / table) or {"layout": math.inf}).items():
            print(f"  {table}: {column} differs by {size:.1e}")
            agrees &= size <= (RHAT_TOLERANCE if column in ("rhat", "message") else TOLERANCE)
    return agrees


def compare_all(platform: str, work: Path) -> bool:
    native = [unpack("linux-x64", work)]
    foreign = [*EMULATORS[platform], unpack(platform, work)]
    write_prices(work / "données")
    verdicts = []
    for case, words in {**CASES, "kill and resume": LONG}.items():
        run([*native, *words], f"native/{case}")
        attempt = kill_and_resume if words is LONG else run
        attempt([*foreign, *words], f"résultats/{case}")
        verdicts.append(compare(case, work / "native" / case, work / "résultats" / case))
    return all(verdicts)


def main() -> int:
    parser = argparse.ArgumentParser(description="Compare another platform's build with the native one.")
    parser.add_argument("platform", choices=EMULATORS)
    platform = parser.parse_args().platform
    with tempfile.TemporaryDirectory(prefix="covar-") as work:
        os.chdir(work)
        os.environ.update(LC_ALL="C.UTF-8", WINEPREFIX=f"{work}/wine", WINEDEBUG="-all")
        try:
            return 0 if compare_all(platform, Path(work)) else 1
        finally:
            if platform.startswith("win"):
                subprocess.run(["wineserver", "--wait"])


if __name__ == "__main__":
    sys.exit(main())
