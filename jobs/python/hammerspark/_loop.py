"""The inner loop of a stored model, in NumPy. docs/models.md gives its formula."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from hammerspark._blocks import Array, Block

LEVEL, RATE, INPUTS = 0, 1, 2
WIDEST = 2.0  # A factor stops growing at twice its fitted range.
SCAN = 0.125  # A steady state is looked for in steps of this share of a span.
DIFFERENCE = np.array([1.0, -1.0])


@dataclass(frozen=True)
class Loop:
    """A x[t] = s[t] + feedback(x[t - 1], x[t - 1] - x[t - 2], the inputs behind their dead times)."""

    block: Block

    def feedback(self, signals: Array) -> float:
        """Takes the level, the rate and the inputs, in their own units."""
        centres = self.block["centres"]
        z = (signals[: len(centres)] - centres) / self.block["spans"]
        total = 0.0
        for term in self.block["terms"]:
            x = np.clip(z @ term["direction"] + term["shift"] - np.arange(len(term["weights"])), -3, 3)
            factor = 1.0 if term["factor"] < 0 else min(max(z[term["factor"]], -WIDEST), WIDEST)
            total += factor * ((x * (27 + x * x) / (27 + 9 * x * x)) @ term["weights"])
        return float(self.block["bias"] + self.block["size"] * total)

    def steady(self, total: float, inputs: Sequence[float]) -> Array:
        """Returns the signals where the level has settled, or behind an integrator the rate."""
        place = RATE if self.block["integrates"] else LEVEL
        centre, span = self.block["centres"][place], self.block["spans"][place]
        signals = np.array([0.0, 0.0, *inputs])

        def force(x: float) -> float:
            signals[place] = x
            return float(total + self.feedback(signals) - sum(self.block["a"]) * x)

        sign = -1.0 if force(centre) < 0 else 1.0
        near, far = centre, centre + sign * SCAN * span
        while sign * force(far) > 0:
            gone = abs(far - centre)
            near, far = far, far + sign * (SCAN * span if gone < WIDEST * span else gone)
        signals[place] = brentq(force, near, far, xtol=np.spacing(span))
        return signals

    def poles(self) -> Array:
        return np.convolve(self.block["a"], DIFFERENCE) if self.block["integrates"] else np.array(self.block["a"])

    def simulate(self, total: Array, inputs: Array, steady: bool) -> Array:
        """Takes the sum of the inputs' chains, and a row of inputs for each of its values."""
        a = self.poles()
        level, rate = self.steady(total[0], inputs[0])[:INPUTS] if steady else (0.0, 0.0)
        # The past is kept with the latest row first.
        past = level - rate * np.arange(len(a))
        output = np.empty_like(total)
        for t, now in enumerate(total):
            signals = np.array([past[0], past[0] - past[1], *inputs[t]])
            output[t] = now + self.feedback(signals) - a[1:] @ past[:-1]
            past = np.concatenate([output[t : t + 1], past[:-1]])
        return output

    def tangent(self, total: float, inputs: Sequence[float]) -> tuple[Array, Array]:
        """Returns A and k of A dx[t] = ds[t] + k'du[t], around a steady state."""
        signals = self.steady(total, inputs)
        slopes = np.zeros(len(signals))
        for place, span in enumerate(self.block["spans"]):
            step = 1e-6 * span * np.eye(len(signals))[place]
            slopes[place] = (self.feedback(signals + step) - self.feedback(signals - step)) / (2 * step[place])
        fed_back = [0.0, slopes[LEVEL] + slopes[RATE], -slopes[RATE]]
        return np.polynomial.polynomial.polysub(self.poles(), fed_back), slopes[INPUTS:]
