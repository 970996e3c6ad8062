"""Single fits, under JMH."""

import json
import statistics
from pathlib import Path

from benchmarks.harness import ROOT, ROUNDS, TUNED, WORK, numpy_ms, run, show

JVM = "-XX:+UseParallelGC -XX:+UseTransparentHugePages"
VECTOR = JVM + " --add-modules=jdk.incubator.vector"
NO_NATIVE = " -Ddev.ludovic.netlib.lapack.nativeLib=absent"
LARGE = """
import time, numpy as np, kop_reference as reference
times = []
for seed in range(5):
    u, y = reference.simulate(np.random.default_rng(seed), 10000, 200, 10)[:2]
    began = time.perf_counter()
    reference.tuned_kop(u, y, 200, 10)
    times.append(1e3 * (time.perf_counter() - began))
print(np.median(times))
"""


def times(baseline: float | None, ours: float) -> str:
    return "" if baseline is None else f"  {baseline / ours:.1f} times faster than NumPy"


def class_path() -> str:
    module = ROOT / "estimators/target"
    return f"{module}/test-classes:{module}/classes:{(module / 'class-path').read_text()}"


def jmh(
    method: str, shape: str = "1000x30x5", options: str = VECTOR, warm_up: int = 12, seconds: int = 4
) -> tuple[float, float]:
    """Returns the median and the mean in milliseconds."""
    run(
        "java",
        "-cp",
        class_path(),
        "org.openjdk.jmh.Main",
        f"FitBenchmark.{method}$",
        "-p",
        f"shape={shape}",
        "-f",
        1,
        "-wi",
        1,
        "-w",
        f"{warm_up}s",
        "-i",
        1,
        "-r",
        f"{seconds}s",
        "-jvmArgs",
        options,
        "-rf",
        "json",
        "-rff",
        "jmh.json",
    )
    metric = json.loads((WORK / "jmh.json").read_text())[0]["primaryMetric"]
    return metric["scorePercentiles"]["50.0"], metric["score"]


def fit() -> None:
    # The machine's speed drifts from minute to minute, so the two take turns.
    rounds = [(*jmh("kop", warm_up=18), numpy_ms(*TUNED)) for _ in range(ROUNDS)]
    medians, means, baselines = zip(*rounds, strict=True)
    median = statistics.median(medians)
    tuned = statistics.median(baselines) if None not in baselines else None
    show("KOP with bands, N=1000 n=30 p=5 (median)", f"{median:.3f} ms{times(tuned, median)}")
    show("  mean", f"{statistics.median(means):.3f} ms")
    if tuned is not None:
        show("  NumPy, tuned", f"{tuned:.3f} ms")
        show("  the ratio in each round", ", ".join(f"{theirs / ours:.1f}" for ours, _, theirs in rounds if theirs))
    show("  the moments alone", f"{jmh('moments', warm_up=4, seconds=2)[0]:.3f} ms")
    plain = jmh("kop", options=JVM)[0]
    show("  without the Vector API", f"{plain:.3f} ms{times(tuned, plain)}")
    dense = jmh("denseEvaluation", warm_up=2, seconds=2)[0]
    show("One dense evaluation of the objective", f"{dense:.0f} ms  {dense / median:.0f} whole fits")
    large = numpy_ms("-c", LARGE)
    if large is not None:
        show("NumPy, tuned, N=10000 n=200 p=10", f"{large:.0f} ms")
    native = "openblas" in str(next(Path("/usr/lib").glob("*/liblapack.so.3"), Path()).resolve())
    for label, options in [("with OpenBLAS", VECTOR)] * native + [("without a native BLAS", VECTOR + NO_NATIVE)]:
        ours = jmh("kop", "10000x200x10", options, 10)[0]
        show(f"KOP, N=10000 n=200 p=10, {label}", f"{ours:.0f} ms{times(large, ours)}")


def growth() -> None:
    shapes = ("1000x30x5", "10000x30x5", "100000x30x5", "1000x60x5", "1000x120x5", "1000x30x10")
    medians = [jmh("kop", shape, warm_up=12, seconds=2)[0] for shape in shapes]
    for shape, median in zip(shapes, medians, strict=True):
        show(f"KOP, N x n x p = {shape}", f"{median:.2f} ms  {median / medians[0]:.1f} times the first")


def optimum() -> None:
    lines = run("java", *VECTOR.split(), "-cp", class_path(), "hammerspark.estimators.evidence.ManyStarts")
    for name, largest, near, far in map(str.split, lines.splitlines()):
        show(f"2,000 runs, {name}: above the best of 28 starts", f"at most {largest}; {near} by 0.01, {far} by 2")
