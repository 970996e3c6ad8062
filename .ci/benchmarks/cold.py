"""What users wait for: whole jobs from a cold start, in units of one fit of the NumPy baseline between them."""

from collections import defaultdict

from benchmarks.harness import TUNED, numpy_ms, plants, show, spread
from benchmarks.jobs import kop_sweep, submit

ROUNDS = 5


def cold() -> None:
    folders = {count: plants("hammerstein", count) / "train" for count in (1, 100, 700)}
    rounds = defaultdict(list)
    for _ in range(ROUNDS):
        one, few, many = (submit(f"identify {folder} --output") for folder in folders.values())
        unit = (numpy_ms(*TUNED) or float("nan")) / 1e3
        short, long = (submit(kop_sweep(runs))[1] for runs in (20_000, 420_000))
        fewer, more = (submit(f"sweep --estimators kop-oe --runs {runs // 4} --output")[1] for runs in (400, 2000))
        rounds["Each further log from 100 to 700, units of a core"].append((many[1] - few[1]) / 600 / unit)
        rounds["100 logs over one log"].append(few[0] / one[0])
        rounds["Further KOP runs from 20,000 to 420,000 in one unit"].append(unit * 400_000 / (long - short))
        rounds["Each further kop-oe run of the paper's sweep, units"].append((more - fewer) / 1600 / unit)
    for label, figures in rounds.items():
        show(label, spread(figures, ".1f"))
