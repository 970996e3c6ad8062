"""Delta tables, as the writer of the package `deltalake` makes them."""

from pathlib import Path

import pandas as pd
import pytest
from conftest import ROOT, Job, shell, table, tank
from deltalake import DeltaTable, write_deltalake

OPTIONS = "--u valve,feed --y level --estimators kop --output"


def log(name: str, seed: int) -> pd.DataFrame:
    return tank(seed).assign(experiment=name)


def fits(result: Path) -> pd.DataFrame:
    return table(result, "fits").drop(columns=["seconds", "source"]).sort_values("experiment", ignore_index=True)


@pytest.mark.parametrize("partitions", [None, ["experiment"]])
def test_only_the_current_snapshot_is_read(job: Job, tmp_path: Path, partitions: list[str] | None) -> None:
    lake = tmp_path / "my lake"
    write_deltalake(
        lake,
        pd.concat([log("kept", 1), log("deleted", 2), log("a/b c%", 3)], ignore_index=True),
        partition_by=partitions,
    )
    DeltaTable(lake).delete("experiment = 'deleted'")
    DeltaTable(lake).create_checkpoint()
    job("identify", lake, OPTIONS, tmp_path / "result")
    write_deltalake(lake, log("a/b c%", 4), mode="overwrite", predicate="experiment = 'a/b c%'")
    write_deltalake(lake, log("added", 5)[:300], mode="append")
    write_deltalake(lake, log("added", 5)[300:], mode="append")
    job("identify", lake, "--refresh", OPTIONS, tmp_path / "result")

    pd.concat([log("kept", 1), log("a/b c%", 4), log("added", 5)]).to_parquet(tmp_path / "now.parquet", index=False)
    job("identify", tmp_path / "now.parquet", OPTIONS, tmp_path / "expected")
    pd.testing.assert_frame_equal(fits(tmp_path / "result"), fits(tmp_path / "expected"))
    assert fits(tmp_path / "result").experiment.tolist() == ["a/b c%", "added", "kept"]
    inside = lake / ("experiment=kept" if partitions else "*.parquet")
    assert "inside the table" in job("identify", inside, OPTIONS, tmp_path / "other", status=2)


def test_a_table_is_read_on_spark_three(tmp_path: Path) -> None:
    write_deltalake(tmp_path / "lake", pd.concat([log("kept", 1), log("deleted", 2)]))
    DeltaTable(tmp_path / "lake").delete("experiment = 'deleted'")
    DeltaTable(tmp_path / "lake").create_checkpoint()
    call = f"identify lake {OPTIONS} result".split()
    shell(ROOT / "submit.sh", *call, folder=tmp_path, HAMMERSPARK_SPARK="3.5.10_2.12")
    assert fits(tmp_path / "result").experiment.tolist() == ["kept"]


def test_a_damaged_log_is_an_error_that_names_the_table(job: Job, tmp_path: Path) -> None:
    write_deltalake(tmp_path / "lake", log("kept", 1))
    next((tmp_path / "lake/_delta_log").glob("*.json")).write_text("{")
    assert "cannot read the Delta log of" in job("identify", tmp_path / "lake", OPTIONS, tmp_path / "result", status=1)


def test_a_table_is_one_experiment_whatever_its_files_hold(job: Job, tmp_path: Path) -> None:
    whole = tank(1)
    whole.loc[:4, "feed"] = None
    whole.to_parquet(tmp_path / "whole.parquet", index=False)
    write_deltalake(tmp_path / "grown", whole[:5].drop(columns="feed"))
    for rows in (whole[5::2], whole[6::2][::-1]):
        write_deltalake(tmp_path / "grown", rows.reset_index(drop=True), mode="append", schema_mode="merge")
    long = whole.melt("t", var_name="key").dropna().reset_index(drop=True)
    write_deltalake(tmp_path / "long", long, partition_by=["key"])
    found = {}
    for name in ("whole.parquet", "grown", "long"):
        job("identify", tmp_path / name, OPTIONS, tmp_path / f"of-{name}")
        found[name] = fits(tmp_path / f"of-{name}").set_index("experiment").fit_y[name]
    assert found == pytest.approx(dict.fromkeys(found, found["whole.parquet"]), abs=1e-9)
