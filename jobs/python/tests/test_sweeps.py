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
    with pytest.raises(ValueError, match="unknown key") as wrong:
        hammerspark.sweep(spark, smaples=3)
    assert "\n" not in str(wrong.value)


def test_a_tank_in_python_is_swept_with_an_estimator_that_has_bands(spark: SparkSession, tmp_path: Path) -> None:
    scope = {"spark": spark, "hammerspark": hammerspark, "np": np}
    exec(examples("docs/sweeps.md", "python")[1], scope)
    fits = scope["fits"].toPandas().set_index("estimator")
    assert fits.loc["auto"].fit_simulation.median() > 95
    assert 50 < fits.loc["linear taps"].fit_simulation.median() < 95
    assert fits.loc["linear taps"].coverage_simulation.between(0.5, 1).all()

    drained = scope["tank"]

    def fickle(u: np.ndarray) -> np.ndarray:
        return drained(u) if u[0] > 0.4 else u[:5]

    keys = {"runs": 8, "samples": 200, "snr": 100, "input": "steps:10", "range": "0.2 1", "structure": "hammerstein"}
    whole = hammerspark.sweep(spark, keys, plant=fickle, output=tmp_path).toPandas()
    assert whole.query("status == 'failed'").message.str.contains("the plant gave 5 outputs").all()
    assert 0 < (whole.status == "failed").sum() < len(whole)
    assert set(table(tmp_path, "summary").estimator) == {"auto"}


def test_bias_and_spread_of_the_curves_follow_from_the_stored_estimates(job: Job, tmp_path: Path) -> None:
    (tmp_path / "u.csv").write_text("u\n" + "\n".join(map(str, np.random.default_rng(1).uniform(-2, 2, 401))))
    plant = "--set", f"input=file:{tmp_path}/u.csv", "--set samples=400 --runs 100 --estimators kop(lags=3),kop"
    job("sweep", ROOT / "docs/studies/length.conf", *plant, "--output", tmp_path / "result")
    accuracy = table(tmp_path / "result", "accuracy").set_index(["estimator", "quantity"])
    points = np.quantile(pd.read_csv(tmp_path / "u.csv").u, (np.arange(80) + 0.5) / 80, method="inverted_cdf")
    true_g, true_f = 0.25 * 0.75 ** np.arange(300), np.polyval([0.6, 1, 0.2], points)
    true_f = (true_f - true_f.mean()) * np.linalg.norm(true_g)
    for name, fits in table(tmp_path / "result", "fits").groupby("estimator"):
        g = np.array([np.pad(taps, (0, 300 - len(taps))) for taps in fits.g])
        scale = np.linalg.norm(g, axis=1, keepdims=True) * np.sign(g @ true_g)[:, None]
        mapped = (
            np.outer(2 / (fits.basis_high - fits.basis_low), points)
            - ((fits.basis_high + fits.basis_low) / (fits.basis_high - fits.basis_low)).to_numpy()[:, None]
        )
        f = scale * np.array([np.polynomial.legendre.legval(x, c) for x, c in zip(mapped, fits.c, strict=True)])
        errors = {
            "g": g / scale - true_g / np.linalg.norm(true_g),
            "f": (f - f.mean(axis=1, keepdims=True) - true_f) / np.linalg.norm(true_f),
        }
        for quantity, error in errors.items():
            mean, size, runs = error.mean(axis=0), np.linalg.norm(error, axis=1), len(error)
            bias, apart = np.linalg.norm(mean), ((error - mean) ** 2).sum(axis=1)
            sd, rmse = np.sqrt(apart.sum() / (runs - 1)), np.sqrt(np.mean(size**2))
            expected = {
                "bias": bias,
                "bias_se": np.std(error @ mean / bias, ddof=1) / np.sqrt(runs),
                "sd": sd,
                "sd_se": np.std(apart, ddof=1) / np.sqrt(runs) / (2 * sd),
                "rmse": rmse,
                "rmse_se": np.std(size**2, ddof=1) / np.sqrt(runs) / (2 * rmse),
                "error_p50": np.median(size),
                "error_p75": np.quantile(size, 0.75),
                "error_p95": np.quantile(size, 0.95),
                "within": np.quantile(size, 0.95),
                "within_low": np.sort(size)[89],
                "within_high": np.sort(size)[99],
                "gross": np.sum(size > 6 * np.quantile(size, 0.75)),
            }
            assert accuracy.loc[name, quantity][list(expected)].to_dict() == pytest.approx(expected, rel=1e-4)
    assert accuracy.sd["kop(lags=3)", "g"] < 0.3 * accuracy.rmse["kop(lags=3)", "g"]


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
    assert gains.within["samples=200,input=steps:10"] < 0.02
    planned = pd.read_csv(next((tmp_path / "results/test/samples").glob("*.csv")))
    assert len(planned) == 201
    assert planned.u.nunique() == 21

    tank(1).to_csv(tmp_path / "[50%] a_b & \\x{ é流.csv", index=False)
    job("identify", next(tmp_path.glob("*.csv")), "--u valve,feed --y level --output", tmp_path / "results/models")
    job("export", tmp_path / "results/models", "--format latex")
    for result in ("length", "models"):
        shell("pdflatex", "-halt-on-error", "tables.tex", folder=tmp_path / "results" / result / "export")
