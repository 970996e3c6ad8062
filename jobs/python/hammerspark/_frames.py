"""The DataFrame functions. They gather each experiment's rows, and hand them to a Java function.

PySpark is imported on first use, so that `load` works without it.
"""

from __future__ import annotations

import atexit
import json
import os
import re
import shutil
import tempfile
import weakref
from collections.abc import Mapping, Sequence
from functools import cache
from typing import TYPE_CHECKING

from hammerspark._launcher import jar

if TYPE_CHECKING:
    from pyspark.sql import Column, DataFrame, SparkSession

Names = str | Sequence[str]
Option = str | float | Sequence[str] | None

POOL = "pool"
DEFAULT_PARTITIONS = 200
SWITCHES = ("offset",)  # The options that take `on` or `off`.
_registered: weakref.WeakSet[SparkSession] = weakref.WeakSet()


def register(spark: SparkSession) -> None:
    """Adds the jar to a session, and with it the SQL functions `hammerspark_identify`, `_predict` and `_tune`."""
    from pyspark.sql.types import ArrayType, StringType, StructType

    if spark in _registered:
        return
    if type(spark).__module__.startswith("pyspark.sql.connect"):
        spark.addArtifact(jar())
    else:
        spark.sql(f'ADD JAR "{_plain_jar()}"')
    spark.udf.registerJavaFunction("hammerspark_return_type", "hammerspark.jobs.sql.ReturnType", StringType())
    spark.udf.registerJavaFunction("hammerspark_check", "hammerspark.jobs.sql.Check", StringType())
    types = spark.sql(
        "select " + ", ".join(f"hammerspark_return_type('{name}')" for name in ("identify", "predict", "tune"))
    ).collect()[0]
    fits, outcome = ArrayType.fromJson(json.loads(types[0])), StructType.fromJson(json.loads(types[1]))
    spark.udf.registerJavaFunction("hammerspark_identify", "hammerspark.jobs.sql.Identify", fits)
    spark.udf.registerJavaFunction("hammerspark_predict", "hammerspark.jobs.sql.Predict", outcome)
    spark.udf.registerJavaFunction(
        "hammerspark_tune", "hammerspark.jobs.sql.Tune", ArrayType.fromJson(json.loads(types[2]))
    )
    _registered.add(spark)


@cache
def _plain_jar() -> str:
    """Returns the jar's path, or that of a copy. `ADD JAR` loses its way in a path that a URL would have to escape."""
    if re.fullmatch(r"[\w./-]+", jar(), re.ASCII):
        return jar()
    folder = tempfile.mkdtemp(prefix="hammerspark-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return shutil.copy(jar(), folder)


def identify(
    df: DataFrame, u: Names = "u", y: Names = "y", by: Names | None = None, time: str | None = None, **options: Option
) -> DataFrame:
    """Fits each experiment, and returns the rows of the table `fits`. The result is lazy, so cache or write it.

    Args:
        df: The samples, in any order of rows.
        u: The inputs' columns, or their tags in a long table.
        y: The outputs' columns, or their tags.
        by: The columns that name an experiment. By default `experiment`, or else the table is one experiment.
        time: The column of times. By default `t`, `time`, `timestamp` or `datetime`.
        options: Those of the job `identify`, such as `structure="wiener"`, `train=0.8`, `paper=True`, `from_=60`,
            `window="7d"` or `when="mode=AUTO"`.
    """
    from pyspark.sql import functions

    words = _words({"u": u, "y": y, "time": time, **options})
    samples = _gathered(df, by, [*_listed(u), *_listed(y)], time)
    check(df.sparkSession, "identify", words)
    fits = functions.call_udf("hammerspark_identify", functions.col("experiment"), functions.col("samples"), words)
    return samples.select(functions.inline(fits))


def predict(
    fits: DataFrame | str | os.PathLike[str],
    df: DataFrame,
    by: Names | None = None,
    time: str | None = None,
    model: str | None = None,
    **options: Option,
) -> DataFrame:
    """Runs models on samples, and returns the rows of the table `predictions`.

    An experiment that cannot be predicted has no rows here, and `score` says why.

    Args:
        fits: The path of a result, or rows of the table `fits`. Those are read more than once, so cache them.
        df: The samples, with the models' inputs under their stored names, and any of their outputs.
        by: As for `identify`.
        time: As for `identify`.
        model: The experiment whose models run on all samples. By default a pool, the only one, or that of the
            same name.
        options: Those of the job `predict`, such as `warm_up=50` or `u=["valve"]`.
    """
    return _outcomes(fits, df, by, model, {"time": time, **options}).selectExpr("inline(outcome.predictions)")


def score(
    fits: DataFrame | str | os.PathLike[str],
    df: DataFrame,
    by: Names | None = None,
    time: str | None = None,
    model: str | None = None,
    **options: Option,
) -> DataFrame:
    """Does what `predict` does, and returns the rows of the table `scores`."""
    return _outcomes(fits, df, by, model, {"time": time, **options}).selectExpr("inline(outcome.scores)")


def tune(fits: DataFrame | str | os.PathLike[str], **options: Option) -> DataFrame:
    """Gives controller settings for each model, as the rows of the table `tunings`.

    Args:
        fits: Rows of the table `fits`, or the path of a result, which the active session then reads.
        options: Those of the job `tune`, such as `controller="pid"`, `robustness=1.4` or `linearise=True`.
    """
    from pyspark.sql import SparkSession, functions

    models = _stored(SparkSession.active(), os.fspath(fits)) if isinstance(fits, str | os.PathLike) else fits
    register(models.sparkSession)
    words = _words(options)
    check(models.sparkSession, "tune", words)
    logs = models.groupBy("experiment").agg(functions.collect_list(functions.struct("*")).alias("fits"))
    return logs.select(functions.inline(functions.call_udf("hammerspark_tune", logs.fits, words)))


def _outcomes(
    given: DataFrame | str | os.PathLike[str],
    df: DataFrame,
    by: Names | None,
    model: str | None,
    options: Mapping[str, Option],
) -> DataFrame:
    from pyspark.sql import functions

    fits = _stored(df.sparkSession, os.fspath(given)) if isinstance(given, str | os.PathLike) else given
    words = _words(options)
    samples = _gathered(df, by, [], None)
    check(df.sparkSession, "predict", words)
    name = functions.col("experiment")
    models = fits.groupBy("experiment").agg(functions.collect_list(functions.struct("*")).alias("fits"))
    chosen = fits if model is None else fits.where(name == model)
    names = [row[0] for row in chosen.select("experiment").distinct().orderBy(name != POOL).limit(2).collect()]
    if not names:
        raise ValueError("the fits are empty" if model is None else f"the fits hold no experiment named {model!r}")
    if len(names) == 1 or names[0] == POOL:
        joined = samples.crossJoin(models.where(name == names[0]).drop("experiment"))
    else:
        joined = samples.join(models, "experiment", "left")
    outcome = functions.call_udf("hammerspark_predict", name, functions.col("samples"), functions.col("fits"), words)
    # Spark runs a function again for each use of its result, but not across a generator.
    return joined.select(functions.explode(functions.array(outcome)).alias("outcome"))


def _stored(spark: SparkSession, result: str) -> DataFrame:
    """Returns the fits of a result or of a bare table, with any current models under their mark."""
    from pyspark.errors import AnalysisException
    from pyspark.sql import functions

    def read(path: str) -> DataFrame | None:
        try:
            return spark.read.parquet(path)
        except AnalysisException:
            return None

    fits, current = read(f"{result}/fits") or read(result), read(f"{result}/current")
    if fits is None:
        raise ValueError(f"{result} holds no table of fits")
    if current is None:
        return fits
    return fits.unionByName(current.withColumn("is_current", functions.lit(True)), allowMissingColumns=True)


def _partitions(spark: SparkSession) -> int:
    """Returns the partitions of a shuffle. Some platforms set them to a word, such as `auto`."""
    setting = spark.conf.get("spark.sql.shuffle.partitions") or ""
    return int(setting) if setting.isdigit() else DEFAULT_PARTITIONS


def _listed(names: Names) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def _words(options: Mapping[str, Option]) -> Column:
    """Returns options as the words of a command line."""
    from pyspark.sql import functions

    words = []
    for key, value in options.items():
        option = "--" + key.rstrip("_").replace("_", "-")
        if key in SWITCHES and isinstance(value, bool):
            words.append(f"{option}={'on' if value else 'off'}")
        elif value is True:
            words.append(option)
        elif value is not None and value is not False:
            words.append(f"{option}={','.join(value) if isinstance(value, list | tuple) else value}")
    return functions.array(*[functions.lit(word) for word in words]).cast("array<string>")


def check(spark: SparkSession, function: str, words: Column) -> None:
    """Raises ValueError for a wrong option now, and not in the middle of a job."""
    from pyspark.sql import functions

    fault = (
        spark.range(1).select(functions.call_udf("hammerspark_check", functions.lit(function), words)).collect()[0][0]
    )
    if fault is not None:
        raise ValueError(fault)


def _found(name: str, df: DataFrame) -> str:
    """Returns the column of a name: exactly, or else in any letter case, as Spark finds it."""
    alike = [column for column in df.columns if column.lower() == name.lower()]
    if name not in alike and len(alike) != 1:
        raise ValueError(f"there is no column {name!r}; the columns are {', '.join(df.columns)}")
    return name if name in alike else alike[0]


def _gathered(df: DataFrame, by: Names | None, signals: list[str], time: str | None) -> DataFrame:
    """Returns a row for each experiment, with the columns `experiment` and `samples`."""
    from pyspark.sql import functions

    register(df.sparkSession)
    columns = {name: functions.col("`" + name.replace("`", "``") + "`") for name in df.columns}
    keys = (
        [name for name in columns if name.lower() == "experiment"]
        if by is None
        else [_found(name, df) for name in _listed(by)]
    )
    if time is not None:
        _found(time, df)
    parts = [functions.coalesce(columns[key].cast("string"), functions.lit("null")) for key in keys]
    if len(parts) > 1:
        # A slash parts the keys, so one within a key is escaped, as in the folder of a partition.
        parts = [
            functions.regexp_replace(functions.regexp_replace(part, "%(?=2[5F])", "%25"), "/", "%2F") for part in parts
        ]
    experiment = functions.concat_ws("/", *parts) if keys else functions.lit("experiment")
    row = functions.struct(*[column for name, column in columns.items() if name not in keys or name in signals])
    return (
        df.select(experiment.alias("experiment"), row.alias("row"))
        # Fitting is slow for its bytes, so Spark must not merge these partitions by their size.
        .repartition(_partitions(df.sparkSession), "experiment")
        .groupBy("experiment")
        .agg(functions.collect_list("row").alias("samples"))
    )
