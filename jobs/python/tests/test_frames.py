"""The DataFrame functions against the command line, on classic PySpark and on Spark Connect."""

import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from types import SimpleNamespace

import hammerspark
import pandas as pd
import pyspark
import pytest
from conftest import COMMAND, shell, table, tank

CLIENT = Path(__file__).with_name("frames_client.py")
KEYS = ["experiment", "output", "estimator"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """Holds shuffled logs with timestamps, and what the command line makes of them."""
    folder = tmp_path_factory.mktemp("frames")
    logs = [tank(1).assign(run="a"), tank(2).drop([40, 41]).assign(run="b"), tank(3, 5).assign(run="short")]
    log = pd.concat(logs).rename(columns={"valve": "valve.1"})
    log["t"] = pd.Timestamp("2024-05-01", tz="UTC") + pd.to_timedelta(log.t, unit="s")
    log.to_parquet(folder / "log.parquet", index=False, coerce_timestamps="us")
    log.sample(frac=1, random_state=1).to_parquet(folder / "shuffled.parquet", index=False, coerce_timestamps="us")
    options = "--u valve.1,feed --y level --experiment run --estimators auto,kop --train 0.8"
    shell(COMMAND, *f"identify log.parquet {options} --output result".split(), folder=folder)
    shell(COMMAND, "predict", "result", "log.parquet", "--warm-up", 20, "--output", "predicted", folder=folder)
    return folder


@pytest.fixture(params=["classic", "connect"])
def address(request: pytest.FixtureRequest, tmp_path: Path) -> Iterator[str]:
    if request.param == "classic":
        yield "local[2]"
        return
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    settings = {
        "spark.connect.grpc.binding.address": "127.0.0.1",
        "spark.connect.grpc.binding.port": port,
        "spark.ui.enabled": "false",
        "spark.serializer": "org.apache.spark.serializer.KryoSerializer",
    }
    home = Path(pyspark.__file__).parent
    command = [home / "bin/spark-submit", "--master", "local[2]"]
    command += [word for key, value in settings.items() for word in ("--conf", f"{key}={value}")]
    command += ["--class", "org.apache.spark.sql.connect.service.SparkConnectServer", "spark-internal"]
    with (tmp_path / "server.log").open("w") as log, pytest.MonkeyPatch.context() as patch:
        patch.setenv("SPARK_HOME", str(home))
        server = subprocess.Popen(command, cwd=tmp_path, stdout=log, stderr=log)
        try:
            deadline = time.monotonic() + 300
            while "Spark Connect server started" not in (tmp_path / "server.log").read_text():
                assert server.poll() is None and time.monotonic() < deadline, (tmp_path / "server.log").read_text()
                time.sleep(0.2)
            yield f"sc://127.0.0.1:{port}"
        finally:
            server.kill()
            server.wait()


def test_the_functions_give_the_rows_of_the_command_line(folder: Path, address: str, tmp_path: Path) -> None:
    place = tmp_path / "a path with blanks"
    shutil.copytree(Path(hammerspark.__file__).parent, place / "hammerspark")
    shell(sys.executable, CLIENT, address, folder / "shuffled.parquet", folder=tmp_path, PYTHONPATH=str(place))

    def assert_same(name: str, result: str, keys: list[str], ignored: list[str]) -> None:
        found, expected = (
            table(place, name).drop(columns=ignored).sort_values(keys, ignore_index=True)
            for place in (tmp_path, folder / result)
        )
        pd.testing.assert_frame_equal(found, expected, check_exact=True)

    assert_same("fits", "result", KEYS, ["seconds", "source"])
    assert_same("predictions", "predicted", [*KEYS, "t"], [])
    assert set(table(tmp_path, "fits").status) == {"ok", "warning", "failed"}
    scores, expected = (
        table(place, "scores").query("experiment != 'short'").sort_values(KEYS, ignore_index=True)
        for place in (tmp_path, folder / "predicted")
    )
    pd.testing.assert_frame_equal(scores, expected, check_exact=True)
    assert set(table(tmp_path, "scores").query("experiment == 'short'").status) == {"failed"}
    assert table(tmp_path, "sql").sort_values("experiment").status.tolist() == ["ok", "warning", "failed"]


@pytest.mark.parametrize(("setting", "expected"), [("auto", 200), ("7", 7)])
def test_the_partitions_of_a_shuffle_may_be_a_word(setting: str, expected: int) -> None:
    # Only some platforms accept the word, so the session is a stand-in.
    session = SimpleNamespace(conf={"spark.sql.shuffle.partitions": setting})
    assert hammerspark._frames._partitions(session) == expected
