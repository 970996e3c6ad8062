"""What users wait for: whole jobs from a cold start, in units of one fit of the NumPy baseline between them."""

import os
import statistics
from collections import defaultdict
from pathlib import Path

from benchmarks.harness import ROOT, TUNED, WORK, numpy_ms, plants, run, show, spread
from benchmarks.jobs import kop_sweep, submit

ROUNDS = 5
LAST_RELEASE = "07f9a38"


def in_turns(*calls: str) -> tuple[list[tuple[float, float]], float]:
    """Returns the times of some jobs, and the mean seconds of the baseline before and after each."""
    units, times = [numpy_ms(*TUNED)], []
    for call in calls:
        times.append(submit(call))
        units.append(numpy_ms(*TUNED))
    return times, statistics.mean(unit or float("nan") for unit in units) / 1e3


def cold() -> None:
    folders = [plants("hammerstein", count) / "train" for count in (1, 100, 700)]
    rounds = defaultdict(list)
    for _ in range(ROUNDS):
        (one, few, many), unit = in_turns(*(f"identify {folder} --output" for folder in folders))
        rounds["The unit, in ms"].append(1e3 * unit)
        rounds["Each further log from 100 to 700, ms of a core"].append((many[1] - few[1]) / 0.6)
        rounds["  in units"].append((many[1] - few[1]) / 600 / unit)
        rounds["100 logs over one log"].append(few[0] / one[0])
        (short, long), unit = in_turns(*(kop_sweep(runs) for runs in (20_000, 420_000)))
        rounds["Each further KOP run from 20,000 to 420,000, µs of a core"].append((long[1] - short[1]) / 0.4)
        rounds["  such runs in one unit"].append(unit * 400_000 / (long[1] - short[1]))
    for label, figures in rounds.items():
        show(label, spread(figures, ".2f"))


def further_kop_oe_ms(home: Path) -> float:
    fewer, more = (submit(f"sweep --estimators kop-oe --runs {runs // 4} --output", home=home) for runs in (400, 2000))
    return (more[1] - fewer[1]) / 1.6


def earlier() -> None:
    revision = os.environ.get("HAMMERSPARK_EARLIER", LAST_RELEASE)
    home = WORK / "earlier"
    run("git", "clone", "--quiet", ROOT, home)
    run("git", "checkout", "--quiet", revision, cwd=home)
    submit("sweep --runs 1 --output", home=home)
    rounds = [(further_kop_oe_ms(home), further_kop_oe_ms(ROOT)) for _ in range(ROUNDS)]
    show("Each further kop-oe run from 400 to 2,000, ms of a core", spread([now for _, now in rounds], ".1f"))
    show(f"  over that of {revision}", spread([now / then for then, now in rounds], ".2f"))
