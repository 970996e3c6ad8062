"""The manual of sweeps, and estimators in Python."""

import shutil
from pathlib import Path

import hammerspark
import numpy as np
import pandas as pd
import pytest
from conftest import ROOT, Job, examples, shell, table, tank
from pyspark.sql import SparkSession

SCORES = ["fit_simulation", "fit_g", "fit_f_centred", "rmse_g", "bias_f"]


def test_an_estimator_scores_the_same_on_the_executors_and_handed_back(
    spark: SparkSession, job: Job, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.chdir(ROOT)
    scope = {"spark": spark}
    exec(examples("docs/sweeps.md", "python")[0], scope)
    direct = scope["fits"].toPandas().set_index(["estimator", "experiment"]).sort_index()
    assert direct.loc["mine"].query("samples == 1600 and input == 'uniform'").fit_simulation.min() > 90
    assert len(direct) == 3 * 60

    study = ROOT / "docs/studies/length.conf"
    job("simulate", study, "--runs 10 --output", tmp_path / "made")
    records = table(tmp_path / "made", "samples").groupby("experiment")
    estimates = [scope["two_stage"](own.u.to_numpy(), own.y.to_numpy()) | {"experiment": name} for name, own in records]
    pd.DataFrame(estimates).to_parquet(tmp_path / "mine.parquet")
    job("sweep", study, "--runs 10 --estimates", tmp_path / "mine.parquet", "--output", tmp_path / "result")
    handed = table(tmp_path / "result", "fits").set_index(["estimator", "experiment"]).sort_index()
    pd.testing.assert_frame_equal(handed[SCORES], direct[SCORES], rtol=1e-7)


def test_an_exception_is_a_failed_row_of_a_whole_result(spark: SparkSession, tmp_path: Path) -> None:
    def fickle(u: np.ndarray, y: np.ndarray) -> dict:
        if len(y) > 150:
            raise ValueError("too long")
        return {"b": [1], "a": [1, -0.5], "c": [0, 1]}

    study = {"samples": [100, 200], "snr": 10, "estimators": "kop"}
    fits = hammerspark.sweep(spark, study, {"fickle": fickle}, output=tmp_path, runs=2).toPandas()
    assert fits.query("estimator == 'fickle'").sort_values("samples").status.tolist() == ["ok"] * 2 + ["failed"] * 2
    assert fits.message.dropna().str.contains("ValueError: too long").all()
    assert "fickle" in set(table(tmp_path, "accuracy").estimator)
    with pytest.raises(Exception, match="unknown key"):
        hammerspark.sweep(spark, smaples=3)


def test_the_commands_of_the_manual_plan_a_test_and_give_tables_that_compile(job: Job, tmp_path: Path) -> None:
    shutil.copytree(ROOT / "docs", tmp_path / "docs")
    for number, command in enumerate("".join(examples("docs/sweeps.md", "sh")).splitlines()):
        words = command.split()[1:] + ["--output", f"results/{number}"] * (
            "--output" not in command and "conf" in command
        )
        placed = [tmp_path / word if word.startswith(("docs/", "results/")) else word for word in words]
        if "plan.conf" in command:
            placed += ["--set", f"system.model={tmp_path}/results/demo"]
        job(*placed, *["--runs 20"] * ("length.conf" in command))
    job("sweep", tmp_path / "docs/studies/lags.conf", "--runs 5 --output", tmp_path / "lags")

    gains = table(tmp_path / "results/plan", "accuracy").query("quantity == 'gain'").set_index("scenario")
    assert (1.96 * gains.rmse / gains.truth.abs())["samples=200,input=steps:10"] < 0.02
    planned = pd.read_csv(next((tmp_path / "results/test/samples").glob("*.csv")))
    assert len(planned) == 201
    assert planned.u.nunique() == 21

    tank(1).to_csv(tmp_path / "[50%] a_b & \\x{ é流.csv", index=False)
    job("identify", next(tmp_path.glob("*.csv")), "--u valve,feed --y level --output", tmp_path / "results/models")
    job("export", tmp_path / "results/models", "--format latex")
    for result in ("length", "models"):
        shell("pdflatex", "-halt-on-error", "tables.tex", folder=tmp_path / "results" / result / "export")
