"""Whole jobs, from the start of their JVM."""

import re
import resource
import shutil
import statistics
import time
from collections.abc import Callable
from pathlib import Path

from benchmarks.harness import ENVIRONMENT, ROOT, WORK, helpers, run, show


def submit(call: str, output: str = "result", cores: int | None = None, home: Path = ROOT) -> tuple[float, float]:
    """Returns the seconds and the processor seconds of a job on a fresh folder."""
    shutil.rmtree(WORK / output, ignore_errors=True)
    began, used = time.perf_counter(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    run(home / "submit.sh", *call.split(), output, cores=cores)
    return time.perf_counter() - began, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - used


def start() -> None:
    calls = (f"--jars {helpers().name} --class hammerspark.jobs.benchmark.OneRow", "sweep --output")
    trivial, ours = map(statistics.median, zip(*([submit(call)[0] for call in calls] for _ in range(3)), strict=True))
    show("A job that writes and reads one Parquet row", f"{trivial:.1f} s")
    show("./submit.sh sweep", f"{ours:.1f} s  {ours / trivial:.2f} times as long")


def kop_sweep(runs: int) -> str:
    return f"--driver-memory 2g sweep --estimators kop --runs {runs // 4} --output"


def sweep() -> None:
    rates = {}
    for cores in (1, 2):
        fewer, more = 60_000 * cores, 200_000 * cores
        small, large = (submit(kop_sweep(runs), cores=cores) for runs in (fewer, more))
        rates[cores] = (more - fewer) / (large[0] - small[0])
        cost = 1e3 * (large[1] - small[1]) / (more - fewer)
        show(f"Each further run of a sweep on {cores} core(s)", f"{cost:.3f} core ms, {rates[cores]:.0f} a second")
    show("Two cores against one", f"{rates[2] / rates[1]:.2f} times the rate")


def heap_and_seconds(call: str) -> tuple[int, float]:
    """Returns the most megabytes that a collection left in the heap, which bounds what a job needs, and its time."""
    log = WORK / "collections.log"
    log.unlink(missing_ok=True)
    ENVIRONMENT["_JAVA_OPTIONS"] = f"-Xlog:gc:file={log}::filecount=0"
    try:
        seconds = submit(call)[0]
    finally:
        del ENVIRONMENT["_JAVA_OPTIONS"]
    return max(map(int, re.findall(r"->(\d+)M", log.read_text()))), seconds


def scale() -> None:
    def compare(label: str, size: int, call: Callable[[int], str]) -> None:
        (less, tenth), (more, whole) = (heap_and_seconds(call(part)) for part in (size // 10, size))
        show(label, f"{whole:.0f} s, {whole / tenth:.1f} times a tenth; heap {more} MB, {more / less:.1f} times")

    def identify(study: str, options: str = "") -> str:
        submit(f"simulate --set snr=10 {study} --output", "made")
        return f"--driver-memory 2g identify made/samples {options} --output"

    compare("A sweep of 1,000,000 runs", 1_000_000, kop_sweep)
    show("  stored", f"{sum(file.stat().st_size for file in (WORK / 'result/fits').iterdir()) / 1e6:.0f} bytes a row")
    compare("100,000 experiments, --paper", 100_000, lambda runs: identify(f"--runs {runs}", "--paper"))
    compare(
        "10,000,000 rows, --estimators kop",
        10_000_000,
        lambda rows: identify(f"--runs 1 --set samples={rows}", "--estimators kop"),
    )
    compare(
        "30 inputs, 4 experiments of 10,000 rows",
        30,
        lambda inputs: identify(
            f"--runs 4 --set samples=10000 --set system.inputs={inputs}",
            "--u " + ",".join(f"u{place + 1}" for place in range(inputs)),
        ),
    )
