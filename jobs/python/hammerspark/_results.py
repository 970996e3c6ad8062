"""Reads the models of a stored result."""

import json
import os
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from hammerspark._models import Model

NEWEST_FORMAT = 4


def load(result: str | os.PathLike[str], experiment: str | None = None) -> list[Model]:
    """Returns the models in a local folder that `identify` or `sweep` wrote, in the order of their keys.

    Failed rows hold no model, and are left out. Look at each model's `verdict` before you use it.

    Args:
        result: The folder.
        experiment: The only experiment to read. By default all.
    """
    from pyarrow import parquet

    folder = Path(result)
    tables = folder / "fits" if (folder / "fits").is_dir() else folder
    if (folder / "run.json").is_file():
        _check(folder)
    elif not any(tables.glob("part-*.parquet")):
        raise FileNotFoundError(f"{folder} is not a Hammerspark result: it has no run.json, and no table of fits")
    wanted = [("status", "!=", "failed")] + ([] if experiment is None else [("experiment", "==", experiment)])
    models = [
        _model(row)
        for part in tables.glob("part-*.parquet")
        for row in parquet.read_table(part, filters=wanted).to_pylist()
    ]
    if experiment is not None and not models:
        raise ValueError(f"{folder} has no model of an experiment named {experiment!r}")
    return sorted(models, key=lambda one: (one.experiment, one.output, one.estimator, one.row.get("window_start") or 0))


def _check(folder: Path) -> None:
    run = json.loads((folder / "run.json").read_text(encoding="utf-8"))
    if run["format_version"] > NEWEST_FORMAT:
        raise ValueError(f"{folder} has format version {run['format_version']}; use a newer hammerspark")
    if run["job"] not in ("identify", "sweep", "tune"):
        raise ValueError(f"{folder} holds no models: it was written by {run['job']}")
    if not run["complete"]:
        warnings.warn(f"{folder} is not complete, so some models may be missing", stacklevel=3)


def _model(row: Mapping[str, Any]) -> Model:
    blocks = json.loads(row["model"]) if row.get("model") else _blocks_of_format_one(row)
    return Model(
        experiment=row["experiment"],
        estimator=row["estimator"],
        output=row.get("output") or row.get("y_column") or "y",
        inputs=tuple(chain["name"] for chain in blocks["inputs"]),
        status=row["status"],
        findings=tuple(row.get("findings") or (["other"] if row["message"] else [])),
        sample_time=row.get("sample_time") or 1.0,
        blocks=blocks,
        row=row,
        verdict=row.get("verdict"),
        fit_expected=row.get("fit_expected"),
    )


def _blocks_of_format_one(row: Mapping[str, Any]) -> dict[str, Any]:
    span = {} if row["basis_low"] is None else {"low": row["basis_low"], "high": row["basis_high"]}
    blocks = [
        {"type": "curve", "basis": row["basis"], "c": row["c"], **span},
        {"type": "delay", "rows": row["delay"]},
        {"type": "rational", "b": row["b"] or row["g"], "a": row["a"] or [1.0]},
    ]
    return {
        "inputs": [{"name": row.get("u_column") or "u", "blocks": blocks}],
        "output": {"blocks": []},
        "offset": row["offset"],
        "start": "rest" if row["initial"] == "zero" else "steady",
    }
