"""Sweeps with plants and estimators in Python. The records are drawn, and every model is scored, in Java."""

from __future__ import annotations

import json
import os
import re
import subprocess
import sys
import tempfile
import uuid
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hammerspark._frames import check, register

if TYPE_CHECKING:
    from pyspark.sql import DataFrame, SparkSession

Estimator = Callable[..., Mapping[str, Any]]
Plant = Callable[[Any], Any]
Study = str | os.PathLike[str] | Mapping[str, Any] | None


def sweep(
    spark: SparkSession,
    study: Study = None,
    estimators: Mapping[str, Estimator] | None = None,
    output: str | os.PathLike[str] | None = None,
    plant: Plant | None = None,
    **keys: object,
) -> DataFrame:
    """Runs a study with your own estimators beside its built-in ones, and returns the rows of the table `fits`.

    Args:
        spark: A classic or a Connect session.
        study: A study's file, or its keys. By default the paper's.
        estimators: Functions of the arrays `u` and `y`, by name. Each returns a dictionary such as
            `{"g": taps, "c": coefficients}`. An exception becomes a failed row.
        output: A local folder for the whole result, with its summaries and report. Your estimates are then handed to
            the command `hammerspark sweep` on this machine. Without it the result is lazy, so cache or write it.
        plant: A function that returns the output, without noise, for an array `u`. It is the plant of every run.
        keys: Further keys of the study, such as `runs=50` or `snr=[10, 100]`. An underscore stands for a dot.
    """
    from pyspark.sql import functions
    from pyspark.sql.types import ArrayType, StructType

    file = None if study is None or isinstance(study, Mapping) else Path(study).resolve()
    given = {**(study if isinstance(study, Mapping) else {}), **keys}
    own = dict(sorted((estimators or {}).items()))
    for name, function in [*own.items(), *([] if plant is None else [("the plant", plant)])]:
        if not callable(function):
            raise TypeError(f"{name} must be a function, not {type(function).__name__}")
    if plant is not None:
        given["system.function"] = re.sub(r"\W", "", getattr(plant, "__name__", "")) or "function"
    assignments = [f"{key.replace('_', '.')}={_text(value)}" for key, value in given.items()]
    text = "" if file is None else file.read_text(encoding="utf-8-sig") + "\n"
    words = functions.array(*map(functions.lit, [str(uuid.uuid4()), str(file or "paper.conf"), text, *assignments]))

    register(spark)
    check(spark, "sweep", words)
    kinds = ", ".join(f"hammerspark_return_type('{name}')" for name in ("draw", "sweep", "estimates"))
    of_draw, of_sweep, of_estimates = map(json.loads, spark.sql(f"select {kinds}").collect()[0])
    spark.udf.registerJavaFunction("hammerspark_draw", "hammerspark.jobs.sql.Draw", StructType.fromJson(of_draw))
    spark.udf.registerJavaFunction("hammerspark_sweep", "hammerspark.jobs.sql.Sweep", ArrayType.fromJson(of_sweep))
    index = functions.col("id")
    drawn = functions.call_udf("hammerspark_draw", words, index, functions.lit(None))
    first = spark.range(1).select(drawn).collect()[0][0]
    for name in own:
        if name in [*first.estimators, "(plant)"] or "," in name:
            raise ValueError(f"{name!r} holds a comma, or is the name of another estimator of the study")

    rows = ArrayType.fromJson(of_estimates)
    estimate = functions.udf(_runner(own), rows)
    runs = spark.range(first.experiments)
    if plant is None:
        runs = runs.select(index, estimate(drawn).alias("estimates"))
    else:
        # Spark runs a function again for each use of its result, unless it may give another each time.
        runs = runs.select(index, functions.udf(_simulator(plant), rows).asNondeterministic()(drawn).alias("answers"))
        noisy = functions.call_udf("hammerspark_draw", words, index, runs.answers)
        runs = runs.select(index, functions.concat(runs.answers, estimate(noisy)).alias("estimates"))
    if output is None:
        return runs.select(functions.inline(functions.call_udf("hammerspark_sweep", words, index, runs.estimates)))
    with tempfile.TemporaryDirectory() as scratch:
        call = ["sweep", *([] if file is None else [str(file)]), *(f"--set={one}" for one in assignments)]
        if own or plant is not None:
            _save(runs.select(functions.inline(runs.estimates)), Path(scratch) / "estimates.parquet")
            call.append(f"--estimates=file:{scratch}/estimates.parquet")
        _command([*call, f"--output=file:{Path(output).resolve()}"])
    return spark.read.parquet(f"file:{Path(output).resolve()}/fits")


def _text(value: object) -> str:
    return ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)


def _save(estimates: DataFrame, file: Path) -> None:
    import pyarrow
    from pyarrow import parquet

    kinds = {"string": pyarrow.string(), "double": pyarrow.float64()}
    schema = pyarrow.schema((name, kinds.get(kind, pyarrow.list_(kinds["double"]))) for name, kind in estimates.dtypes)
    parquet.write_table(pyarrow.Table.from_pylist([row.asDict() for row in estimates.collect()], schema), file)


def _command(words: list[str]) -> None:
    start = "from hammerspark._launcher import main; main()"
    done = subprocess.run([sys.executable, "-c", start, *words], capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise RuntimeError(done.stderr[max(0, done.stderr.find("error: ")) :].strip())


def _simulator(plant: Plant) -> Callable[[Any], list[dict[str, Any]]]:
    """Returns the function that asks the plant on the executors. Like `_runner`, it names nothing of this package."""

    def run(record: Any) -> list[dict[str, Any]]:  # noqa: ANN401
        import numpy as np

        def answer(u: Any) -> list[float]:  # noqa: ANN401
            y = np.asarray(plant(u[:, 0] if u.shape[1] == 1 else u), dtype=np.float64).ravel()
            if len(y) != len(u):
                raise ValueError(f"the plant gave {len(y)} outputs for {len(u)} rows")
            return [float(value) for value in y]

        row = {"experiment": record.experiment, "estimator": "(plant)"}
        u, fresh = np.array(record.u).T, np.array(record.fresh).T
        # A model starts steady at the first input, so the plant first gets as long again to settle there.
        settled = np.r_[np.repeat(fresh[:1], len(fresh), axis=0), fresh]
        try:
            return [row | {"response": answer(u), "fresh_response": answer(settled)[len(fresh) :]}]
        except Exception as failure:
            return [row | {"message": f"{type(failure).__name__}: {failure}"}]

    return run


def _runner(estimators: Mapping[str, Estimator]) -> Callable[[Any], list[dict[str, Any]]]:
    """Returns the function that the executors run. It names nothing of this package, which they need not have."""

    def run(record: Any) -> list[dict[str, Any]]:  # noqa: ANN401
        import json
        import time

        import numpy as np

        def cell(key: str, value: Any) -> object:  # noqa: ANN401
            if key in ("g", "b", "a", "c", "g_sd", "c_covariance"):
                return np.asarray(value, dtype=np.float64).ravel().tolist()
            if key in ("delay", "offset", "basis_low", "basis_high"):
                return float(value)
            if key in ("basis", "initial", "message", "model"):
                return json.dumps(value, default=np.ndarray.tolist) if isinstance(value, dict) else str(value)
            raise ValueError(f"an estimate has no {key!r}")

        rows = []
        for name, estimator in estimators.items():
            start = time.perf_counter()
            try:
                if record.y is None:
                    raise ValueError("the plant could not be simulated")
                u = np.array(record.u).T
                found = estimator(u[:, 0] if u.shape[1] == 1 else u, np.array(record.y))
                if not hasattr(found, "items") or not {"c", "model"} & set(found):
                    raise TypeError("return a dictionary such as {'g': taps, 'c': coefficients}")
                row = {key: cell(key, value) for key, value in found.items() if value is not None}
            except Exception as failure:
                row = {"message": f"{type(failure).__name__}: {failure}"}
            rows.append(
                row | {"experiment": record.experiment, "estimator": name, "seconds": time.perf_counter() - start}
            )
        return rows

    return run
