"""The work of a fleet on one warm core, in units of one fit of the NumPy baseline, with which it takes turns."""

import statistics
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

from pyarrow import parquet

from benchmarks.fits import jmh
from benchmarks.harness import FAMILIES, ROUNDS, TUNED, WORK, numpy_ms, plants, show, spread, warm_jobs

RECORDS, STRUCTURE_RECORDS, RUNS = 80, 3, 20_000
# The compiler shares the one core, and is busy with a sweep's code for about this long.
WARM_UP_RUNS = 80_000
RESULT = WORK / "warm"


def seconds() -> list[float]:
    """Returns the time of each fit of the last job."""
    return list(parquet.read_table(RESULT / "fits", columns=["seconds"])["seconds"].to_pylist())


def one_round(job: Callable[..., float], fleet: Path, families: dict[str, list[Path]]) -> dict[str, float]:
    """Returns the milliseconds of each kind of work, each over those of the baseline just after it."""

    def units(taken: float) -> float:
        return 1e3 * taken / (numpy_ms(*TUNED) or float("nan"))

    each = job("identify", fleet, "--overwrite --output", RESULT) / RECORDS
    fits = seconds()
    found = {"default": units(each), "slowest": max(fits) / statistics.median(fits)}
    beside_the_fit, searches = each - statistics.mean(fits), []
    for inputs, folders in families.items():
        job("identify", *folders, f"--u {inputs} --structure auto --overwrite --output", RESULT)
        searches += seconds()
    found["structure"] = units(statistics.median(searches) + beside_the_fit)
    few, many = (
        job(f"sweep --estimators kop --runs {runs // 4} --overwrite --output", RESULT) for runs in (400, 400 + RUNS)
    )
    found["sweep"] = 1 / units((many - few) / RUNS)
    return found


def warm() -> None:
    fleet = plants("hammerstein", RECORDS) / "train"
    families = {
        inputs: [plants(name, STRUCTURE_RECORDS) / "train" for name in names] for inputs, names in FAMILIES.items()
    }
    rounds = defaultdict(list)
    with warm_jobs() as job:
        job(f"sweep --estimators kop --runs {WARM_UP_RUNS // 4} --overwrite --output", RESULT)
        one_round(job, fleet, families)
        for _ in range(ROUNDS):
            for name, figure in one_round(job, fleet, families).items():
                rounds[name].append(figure)
            ours, baseline = jmh("kop", warm_up=10, seconds=3)[0], numpy_ms(*TUNED) or float("nan")
            rounds["kop"].append(baseline / ours)
            rounds["unit"].append(baseline)
    show("The unit: one fit of tuned NumPy, in ms", spread(rounds["unit"], ".2f"))
    show("Default identify, units for each record", spread(rounds["default"], ".1f"))
    show("  the slowest record over the median", spread(rounds["slowest"], ".1f"))
    show("--structure auto, units for the median record", spread(rounds["structure"], ".0f"))
    show("KOP fits in one unit", spread(rounds["kop"], ".1f"))
    show("Further KOP runs of a sweep in one unit", spread(rounds["sweep"], ".1f"))
