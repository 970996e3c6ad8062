"""The installed command, which starts the `bin/spark-submit` of the package `pyspark`."""

import os
import re
import shutil
import sys
from pathlib import Path
from urllib.parse import quote

import duckdb
import hammerspark
import pandas as pd
import pyspark
import pytest
from conftest import COMMAND, ROOT, Job, examples, shell, table, tank
from pyspark.sql import SparkSession

KRYO = ("--conf", "spark.serializer=org.apache.spark.serializer.KryoSerializer")


def without_maven(folder: Path) -> str:
    """Returns a PATH on which `mvn` fails."""
    (folder / "mvn").write_text("#!/bin/sh\nexit 1\n")
    (folder / "mvn").chmod(0o755)
    return f"{folder}:{os.environ['PATH']}"


@pytest.mark.parametrize(
    "call", ["sweep --runs 5", "identify logs --u valve,feed --y level", "identify logs --u 2,3 --y 4 --pool"]
)
def test_kryo_changes_no_result(tmp_path: Path, call: str) -> None:
    (tmp_path / "logs").mkdir()
    for seed in (1, 2):
        tank(seed).to_csv(tmp_path / f"logs/{seed}.csv", index=False)
    shell(COMMAND, *KRYO, *call.split(), "--output", "kryo", folder=tmp_path, PATH=without_maven(tmp_path))
    shell(ROOT / "submit.sh", *call.split(), "--output", "plain", folder=tmp_path)
    kryo, plain = (table(tmp_path / name, "fits").drop(columns="seconds") for name in ("kryo", "plain"))
    pd.testing.assert_frame_equal(kryo, plain, check_exact=True)
    assert set(kryo.status) == {"ok"}


def test_a_git_url_brings_the_jar(tmp_path: Path) -> None:
    shell(sys.executable, "-m", "venv", tmp_path / "new")
    # Older versions of pip refuse a URL without a host.
    url = f"hammerspark[spark] @ git+file://localhost{quote(str(ROOT))}#subdirectory=jobs/python"
    shell(tmp_path / "new/bin/pip", "install", url, f"pyspark=={pyspark.__version__}")
    printed = shell(tmp_path / "new/bin/hammerspark", "sweep", folder=tmp_path, PATH=without_maven(tmp_path))
    assert "snr=100" in printed


def test_an_editable_install_has_its_jar_and_suits_spark_three(tmp_path: Path) -> None:
    python = tmp_path / "new/bin/python"
    shell(sys.executable, "-m", "venv", tmp_path / "new")
    # That is the NumPy which pyspark[connect] 3.5 asks for.
    shell(python, "-m", "pip", "install", "--editable", ROOT / "jobs/python", "numpy<2; python_version < '3.13'")
    jar = shell(python, "-c", "import hammerspark, pyarrow.parquet; print(hammerspark.jar())", folder=tmp_path)
    assert Path(jar.strip()).samefile(ROOT / "jobs/target/hammerspark.jar")


@pytest.mark.parametrize("page", ["docs/walk-through.md", "docs/history.md"])
def test_the_commands_of_the_manual_print_what_it_shows(tmp_path: Path, page: str) -> None:
    shutil.copytree(ROOT / "docs", tmp_path / "docs")
    (tmp_path / "submit.sh").symlink_to(ROOT / "submit.sh")
    (tmp_path / "main.c").write_text(examples("docs/walk-through.md", "c")[0])
    printed = shell("bash", "-ec", "".join(examples(page, "sh")), folder=tmp_path)
    for shown in examples(page, "text"):
        # Another processor may round differently, so each decimal figure may be off by one percent.
        decimal = r"(\d+\.\d+)"
        parts = re.split(decimal, shown)
        found = re.search(
            decimal.join(r"\s+".join(map(re.escape, re.split(r"\s+", text))) for text in parts[::2]), printed
        )
        assert found, f"{shown} is not in {printed}"
        assert list(map(float, found.groups())) == pytest.approx(list(map(float, parts[1::2])), rel=0.01)
    for query in examples(page, "sql"):
        assert [row[0] for row in duckdb.sql(query.replace("'results", f"'{tmp_path}/results")).fetchall()] == [
            "tank.csv.gz"
        ]


def test_the_python_lines_of_the_manual_run(job: Job, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    job("identify", ROOT / "docs/logs", "--u valve --y flow --output", tmp_path / "results/demo")
    scope: dict[str, object] = {}
    for lines in examples("docs/export.md", "python") + examples("docs/python.md", "python"):
        exec(lines.replace('"docs/logs"', repr(str(ROOT / "docs/logs"))), scope)
    assert scope["table"].experiment.tolist().count("line-1.csv") == 1
    assert scope["flow"].shape == (100,)
    assert scope["predictions"].count() == 3 * 900


@pytest.mark.parametrize("given", ["defaults", "options"])
def test_the_launcher_gives_the_driver_what_spark_submit_gives_it(tmp_path: Path, given: str) -> None:
    java = '-XX:+UseG1GC -Dgreeting="two words" -Dlog4j2.configurationFile=mine.properties'
    threads = "spark.executorEnv.OPENBLAS_NUM_THREADS=3"
    for name in ("spark", "hadoop"):
        (tmp_path / name).mkdir()
    (tmp_path / "mine.properties").write_text("rootLogger.level = off")
    (tmp_path / "hadoop/core-site.xml").write_text(
        "<configuration><property><name>fs.defaultFS</name><value>hdfs://127.0.0.1:1</value></property></configuration>"
    )
    options = ["--driver-memory", "700m", "--master", "local[3]", "--driver-java-options", java, "--conf", threads]
    if given == "defaults":
        settings = f"spark.driver.memory 700m\nspark.master local[3]\nspark.driver.extraJavaOptions {java}\n{threads}"
        (tmp_path / "spark/spark-defaults.conf").write_text(settings)
        options = []
    shell("jar", "cf", tmp_path / "helper.jar", "-C", ROOT / "jobs/target/test-classes", "hammerspark/jobs/benchmark")
    call = [*options, "--jars", f"file:{tmp_path}/helper.jar", "--class", "hammerspark.jobs.benchmark.Surroundings"]
    folders = {"SPARK_CONF_DIR": str(tmp_path / "spark"), "HADOOP_CONF_DIR": str(tmp_path / "hadoop")}
    ours = shell(ROOT / "submit.sh", *call, folder=tmp_path, **folders)
    theirs = shell(COMMAND.with_name("spark-submit"), *call, f"file:{tmp_path}/helper.jar", folder=tmp_path, **folders)
    assert ours == theirs
    assert ours.splitlines()[2:] == ["hdfs://127.0.0.1:1", "two words", "local[3]", "mine.properties", "3"]


def test_keys_and_switches_of_the_dataframe_functions(spark: SparkSession) -> None:
    keys = [("a/b", "c"), ("a", "b/c")]
    logs = spark.createDataFrame(pd.concat(tank(1, 200).assign(Site=site, line=line) for site, line in keys))
    for offset in (True, False):
        fits = hammerspark.identify(logs, "valve", "level", by=["site", "LINE"], paper=True, offset=offset).toPandas()
        assert sorted(fits.experiment) == ["a%2Fb/c", "a/b%2Fc"]
        assert set(fits.has_offset) == {offset}
