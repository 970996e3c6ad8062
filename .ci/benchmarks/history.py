"""Long logs: their time and memory, and how well a change is found."""

import re
from collections import defaultdict
from pathlib import Path

import numpy as np
import pyarrow
from numpy.typing import NDArray
from pyarrow import parquet
from scipy.signal import lfilter

from benchmarks.harness import WORK, show
from benchmarks.jobs import submit

ROWS, WINDOW = 5_000_000, 20_000
TANK_ROWS = 2_000
LOOPS, WEEKS, WEEK = 100, 52, 336


def write_loop(file: Path, random: np.random.Generator, gain: NDArray[np.float64]) -> None:
    """Writes steps of a bent valve into a lag of 3 to 10 rows, with 2 to 12 % of noise that is white or coloured."""
    rows, lag = len(gain), random.uniform(3, 10)
    holds = random.integers(int(1.5 * lag), int(6 * lag), rows // 3)
    u = np.repeat(random.uniform(25, 75, len(holds)).round(), holds)[:rows]
    drive = gain * (u + random.uniform(-1, 1) * (u - 50) ** 2 / 100)
    pole, colour = np.exp(-1 / lag), random.choice([0, 0.8])
    y = drive[0] + lfilter([0] * int(random.integers(1, 7)) + [1 - pole], [1, -pole], drive - drive[0])
    noise = lfilter([np.sqrt(1 - colour**2)], [1, -colour], random.standard_normal(rows))
    file.parent.mkdir(exist_ok=True)
    parquet.write_table(
        pyarrow.table({"t": np.arange(rows), "u": u, "y": y + random.uniform(0.02, 0.12) * y.std() * noise}), file
    )


def long() -> None:
    for rows in (ROWS // 10, ROWS):
        write_loop(WORK / f"long-{rows}/log.parquet", np.random.default_rng(1), np.ones(rows))
    for options in ("", f"--window {WINDOW}"):
        tenth, whole = (
            submit(f"--driver-memory 2g identify long-{rows} {options} --output") for rows in (ROWS // 10, ROWS)
        )
        show(
            f"One log of {ROWS:,} rows, 2 GB heap {options}",
            f"{whole[0]:.0f} s  {whole[0] / tenth[0]:.1f} times a tenth, {whole[1] / whole[0]:.1f} cores busy",
        )


def loop() -> None:
    random, seconds = np.random.default_rng(3), []
    for rows in (TANK_ROWS, 10 * TANK_ROWS, 100 * TANK_ROWS):
        u, level = np.repeat(random.uniform(0.3, 1.7, rows // 40), 40), 1.0
        y = [level := level + (inflow - level**0.5) / 8 for inflow in u.tolist()]
        log = WORK / f"tank-{rows}.parquet"
        parquet.write_table(pyarrow.table({"u": u, "y": y + random.normal(0, 0.02, rows)}), log)
        submit(f"--driver-memory 1g identify {log.name} --output")
        (fit,) = parquet.read_table(WORK / "result/fits", columns=["seconds", "structure"]).to_pylist()
        seconds.append(fit["seconds"])
        show(
            f"A tank of {rows:,} rows, 1 GB heap, as {fit['structure']}",
            f"{seconds[-1]:.1f} s  {seconds[-1] / seconds[0]:.1f} times the first",
        )


def change() -> None:
    random, weeks = np.random.default_rng(2), np.arange(WEEKS * WEEK) / WEEK
    falls = [*random.uniform(5, 48, LOOPS), *[np.inf] * LOOPS]
    for loop, fall in enumerate(falls):
        write_loop(WORK / f"loops/{loop}.parquet", random, random.uniform(0.5, 2) * np.where(weeks < fall, 1, 0.8))
    submit(f"identify loops --window {WEEK} --output")
    marks = defaultdict(list)
    for row in parquet.read_table(WORK / "result/fits", columns=["experiment", "window_start", "change"]).to_pylist():
        if row["change"] is not None:
            marks[int(re.sub(r"\D", "", row["experiment"]))].append(row["window_start"] / WEEK)
    found = sum(any(-1 < week - falls[loop] <= 2 for week in marks[loop]) for loop in range(LOOPS))
    show(f"Of {LOOPS} gains that fall by a fifth, found within two windows", str(found))
    show("  reported more than once", str(sum(len(marks[loop]) > 1 for loop in range(LOOPS))))
    show(f"Of {LOOPS} unchanged loops, with any change", str(sum(bool(marks[LOOPS + loop]) for loop in range(LOOPS))))
