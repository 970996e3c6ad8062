"""The tests run against the installed wheel. Jobs run inside one shared Spark session, which is quicker."""

import os
import re
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

import hammerspark
import numpy as np
import pandas as pd
import pytest
from pyspark.sql import SparkSession
from scipy.signal import lfilter

ROOT = Path(__file__).resolve().parents[3]
COMMAND = Path(sys.executable).with_name("hammerspark")
Job = Callable[..., str]

os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
os.environ.pop("SPARK_HOME", None)


def shell(*command: object, folder: Path | None = None, **variables: str) -> str:
    done = subprocess.run(
        [str(word) for word in command], cwd=folder, env=os.environ | variables, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def examples(page: str, language: str) -> list[str]:
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)


def table(result: Path, name: str) -> pd.DataFrame:
    return pd.read_parquet(result / name)


def steps(seed: int, rows: int) -> np.ndarray:
    random = np.random.default_rng(seed)
    return np.repeat(random.uniform(-1, 1, rows), random.integers(2, 12, rows))[:rows]


def lag(x: np.ndarray, pole: float, delay: int) -> np.ndarray:
    return lfilter([0] * delay + [1 - pole], [1, -pole], x)


def tank(seed: int, rows: int = 600) -> pd.DataFrame:
    valve, feed = steps(seed, rows), steps(seed + 1000, rows)
    level = 5 + lag(np.exp(valve), 0.8, 2) - lag(feed, 0.5, 0) + np.random.default_rng(seed).normal(0, 0.01, rows)
    return pd.DataFrame({"t": np.arange(rows) / 2, "valve": valve, "feed": feed, "level": level})


@pytest.fixture(scope="session")
def spark(tmp_path_factory: pytest.TempPathFactory) -> Iterator[SparkSession]:
    session = (
        SparkSession.builder.master("local[2]")
        .config("spark.ui.enabled", "false")
        .config("spark.driver.extraClassPath", hammerspark.jar())
        .config("spark.sql.shuffle.partitions", "3")
        .config("spark.sql.warehouse.dir", str(tmp_path_factory.mktemp("warehouse")))
        .getOrCreate()
    )
    yield session
    session.stop()


@pytest.fixture(scope="session")
def job(spark: SparkSession) -> Job:
    """Runs a job of the command line, checks its exit status, and returns what it printed."""
    java = spark.sparkContext._jvm

    def run(*arguments: object, status: int = 0) -> str:
        words = [word for part in arguments for word in (part.split() if isinstance(part, str) else [str(part)])]
        array = spark.sparkContext._gateway.new_array(java.java.lang.String, len(words))
        for index, word in enumerate(words):
            array[index] = word
        text = java.java.io.StringWriter()
        out = java.java.io.PrintWriter(text, True)
        found = java.hammerspark.jobs.cli.Main.run(java.hammerspark.jobs.run.Environment(out, out), array)
        assert found == status, text.toString()
        return text.toString()

    return run
