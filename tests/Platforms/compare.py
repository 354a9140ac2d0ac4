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
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ARTIFACTS = Path(__file__).resolve().parents[2] / "artifacts"
EMULATORS = {"win-x64": ["wine"], "linux-arm64": ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"]}
NAMES = ["Société", "三菱UFJ", "Сбербанк", "NA", "A, Inc"]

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


def largest_difference(ours: Path, theirs: Path) -> float:
    """Between the numbers of two CSV tables, relative to 1 or the number. Infinite if anything else differs."""
    if ours.suffix != ".csv" or not theirs.exists():
        return math.inf
    first, second = (
        [cell for row in csv.reader(path.read_text(encoding="utf-8").splitlines()) for cell in row]
        for path in (ours, theirs)
    )
    try:
        pairs = [(float(one), float(other)) for one, other in zip(first, second, strict=True) if one != other]
    except ValueError:
        return math.inf
    return max((abs(one - other) / max(1, abs(one)) for one, other in pairs), default=math.inf)


def compare(case: str, native: Path, foreign: Path) -> bool:
    """run.json and the report are left out, since they hold times and the machine's name."""
    tables = sorted(path.relative_to(native) for path in native.rglob("*") if path.suffix in (".csv", ".parquet"))
    differing = [
        table
        for table in tables
        if not (foreign / table).exists() or (native / table).read_bytes() != (foreign / table).read_bytes()
    ]
    print(f"{case}: {len(tables) - len(differing)} of {len(tables)} files have the same bytes", flush=True)
    for table in differing:
        print(f"  {table} differs by {largest_difference(native / table, foreign / table):.1e}")
    has_report = (foreign / "report.html").exists() == (native / "report.html").exists()
    return bool(tables) and not differing and has_report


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
