"""Usage: peer.py PACKAGE FOLDER WARM-UP ANSWERS. Fits each record of FOLDER/train, and runs on FOLDER/test.

Each package gets standardised signals and a grid of orders. Each order is fitted to the first three
quarters of a record, and the one whose free run is best on the last quarter is fitted again to all.
"""

import json
import math
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

# A forward regression among more candidates takes minutes for each record.
MOST_TERMS = 2000

Array = NDArray[np.float64]
# A model takes all inputs and the outputs of the warm-up.
Model = Callable[[Array, Array], Array]
Fitter = Callable[[Array, Array], Model]


def sysidentpy() -> list[Fitter]:
    """Polynomial NARX models by forward regression, with the number of terms from an information criterion."""
    from sysidentpy.basis_function import Polynomial
    from sysidentpy.model_structure_selection import FROLS
    from sysidentpy.parameter_estimation import LeastSquares

    def fit(degree: int, output_lags: int, input_lags: int, u: Array, y: Array) -> Model:
        if math.comb(output_lags + input_lags * u.shape[1] + degree, degree) > MOST_TERMS:
            raise ValueError("too many candidate terms")
        model = FROLS(
            ylag=output_lags,
            xlag=input_lags if u.shape[1] == 1 else [list(range(1, input_lags + 1))] * u.shape[1],
            n_info_values=25,
            info_criteria="bic",
            estimator=LeastSquares(),
            basis_function=Polynomial(degree=degree),
        )
        model.fit(X=u, y=y[:, None])
        return lambda u, known: model.predict(X=u, y=known[: model.max_lag, None]).ravel()

    return [partial(fit, *orders) for orders in [(1, 10, 10), (2, 4, 8), (2, 10, 10), (3, 4, 8)]]


def sippy() -> list[Fitter]:
    """Linear state-space models by two subspace methods. The package has no nonlinear models."""
    from sippy_unipi import functionsetSIM, system_identification

    def fit(method: str, order: int, u: Array, y: Array) -> Model:
        found = system_identification(y[None, :], u.T, method, SS_fixed_order=order)
        return lambda u, known: functionsetSIM.SS_lsim_process_form(found.A, found.B, found.C, found.D, u.T)[1].ravel()

    return [partial(fit, *orders) for orders in product(("N4SID", "PARSIM-K"), (2, 4, 6, 9))]


def jax_sysid() -> list[Fitter]:
    """A linear state-space model plus shallow networks, with the sizes and the epochs of the manual's example."""
    import jax
    from jax_sysid.models import Model as StateSpace

    jax.config.update("jax_enable_x64", True)

    def advance(x: Any, u: Any, params: list[Any]) -> Any:  # noqa: ANN401
        a, b, from_state, from_input, bias, back, level = params[:7]
        return a @ x + b @ u + back @ jax.nn.sigmoid(from_state @ x + from_input @ u + bias) + level

    def observe(x: Any, u: Any, params: list[Any]) -> Any:  # noqa: ANN401
        c, from_state, bias, back, level = params[7:]
        return c @ x + back @ jax.nn.sigmoid(from_state @ x + bias) + level

    def fit(states: int, u: Array, y: Array) -> Model:
        inputs, hidden, draw = u.shape[1], 5, np.random.default_rng(0).normal
        model = StateSpace(states, 1, inputs, state_fcn=jax.jit(advance), output_fcn=jax.jit(observe))
        dynamics = [0.5 * np.eye(states), draw(0, 0.1, (states, inputs))]
        network = [
            draw(0, 0.1, (hidden, states)),
            draw(0, 0.5, (hidden, inputs)),
            np.zeros(hidden),
            draw(0, 0.5, (states, hidden)),
        ]
        sensor = [
            draw(0, 0.1, (1, states)),
            draw(0, 0.5, (hidden, states)),
            np.zeros(hidden),
            draw(0, 0.5, (1, hidden)),
        ]
        model.init(params=[*dynamics, *network, np.zeros(states), *sensor, np.zeros(1)])
        model.loss(rho_x0=1e-4, rho_th=1e-4)
        model.optimization(adam_epochs=1000, lbfgs_epochs=1000, iprint=-1)
        model.fit(y[:, None], u)
        return lambda u, known: np.ravel(model.predict(model.learn_x0(u[: len(known)], known[:, None]), u)[0])

    return [partial(fit, states) for states in (3, 8)]


def errors(fitters: list[Fitter], u: Array, y: Array) -> Iterator[float]:
    split = 3 * len(y) // 4
    for fitter in fitters:
        try:
            run = fitter(u[:split], y[:split])(u, y[:50])
        except (ValueError, np.linalg.LinAlgError):
            run = np.full(len(y), np.nan)
        yield float(np.nan_to_num(np.mean((run - y)[split:] ** 2), nan=np.inf))


def read(file: Path) -> tuple[Array, Array]:
    table = np.genfromtxt(file, delimiter=",", names=True)
    return np.column_stack([table[name] for name in table.dtype.names or () if name[0] == "u"]), table["y"]


def main(package: str, folder: str, warm_up: str, target: str) -> None:
    warnings.simplefilter("ignore")
    fitters = {"sysidentpy": sysidentpy, "sippy-unipi": sippy, "jax-sysid": jax_sysid}[package]()
    answers = {}
    for file in sorted(Path(folder, "train").iterdir()):
        (u, y), (new_u, new_y) = read(file), read(Path(folder, "test", file.name))
        standard_u, standard_y = (u - u.mean(0)) / u.std(0), (y - y.mean()) / y.std()
        began = time.perf_counter()
        model = fitters[int(np.argmin(list(errors(fitters, standard_u, standard_y))))](standard_u, standard_y)
        seconds = time.perf_counter() - began
        run = model((new_u - u.mean(0)) / u.std(0), (new_y[: int(warm_up)] - y.mean()) / y.std())
        answers[file.name] = {"seconds": seconds, "predicted": (y.mean() + y.std() * run).tolist()}
    Path(target).write_text(json.dumps(answers))


if __name__ == "__main__":
    main(*sys.argv[1:])
