"""The C code, the FMU and the NumPy model of every structure, each against `predict`."""

import ctypes
import json
import re
import shutil
import sys
from collections.abc import Callable
from pathlib import Path

import control
import fmpy
import hammerspark
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from conftest import ROOT, Job, lag, shell, steps, table, tank
from fmpy import fmi2
from fmpy.fmi1 import FMICallException
from scipy import signal

GCC = ("gcc", "-std=c99", "-Wall", "-Wextra", "-Werror", "-pedantic", "-O2", "-fPIC", "-shared")
FMPY = Path(sys.executable).with_name("fmpy")
EXACT = 1e-9
IN_FLOAT = 1e-4


def played(u: np.ndarray) -> np.ndarray:
    stem = 0.0
    return np.array([stem := min(max(stem, value - 0.2), value + 0.2) for value in u])


def slowed(u: np.ndarray) -> np.ndarray:
    stem = 0.0
    return np.array([stem := min(max(value, stem - 0.15), stem + 0.15) for value in u])


def drained(u: np.ndarray, fan: np.ndarray | None = None) -> np.ndarray:
    """The level of a tank. A second input widens its outlet."""
    level = 1.0
    outlets = np.ones_like(u) if fan is None else 1 + 0.3 * fan
    rows = zip(lag(u, 0, 2), outlets, strict=True)
    return np.array([level := level + (1.2 + inflow - outlet * level**0.5) / 4 for inflow, outlet in rows])


PLANTS = {
    "hammerstein+loop": drained,
    "hammerstein": lambda u: lag(np.exp(u), 0.8, 2),
    "wiener": lambda u: np.tanh(2 * lag(u, 0.7, 0)),
    "hammerstein-wiener": lambda u: np.tanh(lag(u + u**3, 0.7, 1)),
    "wiener-hammerstein": lambda u: lag(np.abs(lag(u, 0.6, 1)), 0.8, 0),
    "hammerstein+integrator+backlash": lambda u: 0.1 * np.cumsum(lag(played(u), 0, 1)),
    "hammerstein+rate-limit": lambda u: lag(slowed(u), 0.6, 1),
}
CASES = [
    ("hammerstein", "--estimators kop,kop-oe,kop-smooth,linear"),
    ("hammerstein", "--paper --estimators kop,kop-oe"),
    ("hammerstein", "--structure hammerstein --basis hermite:3"),
    ("hammerstein", "--structure hammerstein --basis monomial:3 --initial zero"),
    ("hammerstein", "--structure hammerstein --basis piecewise:5"),
    ("wiener", "--structure wiener"),
    ("hammerstein-wiener", "--structure hammerstein-wiener"),
    ("wiener-hammerstein", "--structure wiener-hammerstein"),
    ("hammerstein+integrator+backlash", "--structure auto"),
    ("hammerstein+rate-limit", "--structure auto"),
    ("hammerstein+loop", "--structure auto"),
]


def compiled(source: Path, number: str = "double") -> ctypes.CDLL:
    library = source.with_suffix(f".{number}.so")
    shell(*GCC, "-Wdouble-promotion", *[f"-DHAMMERSPARK_REAL={number}"] * (number != "double"), source, "-o", library)
    assert not re.search(r"alloc|free", shell("nm", "--undefined-only", library))
    return ctypes.CDLL(str(library))


def run_c(source: Path, u: np.ndarray, number: str = "double") -> np.ndarray:
    library, real = compiled(source, number), getattr(ctypes, f"c_{number}")
    step = library[f"{source.stem}_step"]
    step.restype = real
    # The state starts as rubbish, so that a field which the start forgets shows.
    state = (real * 10_000)(*[np.nan] * 10_000)
    rows = [(real * len(row))(*row) for row in u]
    library[f"{source.stem}_start"](state, rows[0])
    return np.array([step(state, row) for row in rows])


def run_octave(folder: Path, place: int, u: np.ndarray) -> np.ndarray:
    np.savetxt(folder / "u.txt", u, "%.17g")
    call = f"load models.mat; printf('%.17g ', hammerspark_simulate(models({place + 1}), load('u.txt')))"
    return np.array(shell("octave-cli", "--norc", "--eval", call, folder=folder).split(), dtype=float)


def assert_unit_gives(file: Path, u: np.ndarray, expected: np.ndarray, steps_in_a_sample: int = 3) -> None:
    """Runs a unit in the standard's order of calls: get the outputs, set the inputs, step."""
    assert "No problems found" in shell(FMPY, "validate", file)
    shell(FMPY, "compile", "--all-warnings", "--warning-as-error", file)
    description = fmpy.read_model_description(file)
    step = float(description.defaultExperiment.stepSize) / steps_in_a_sample
    folder = fmpy.extract(file, file.with_suffix(""))
    unit = fmpy.instantiate_fmu(folder, description, "CoSimulation")
    inputs = [one.valueReference for one in description.modelVariables if one.causality == "input"]
    outputs = [one.valueReference for one in description.modelVariables if one.causality == "output"]
    unit.setupExperiment(startTime=10)
    unit.enterInitializationMode()
    unit.setReal(inputs, list(u[0]))
    unit.exitInitializationMode()
    y = []
    for index, row in enumerate(np.repeat(u, steps_in_a_sample, axis=0)):
        y.append(unit.getReal(outputs)[0])
        unit.setReal(inputs, list(row))
        unit.doStep(10 + index * step, step)
    unit.terminate()
    unit.freeInstance()
    held = np.repeat(expected, steps_in_a_sample)
    late = "one step of the simulator late" in description.description
    assert np.abs(y - (np.r_[held[0], held[:-1]] if late else held)).max() < EXACT


def assert_all_forms_predict(job: Job, folder: Path, new: pd.DataFrame) -> list[hammerspark.Model]:
    result = folder / "result"
    new.to_csv(folder / "new.csv", index=False)
    job("predict", result, folder / "new.csv", "--output", folder / "predicted")
    models = hammerspark.load(result)
    job("export", result, "--format c --model", Path(models[0].experiment))
    job("export", result, "--format fmu --time-unit s --model", Path(models[0].experiment))
    job("export", result, "--format mat")
    predictions = table(folder / "predicted", "predictions").sort_values("t")
    for place, model in enumerate(models):
        expected = predictions[predictions.estimator == model.estimator].y_predicted.to_numpy()
        u = new[list(model.inputs)].to_numpy()
        ending = model.estimator.replace("-", "_") if len(models) > 1 else ""
        (source,) = (result / "export").glob(f"*{ending}.c")
        assert np.abs(model.simulate(*u.T) - expected).max() < EXACT
        assert np.abs(run_c(source, u) - expected).max() < EXACT
        assert np.abs(run_c(source, u, "float") - expected).max() < IN_FLOAT * np.ptp(expected)
        assert np.abs(run_octave(result / "export", place, u) - expected).max() < EXACT
        assert_unit_gives(source.with_suffix(".fmu"), u, expected)
    return models


@pytest.mark.parametrize(("structure", "options"), CASES)
def test_every_form_of_a_model_gives_what_predict_gives(job: Job, tmp_path: Path, structure: str, options: str) -> None:
    u = steps(5, 1500)
    y = PLANTS[structure](u) + np.random.default_rng(5).normal(0, 0.002, len(u))
    pd.DataFrame({"u": u, "y": y}).to_csv(tmp_path / "log.csv", index=False)
    job("identify", tmp_path / "log.csv", options, "--output", tmp_path / "result")
    # Half as wide again as the fitted input, so that extrapolation is compared too.
    models = assert_all_forms_predict(job, tmp_path, pd.DataFrame({"u": 1.5 * steps(6, 300)}))
    assert {model.row["structure"] for model in models} == {structure}
    for model in models:
        assert model.verdict in ("good", "rough", "unusable")
        assert model.fit_expected == model.row["fit_expected"]


def test_a_loop_that_sees_two_inputs_has_every_form_and_a_linearisation(job: Job, tmp_path: Path) -> None:
    u, fan = steps(5, 1000), steps(7, 1000)
    y = drained(u, fan) + np.random.default_rng(5).normal(0, 0.01, len(u))
    pd.DataFrame({"u": u, "fan": fan, "y": y}).to_csv(tmp_path / "log.csv", index=False)
    job("identify", tmp_path / "log.csv", "--u u,fan --y y --output", tmp_path / "result")
    (model,) = assert_all_forms_predict(job, tmp_path, pd.DataFrame({"u": 2 * steps(6, 300), "fan": steps(8, 300)}))
    assert model.row["structure"] == "hammerstein+loop"
    levels, step = np.array([0.3, -0.2]), np.arange(80) >= 5
    for place, name in enumerate(model.inputs):
        local = model.linearise(*levels, input=name)
        still = np.outer(levels, np.ones(80))
        moved = model.simulate(*(still + 1e-6 * np.outer(np.eye(2)[place], step))) - model.simulate(*still)
        assert np.abs(1e6 * moved - signal.lfilter(local.b, local.a, step)).max() < 1e-3
    # The level is ((1.2 + u) / outlet)^2.
    assert control.dcgain(model.linearise(*levels).to_control()) == pytest.approx(2 * 1.5 / 0.94**2, rel=0.1)


def test_several_inputs_keep_their_names_as_text(job: Job, tmp_path: Path) -> None:
    names = {"valve": '*/ #error <a b="&"> ??/', "feed": "Zulauf °C \\", "level": "sample_time"}
    log = tank(1).assign(idle=steps(9, 600)).rename(columns=names)
    log.to_parquet(tmp_path / "9 ${name} ..parquet")
    job("identify", tmp_path / "9 ${name} ..parquet", "--u 2,3,5 --y 4 --output", tmp_path / "result")
    (model,) = assert_all_forms_predict(job, tmp_path, log)
    (file,) = (tmp_path / "result/export").glob("*.fmu")
    assert file.name == "model_9_name_sample_time.fmu"
    assert [one.name for one in fmpy.read_model_description(file).modelVariables][:4] == [*model.inputs, "sample_time"]
    assert model.inputs == (names["valve"], names["feed"], "idle")


def test_a_result_of_format_one_gives_the_same_forms(job: Job, tmp_path: Path) -> None:
    shutil.copytree(ROOT / "jobs/src/test/resources/format-1/identify", tmp_path / "result")
    assert len(assert_all_forms_predict(job, tmp_path, pd.DataFrame({"u": steps(2, 200)}))) == 2


@pytest.mark.parametrize(("power", "sign"), [(3, 1), (3, -1), (2, 1)])
def test_only_a_monotone_curve_has_an_inverse(job: Job, tmp_path: Path, power: int, sign: int) -> None:
    u = steps(3, 800)
    y = sign * lag(u**power + 0.2 * u, 0.8, 1) + np.random.default_rng(3).normal(0, 0.002, len(u))
    pd.DataFrame({"u": u, "y": y}).to_csv(tmp_path / "valve.csv", index=False)
    job("identify", tmp_path / "valve.csv", "--output", tmp_path / "result")
    job("export", tmp_path / "result", "--format c --output", tmp_path)
    library = compiled(tmp_path / "valve_y.c")
    assert hasattr(library, "valve_y_inverse_0") == (power == 3)
    if power == 3:
        curve, inverse = library.valve_y_curve_0, library.valve_y_inverse_0
        for function in (curve, inverse):
            function.argtypes, function.restype = [ctypes.c_double], ctypes.c_double
        wanted = np.linspace(-2, 2, 41)
        assert [inverse(curve(x)) for x in wanted] == pytest.approx(wanted.clip(u.min(), u.max()), abs=1e-12)


def test_the_linear_blocks_run_in_scipy_and_control_and_the_fmu_in_fmpy(job: Job, tmp_path: Path) -> None:
    log = tank(2)
    log.to_csv(tmp_path / "log.csv", index=False)
    job("identify", tmp_path / "log.csv", "--u valve,feed --y level --output", tmp_path / "result")
    (model,) = hammerspark.load(tmp_path / "result", "log.csv")
    u = np.r_[0, steps(4, 99)]
    expected = model.simulate(u, np.zeros(100))
    (block,) = model.linear_blocks("valve")
    inner = model.curve(u, "valve") - model.curve(0, "valve")
    assert block.sample_time == 0.5
    assert signal.dlsim(block.to_scipy(), inner)[1].ravel() == pytest.approx(expected - expected[0], abs=EXACT)
    assert control.forced_response(block.to_control(), inputs=inner).outputs == pytest.approx(
        expected - expected[0], abs=EXACT
    )
    with pytest.raises(ValueError, match="one array of one length for each"):
        model.simulate(u)

    job("export", tmp_path / "result", "--format fmu --time-unit s --model log.csv --output", tmp_path)
    shell(FMPY, "compile", tmp_path / "log_level.fmu")
    inputs = pd.DataFrame({"time": np.arange(100) / 2, "valve": u, "feed": 0.0}).to_records(index=False)
    found = fmpy.simulate_fmu(tmp_path / "log_level.fmu", input=inputs, stop_time=49.5, output_interval=0.5)
    assert found["level"] == pytest.approx(np.r_[expected[0], expected[:-1]], abs=EXACT), "feed has no delay"
    assert "no model of an experiment named 'x'" in job("export", tmp_path / "result", "--model x", status=2)


def exported_with_filter(job: Job, folder: Path, b: np.ndarray, a: np.ndarray) -> tuple[Path, hammerspark.Model]:
    """Returns the C code of a stored model whose filter has been exchanged."""
    tank(1).to_csv(folder / "log.csv", index=False)
    job("identify", folder / "log.csv", "--u valve --y level --output", folder / "result")
    (part,) = (folder / "result/fits").iterdir()
    fits = pq.read_table(part)
    model = json.loads(fits["model"][0].as_py())
    model["inputs"][0]["blocks"][-1].update(b=list(b), a=list(a))
    pq.write_table(fits.drop_columns(["g", "model"]).append_column("model", pa.array([json.dumps(model)])), part)
    job("export", folder / "result", "--format c --model log.csv")
    return folder / "result/export/log_level.c", hammerspark.load(folder / "result")[0]


SLOW_PAIR = 0.9995 * np.exp([0.002j, -0.002j])


@pytest.mark.parametrize(
    ("zeros", "poles"),
    [
        ([], [0.998, 0.997, 0.996]),
        ([0.9999], [0.99995, 0.99, 0.2]),
        ([0.996, 0.997, -0.5, 3, 0.1], [*SLOW_PAIR, 0.99, -0.9, 0]),
    ],
)
def test_slow_plants_keep_their_accuracy_in_float(job: Job, tmp_path: Path, zeros: list, poles: list) -> None:
    b, a = np.atleast_1d(np.poly(zeros)), np.poly(poles).real
    source, model = exported_with_filter(job, tmp_path, b * a.sum() / b.sum(), a)
    u = np.r_[steps(2, 2000), np.repeat([0.9, -0.7, -0.6], 30_000)]
    expected = model.simulate(u)
    assert np.abs(run_c(source, u[:, None], "float") - expected).max() < IN_FLOAT * np.ptp(expected)


def test_an_input_that_is_no_number_is_held(job: Job, tmp_path: Path) -> None:
    source, model = exported_with_filter(job, tmp_path, np.array([0.2]), np.array([1, -0.8]))
    u = pd.Series(steps(3, 100)).mask(lambda values: values.index % 10 == 5)
    assert run_c(source, u.fillna({15: np.inf}).to_numpy()[:, None]) == pytest.approx(model.simulate(u.ffill()))
    assert np.isfinite(run_c(source, np.full((5, 1), np.nan))).all()


def test_two_units_link_into_one_program_under_the_names_of_the_standard(job: Job, tmp_path: Path) -> None:
    for name in ("left", "right"):
        tank(len(name)).to_csv(tmp_path / f"{name}.csv", index=False)
    job("identify", tmp_path, "--u valve,feed --y level --output", tmp_path / "result")
    job("export", tmp_path / "result", "--format fmu --time-unit s")
    for file in (tmp_path / "result/export").glob("*.fmu"):
        fmpy.extract(file, tmp_path / "units")
    # FMPy's copy of the header leaves out the rule of section 2.1.1, which is put back here.
    shutil.copytree(Path(fmpy.__file__).parent / "c-code", tmp_path / "include")
    header = tmp_path / "include/fmi2Functions.h"
    rule = """#ifdef FMI2_FUNCTION_PREFIX
        #define JOINED(prefix, name) prefix##name
        #define PREFIXED(prefix, name) JOINED(prefix, name)
        #define fmi2FullName(name) PREFIXED(FMI2_FUNCTION_PREFIX, name)
        #else
        #define fmi2FullName(name) name
        #endif"""
    header.write_text(header.read_text().replace("#define fmi2FullName(name) name", rule))
    units = ("left_level", "right_level")
    (tmp_path / "main.c").write_text(
        "".join(f"const char *{unit}_fmi2GetVersion(void);" for unit in units)
        + "int main(void) { return *left_level_fmi2GetVersion() != *right_level_fmi2GetVersion(); }"
    )
    sources = sorted((tmp_path / "units/sources").glob("*.c"))
    shell(*GCC[:-2], "-Iinclude", "main.c", *sources, "-o", "program", folder=tmp_path)
    shell(tmp_path / "program")
    functions = re.findall(r"#define (fmi2\w+) +fmi2FullName", header.read_text())
    found = re.findall(r" T (\w*fmi2\w+)", shell("nm", tmp_path / "program"))
    assert len(found) == 2 * 34
    assert set(found) <= {f"{unit}_{function}" for unit in units for function in functions}

    plain = (*GCC, "-DFMI2_OVERRIDE_FUNCTION_PREFIX", "-Iinclude", *sources[:2], "-o", "unit.so")
    shell(*plain, folder=tmp_path)
    assert " T fmi2DoStep" in shell("nm", tmp_path / "unit.so")


def test_a_unit_counts_seconds_and_keeps_to_the_states_of_the_standard(job: Job, tmp_path: Path) -> None:
    tank(1).to_csv(tmp_path / "plain.csv", index=False)
    tank(1).rename(columns={"t": "time (min)"}).to_csv(tmp_path / "log.csv", index=False)
    for name in ("plain", "log"):
        job("identify", tmp_path / f"{name}.csv", "--u valve,feed --y level --output", tmp_path / name)
    assert "--time-unit" in job("export", tmp_path / "plain", "--format fmu", status=2)
    job("export", tmp_path / "log", "--format fmu --output", tmp_path)
    shell(FMPY, "compile", tmp_path / "log_level.fmu")
    description = fmpy.read_model_description(tmp_path / "log_level.fmu")
    assert float(description.defaultExperiment.stepSize) == 30
    folder, said = fmpy.extract(tmp_path / "log_level.fmu", tmp_path / "unit"), []
    unit = fmpy.instantiate_fmu(folder, description, "CoSimulation", logger=lambda *call: said.append(call[-1]))

    def status(call: Callable[..., object], *arguments: object) -> int:
        with pytest.raises(FMICallException) as refusal:
            call(*arguments)
        return refusal.value.status

    assert status(unit.doStep, 0, 30) == fmi2.fmi2Error
    unit.reset()
    unit.setupExperiment(startTime=0, stopTime=60)
    unit.enterInitializationMode()
    unit.exitInitializationMode()
    unit.doStep(0, 60)
    assert status(unit.getRealStatus, fmi2.fmi2LastSuccessfulTime) == fmi2.fmi2Discard
    assert status(unit.doStep, 60, 30) == fmi2.fmi2Error
    description.guid = "{another}"
    with pytest.raises(Exception, match="instantiate"):
        fmpy.instantiate_fmu(folder, description, "CoSimulation", logger=lambda *call: said.append(call[-1]))
    assert b"GUID" in said[-1]


def test_an_unusable_model_is_code_only_by_name(job: Job, tmp_path: Path) -> None:
    tank(1).assign(level=np.random.default_rng(1).normal(size=600).cumsum()).to_csv(tmp_path / "log.csv", index=False)
    job("identify", tmp_path / "log.csv", "--u valve --y level --output", tmp_path / "result")
    assert "--model" in job("export", tmp_path / "result", "--format c", status=2)
    assert "Do not use" in job("export", tmp_path / "result", "--format c --model log.csv")
