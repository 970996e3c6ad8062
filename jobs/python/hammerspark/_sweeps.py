"""Sweeps with estimators in Python. The records are drawn, and every model is scored, in Java."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
import uuid
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hammerspark._frames import register

if TYPE_CHECKING:
    from pyspark.sql import DataFrame, SparkSession

Estimator = Callable[..., Mapping[str, Any]]
Study = str | os.PathLike[str] | Mapping[str, Any] | None


def sweep(
    spark: SparkSession,
    study: Study = None,
    estimators: Mapping[str, Estimator] | None = None,
    output: str | os.PathLike[str] | None = None,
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
        keys: Further keys of the study, such as `runs=50` or `snr=[10, 100]`. An underscore stands for a dot.
    """
    from pyspark.sql import functions
    from pyspark.sql.types import ArrayType, StructType

    file = None if study is None or isinstance(study, Mapping) else Path(study).resolve()
    given = {**(study if isinstance(study, Mapping) else {}), **keys}
    assignments = [f"{key.replace('_', '.')}={_text(value)}" for key, value in given.items()]
    text = "" if file is None else file.read_text(encoding="utf-8-sig") + "\n"
    words = functions.array(*map(functions.lit, [str(uuid.uuid4()), str(file or "paper.conf"), text, *assignments]))

    register(spark)
    kinds = ", ".join(f"hammerspark_return_type('{name}')" for name in ("draw", "sweep", "estimates"))
    of_draw, of_sweep, of_estimates = map(json.loads, spark.sql(f"select {kinds}").collect()[0])
    spark.udf.registerJavaFunction("hammerspark_draw", "hammerspark.jobs.sql.Draw", StructType.fromJson(of_draw))
    spark.udf.registerJavaFunction("hammerspark_sweep", "hammerspark.jobs.sql.Sweep", ArrayType.fromJson(of_sweep))
    index = functions.col("id")
    drawn = functions.call_udf("hammerspark_draw", words, index)
    first = spark.range(1).select(drawn).collect()[0][0]
    own = dict(sorted((estimators or {}).items()))
    for name in own:
        if name in first.estimators or "," in name:
            raise ValueError(f"{name!r} holds a comma, or is the name of another estimator of the study")

    estimate = functions.udf(_runner(own), ArrayType.fromJson(of_estimates))
    runs = spark.range(first.experiments).select(index, estimate(drawn).alias("estimates"))
    if output is None:
        return runs.select(functions.inline(functions.call_udf("hammerspark_sweep", words, index, runs.estimates)))
    with tempfile.TemporaryDirectory() as scratch:
        call = ["sweep", *([] if file is None else [str(file)]), *(f"--set={one}" for one in assignments)]
        if own:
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
        raise RuntimeError(done.stderr)


def _runner(estimators: Mapping[str, Estimator]) -> Callable[[Any], list[dict[str, Any]]]:
    """Returns the function that the executors run. It names nothing of this package, which they need not have."""

    def run(record: Any) -> list[dict[str, Any]]:  # noqa: ANN401
        import json
        import time

        import numpy as np

        def cell(key: str, value: Any) -> object:  # noqa: ANN401
            if key in ("g", "b", "a", "c"):
                return np.asarray(value, dtype=np.float64).ravel().tolist()
            if key in ("delay", "offset", "basis_low", "basis_high"):
                return float(value)
            if key in ("basis", "initial", "message", "model"):
                return json.dumps(value, default=np.ndarray.tolist) if isinstance(value, dict) else str(value)
            raise ValueError(f"an estimate has no {key!r}")

        rows = []
        for name, estimator in estimators.items():
            u, start = np.array(record.u).T, time.perf_counter()
            try:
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
