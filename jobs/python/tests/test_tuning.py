"""Controller settings against python-control, and the exported controller against the report."""

import json
import re
from pathlib import Path

import control
import hammerspark
import numpy as np
import pandas as pd
import pytest
from conftest import Job, lag, shell, table
from pyspark.sql import SparkSession
from scipy.signal import lfilter

STEP = 2.0
MAIN = """
#include <stdio.h>
#include <stdlib.h>
#include "log_y.h"
#include "log_y_controller.h"

/* The exported model has a delay, so a copy of its state gives y before the row's input is known. */
int main(int count, char **words)
{
    double start = atof(words[1]), size = atof(words[2]), load = atof(words[3]), first = 0;
    log_y_state plant, ahead;
    log_y_controller_state controller;
    log_y_start_steady(&plant, &start);
    for (int rows = atoi(words[count - 1]), t = 0; t < 2 * rows; t++) {
        ahead = plant;
        double y = log_y_step(&ahead, &start);
        if (t == 0) log_y_controller_start(&controller, start, first = y, y);
        double u = log_y_controller_step(&controller, first + (t < rows / 10 ? 0 : size), y);
        printf("%.17g %.17g\\n", y, u);
        u += t < rows ? 0 : load;
        log_y_step(&plant, &u);
    }
    return 0;
}
"""


def valve_steps() -> np.ndarray:
    return np.repeat(np.random.default_rng(1).uniform(-1, 1, 60), 30)


def identified(job: Job, folder: Path, y: np.ndarray, options: str, noise: float) -> Path:
    noisy = y + np.random.default_rng(2).normal(0, noise * y.std(), len(y))
    pd.DataFrame({"t": STEP * np.arange(len(y)), "u": valve_steps(), "y": noisy}).to_csv(
        folder / "log.csv", index=False
    )
    job("identify", folder / "log.csv", options, "--output", folder / "models")
    return folder / "models"


@pytest.mark.parametrize("kind", ["pi", "pid"])
@pytest.mark.parametrize(("b", "a"), [([-0.2], [1, -0.9]), ([0.02, 0.01], [1, -1.7, 0.73]), ([0.01], [1, -1.8, 0.8])])
def test_the_margins_are_python_controls(job: Job, tmp_path: Path, kind: str, b: list[float], a: list[float]) -> None:
    b = [0, 0, 0, *b]
    models = identified(job, tmp_path, lfilter(b, a, valve_steps()), "--basis legendre:2", 1e-5)
    job("tune", models, "--controller", kind, "--output", tmp_path / "tuned")
    row = table(tmp_path / "tuned", "tunings").iloc[0]
    frequencies = np.geomspace(1e-4, np.pi, 4000)[:-1]
    q = np.exp(-1j * frequencies)
    law = row.kp * (1 + STEP / row.ti / (1 - q) + row.td * (1 - q) / (row.filter_time * (1 - q) + STEP))
    loop = control.frd(law * np.polyval(b[::-1], q) / np.polyval(a[::-1], q), frequencies, smooth=True)
    gain, phase, distance, *_ = control.stability_margins(loop)
    assert [row.gain_margin, row.phase_margin, row.peak] == pytest.approx([gain, phase, 1 / distance], rel=0.01)


@pytest.mark.parametrize("options", ["--controller pi", "--controller pid --linearise"])
def test_the_c_controller_around_the_c_model_gives_the_reports_curves(job: Job, tmp_path: Path, options: str) -> None:
    models = identified(job, tmp_path, lag(np.exp(valve_steps()), 0.9, 3), "", 0.01)
    job("tune", models, options, "--output", tmp_path / "tuned")
    job("export", tmp_path / "tuned", "--format c --output", tmp_path)
    (tmp_path / "main.c").write_text(MAIN)
    shell("gcc", "-std=c99", "-Wall", "-Wextra", "-Werror", "-pedantic", *tmp_path.glob("*.c"), "-o", tmp_path / "loop")
    data = re.search(r'type="application/json"[^>]*>(.*?)</script>', (tmp_path / "tuned/report.html").read_text(), re.S)
    (drawn,) = json.loads(data.group(1))["loops"]
    for end in drawn["ends"]:
        size = end["setpoint"][-1] - end["setpoint"][0]
        printed = shell(tmp_path / "loop", end["u"][0], size, end["load"], drawn["rows"])
        y, u = np.loadtxt(printed.splitlines())[:: drawn["every"]].T
        assert y == pytest.approx(end["y"], abs=2e-3 * abs(size))
        assert u == pytest.approx(end["u"], abs=2e-3 * abs(end["load"]))


def test_the_function_gives_the_jobs_rows(job: Job, spark: SparkSession, tmp_path: Path) -> None:
    models = identified(job, tmp_path, lag(np.exp(valve_steps()), 0.9, 3), "", 0.01)
    job("tune", models, "--controller pid --output", tmp_path / "tuned")
    (row,) = hammerspark.tune(models, controller="pid").collect()
    assert [row.kp, row.ti, row.td] == table(tmp_path / "tuned", "tunings").loc[0, ["kp", "ti", "td"]].tolist()
    with pytest.raises(ValueError, match="robustness"):
        hammerspark.tune(models, robustness=7)
