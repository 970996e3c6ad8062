"""What users wait for: whole jobs from a cold start, in units of one fit of the NumPy baseline between them."""

import os
import re
import shutil
import statistics
from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

from benchmarks.harness import ROOT, SHARED, TUNED, WORK, numpy_ms, plants, run, show, spread
from benchmarks.jobs import kop_sweep, submit

ROUNDS = 5
LAST_RELEASE = "07f9a38"
LONGEST = "engine-exhaust"
OTHERS = "The other 23 measured records"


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


def records() -> dict[str, list[str]]:
    """Returns the calls for the measured records. Those with the same inputs share a job."""
    calls = {}
    for source in sorted((SHARED / "data/records").glob("*/train.csv")):
        inputs = source.read_text().partition("\n")[0].strip().removesuffix(",y")
        folder = WORK / "records" / (source.parent.name if source.parent.name == LONGEST else inputs)
        folder.mkdir(parents=True, exist_ok=True)
        shutil.copy(source, folder / f"{source.parent.name}.csv")
        calls[folder.name] = f"identify {folder} --u {inputs} --y y --structure auto --output"
    return {LONGEST: [calls.pop(LONGEST)], OTHERS: list(calls.values())}


def earlier() -> None:
    home = WORK / "earlier"
    run("git", "clone", "--quiet", ROOT, home)
    run("git", "checkout", "--quiet", os.environ.get("HAMMERSPARK_EARLIER", LAST_RELEASE), cwd=home)
    submit("sweep --runs 1 --output", home=home)
    logs = f"identify {plants('hammerstein', 500) / 'train'} --output"
    works = {"500 plain logs": [logs], "50,000 KOP runs": [kop_sweep(50_000)]} | records()
    times = {}
    for label, calls in works.items():
        if re.search(os.environ.get("HAMMERSPARK_WORK", ""), label):
            times[label] = np.array(
                [
                    [sum(submit(call, home=place)[0] for call in calls) for place in (home, ROOT)]
                    for _ in range(int(os.environ.get("HAMMERSPARK_ROUNDS", ROUNDS)))
                ]
            )
            compare(label, times[label])
    if LONGEST in times and OTHERS in times:
        compare("All 24 measured records", times[LONGEST] + times[OTHERS])


def compare(label: str, rounds: NDArray[np.float64]) -> None:
    """Each round has the release's seconds, and then ours."""
    show(f"{label}, in seconds", spread(list(rounds[:, 1]), ".1f"))
    show("  over the release's", spread(list(rounds[:, 1] / rounds[:, 0]), ".2f"))


def tune() -> None:
    fitting = {
        count: submit(f"identify {plants('hammerstein', count) / 'train'} --output", f"models-{count}")[0]
        for count in (50, 500)
    }
    for options in ("--controller pi", "--controller pid --linearise"):
        few, many = (submit(f"tune models-{count} {options} --output")[0] for count in fitting)
        show(f"500 loops, {options}", f"{many / fitting[500]:.2f} times identify, {many / few:.1f} times a tenth")
