"""A stored model, and its linear parts."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import groupby
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import signal

from hammerspark import _blocks
from hammerspark._blocks import Array
from hammerspark._loop import Loop

if TYPE_CHECKING:
    import control


@dataclass(frozen=True, eq=False)
class LinearBlock:
    """The filter B/A, with its delay. Both are in rising powers of the delay operator, as `lfilter` takes them."""

    b: Array
    a: Array
    sample_time: float

    def _in_falling_powers_of_z(self) -> tuple[Array, Array]:
        size = max(len(self.b), len(self.a))
        b, a = (np.pad(part, (0, size - len(part))) for part in (self.b, self.a))
        return (np.trim_zeros(b, "f") if b.any() else np.zeros(1)), a

    def to_scipy(self) -> signal.dlti:
        """Returns the filter as a discrete `scipy.signal.TransferFunction`."""
        return signal.TransferFunction(*self._in_falling_powers_of_z(), dt=self.sample_time)

    def to_control(self) -> "control.TransferFunction":
        """Returns the filter as a `control.TransferFunction`, which needs the package `control`."""
        import control

        return control.tf(*self._in_falling_powers_of_z(), self.sample_time)


@dataclass(frozen=True, eq=False)
class Model:
    """The model of one output.

    Attributes:
        sample_time: In the unit of the log's time column, or 1 if it had none.
        blocks: The parsed column `model`.
        row: All columns of its row of `fits`, such as `gain` and `time_constant`.
        verdict: `good`, `rough` or `unusable`. A sweep, and a result of format 1 or 2, gives none.
        fit_expected: The FIT to expect against the plant's response without noise. Likewise.
    """

    experiment: str
    estimator: str
    output: str
    inputs: tuple[str, ...]
    status: str
    findings: tuple[str, ...]
    sample_time: float
    blocks: Mapping[str, Any] = field(repr=False)
    row: Mapping[str, Any] = field(repr=False)
    verdict: str | None = None
    fit_expected: float | None = None

    def simulate(self, *inputs: ArrayLike) -> Array:
        """Returns what `predict` gives without a warm-up, for one evenly sampled array for each of `inputs`."""
        signals = [np.asarray(one, dtype=np.float64) for one in inputs]
        shapes = [one.shape for one in signals]
        if len(signals) != len(self.inputs) or any(len(shape) != 1 or shape != shapes[0] for shape in shapes):
            raise ValueError(f"give one array of one length for each of {self.inputs}, not the shapes {shapes}")
        for name, values in zip(self.inputs, signals, strict=True):
            if not np.isfinite(values).all():
                raise ValueError(f"the input {name!r} is not finite at index {np.argmin(np.isfinite(values))}")
        if signals[0].size == 0:
            return np.zeros(0)
        steady = self.blocks["start"] == "steady"
        total = np.zeros_like(signals[0])
        for chain, values in zip(self.blocks["inputs"], signals, strict=True):
            total += _blocks.simulate(chain["blocks"], values, steady)
        if loop := self._loop():
            late = [
                _blocks.simulate([block for block in self._chain(place) if block["type"] == "delay"], values, steady)
                for place, values in enumerate(signals)
            ]
            return loop.simulate(total, np.column_stack(late), steady) + float(self.blocks["offset"])
        return _blocks.simulate(self.blocks["output"]["blocks"], total, steady) + float(self.blocks["offset"])

    def linearise(self, *levels: float, input: str | int = 0) -> LinearBlock:
        """Returns how small changes of an input reach y, while each of `inputs` stands at its level.

        Backlash and a rate limit are left out. An integrator counts as empty.
        """
        if len(levels) != len(self.inputs):
            raise ValueError(f"give one level for each of {self.inputs}, not {levels}")
        chain = self._chain(input)
        place = self.inputs.index(input) if isinstance(input, str) else input
        total = sum(_blocks.steady(self._chain(other), level) for other, level in enumerate(levels))
        b, a = _blocks.tangent(chain, levels[place])
        if loop := self._loop():
            poles, direct = loop.tangent(total, levels)
            # The input also reaches the loop's terms, behind its dead time.
            late, _ = _blocks.tangent([block for block in chain if block["type"] == "delay"], 0.0)
            b, a = np.polynomial.polynomial.polyadd(b, direct[place] * np.convolve(late, a)), np.convolve(a, poles)
        else:
            b = b * _blocks.tangent(self.blocks["output"]["blocks"], total)[0]
        return LinearBlock(b, a, self.sample_time)

    def curve(self, u: ArrayLike, input: str | int = 0) -> Array:
        """Returns the static curve of an input. It shares the gain with the input's linear blocks."""
        values = np.asarray(u, dtype=np.float64)
        curves = [block for block in self._chain(input) if block["type"] == "curve"]
        return _blocks.curve(curves[0], values) if curves else np.zeros_like(values)

    def linear_blocks(self, input: str | int = 0) -> list[LinearBlock]:
        """Returns the filters of an input: one, or for Wiener-Hammerstein, one on each side of the curve.

        The poles of an inner loop are not among them. `linearise` gives the whole path.
        """
        filters = []
        for linear, run in groupby(self._chain(input), lambda block: block["type"] in _blocks.LINEAR):
            if linear:
                b, a = np.ones(1), np.ones(1)
                for numerator, denominator in map(_blocks.polynomials, run):
                    b, a = np.convolve(b, numerator), np.convolve(a, denominator)
                filters.append(LinearBlock(b, a, self.sample_time))
        return filters

    def _loop(self) -> Loop | None:
        return next((Loop(block) for block in self.blocks["output"]["blocks"] if block["type"] == "loop"), None)

    def _chain(self, input: str | int) -> list[_blocks.Block]:
        if input not in (*self.inputs, *range(len(self.inputs))):
            raise ValueError(f"there is no input {input!r} among {self.inputs}")
        return list(self.blocks["inputs"][self.inputs.index(input) if isinstance(input, str) else input]["blocks"])
