"""Hammerspark against other packages, on the same records and on one core each."""

import csv
import json
import os
import re
import shutil
import statistics
import subprocess
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import groupby
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike
from pyarrow import parquet

from benchmarks.harness import FAMILIES, SHARED, WORK, plants, run, show, warm_jobs

PEERS = {"SysIdentPy": "sysidentpy", "SIPPY": "sippy-unipi", "jax-sysid": "jax-sysid"}
RECORDS = 10
PYTHON = WORK / "peers/bin/python"
OURS = "Hammerspark"


@dataclass(frozen=True)
class Track:
    """Records in train/ and test/ of a folder. The leading test rows may set the state, and are not scored."""

    name: str
    folder: Path
    warm_up: int
    simulated: bool

    def files(self) -> list[str]:
        return sorted(file.name for file in (self.folder / "train").iterdir())

    def inputs(self) -> str:
        with (self.folder / "train" / self.files()[0]).open() as file:
            return ",".join(name for name in file.readline().strip().split(",") if name.startswith("u"))

    def fit(self, file: str, predicted: ArrayLike) -> float:
        """A simulated plant's noise leaves its level open, so there the mean error is removed."""
        y = np.genfromtxt(self.folder / "test" / file, delimiter=",", names=True)["y"][self.warm_up :]
        error = y - np.asarray(predicted, dtype=float)[self.warm_up :]
        size = error.std() if self.simulated else np.sqrt(np.mean(error**2))
        return float(np.nan_to_num(100 * (1 - size / y.std()), nan=-np.inf))


def measured(source: Path) -> Track:
    for part in ("train", "test"):
        (WORK / source.name / part).mkdir(parents=True)
        shutil.copy(source / f"{part}.csv", WORK / source.name / part / "record.csv")
    return Track(source.name, WORK / source.name, warm_up=50, simulated=False)


def ours(job: Callable[..., float], track: Track) -> tuple[list[float], float]:
    """Our time is that of the whole job, with its files and its report."""
    seconds = job(
        "identify", track.folder / "train", f"--u {track.inputs()} --structure auto --overwrite --output model"
    )
    job("predict model", track.folder / "test", f"--warm-up {track.warm_up} --overwrite --output predicted")
    table = parquet.read_table(WORK / "predicted/predictions").sort_by("t").to_pydict()
    names, predicted = np.array(table["experiment"]), np.array(table["y_predicted"])
    return [track.fit(file, predicted[names == file]) for file in track.files()], seconds / len(track.files())


def theirs(package: str, track: Track) -> tuple[list[float], float]:
    """A peer's time is that of its fits alone, without its imports and its files."""
    run(PYTHON, Path(__file__).with_name("peer.py"), package, track.folder, track.warm_up, "answers.json", cores=1)
    answers = json.loads((WORK / "answers.json").read_text())
    fits = [track.fit(file, answer["predicted"]) for file, answer in answers.items()]
    return fits, statistics.mean(answer["seconds"] for answer in answers.values())


@cache
def installed() -> dict[str, str]:
    found = {}
    run(sys.executable, "-m", "venv", WORK / "peers")
    for name, package in PEERS.items():
        if not re.search(os.environ.get("HAMMERSPARK_WORK", ""), name):
            continue
        done = subprocess.run([PYTHON, "-m", "pip", "install", package], capture_output=True, text=True)
        if done.returncode == 0:
            found[name] = package
            show(name, run(PYTHON, "-c", f"import importlib.metadata as m; print(m.version('{package}'))").strip())
        else:
            show(name, f"cannot be installed: {done.stderr.strip().splitlines()[-1]}")
    return found


def race(tracks: list[Track]) -> Iterator[tuple[str, str, float, float]]:
    """Gives the track, the package, its median FIT and its seconds for each record."""
    packages = installed()
    with warm_jobs() as job:
        for track in tracks:
            ours(job, track)
        for track in tracks:
            results = {OURS: ours(job, track)} | {name: theirs(package, track) for name, package in packages.items()}
            for name, (fits, seconds) in results.items():
                show(f"{track.name}: {name}", f"FIT {statistics.median(fits):8.1f}  {seconds:7.2f} s")
                yield track.name, name, statistics.median(fits), seconds


def peers() -> None:
    records = SHARED / "data/records"
    with (records / "linear.csv").open() as file:
        linear = {row["record"]: float(row["linear"]) for row in csv.DictReader(file)}
    errors, times = defaultdict(list), defaultdict(list)
    for record, name, fit, seconds in race([measured(records / record) for record in linear]):
        # A run that diverges counts as the worse of the mean of y and the linear fit, or it would decide the mean.
        errors[name].append(
            (100 - (fit if name == OURS else max(fit, min(0, linear[record])))) / (100 - linear[record])
        )
        times[name].append(seconds)
    for name in errors:
        error, seconds = statistics.geometric_mean(errors[name]), sum(times[name])
        show(name, f"{error:.2f} times the linear RMSE  {seconds:.0f} s  {seconds / sum(times[OURS]):.1f} times ours")


def families() -> None:
    names = [name for group in FAMILIES.values() for name in group]
    wins = Counter(
        max(entries, key=lambda entry: entry[2])[1]
        for _, entries in groupby(
            race([Track(name, plants(name, RECORDS), warm_up=200, simulated=True) for name in names]),
            key=lambda entry: entry[0],
        )
    )
    show(f"Of {len(names)} families, the best median FIT", ", ".join(f"{name} {won}" for name, won in wins.items()))
