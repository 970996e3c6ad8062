"""The blocks of a stored model, in NumPy. docs/models.md describes their fields."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.polynomial import HermiteE, Legendre, Polynomial
from numpy.typing import NDArray
from scipy.interpolate import BSpline
from scipy.signal import lfilter

Array = NDArray[np.float64]
Block = Mapping[str, Any]

POLYNOMIALS: dict[str, Any] = {"legendre": Legendre, "hermite": HermiteE, "monomial": Polynomial}
SPLINE_DEGREES = {"piecewise": 1, "spline": 3}
LINEAR = ("delay", "taps", "rational", "integrator")


def curve(block: Block, x: Array) -> Array:
    """Returns a curve's values. Outside its range it goes on as a straight line."""
    family, c = block["basis"].split(":")[0], np.array(block["c"])
    if family in SPLINE_DEGREES:
        degree = SPLINE_DEGREES[family]
        function = BSpline(2 * np.arange(-degree, len(c) + 1) / (len(c) - degree) - 1, c, degree)
        slope = function.derivative()
    else:
        function = POLYNOMIALS[family](c)
        slope = function.deriv()
        if "low" not in block:
            return np.asarray(function(x))
    low, high = block.get("low", -1), block.get("high", 1)
    position = 2 * (x - low) / (high - low) - 1
    edge = np.clip(position, -1, 1)
    return np.asarray(function(edge) + slope(edge) * (position - edge))


def polynomials(block: Block) -> tuple[Array, Array]:
    """Returns B and A of a linear block, in rising powers of the delay operator."""
    match block["type"]:
        case "delay":
            return np.append(np.zeros(block["rows"]), 1.0), np.ones(1)
        case "integrator":
            return np.ones(1), np.array([1.0, -1.0])
        case "taps":
            return np.array(block["g"]), np.ones(1)
        case _:
            return np.array(block["b"]), np.array(block["a"])


def backlash(width: float, position: float, x: Array) -> Array:
    moved = np.empty_like(x)
    for t, value in enumerate(x.tolist()):
        moved[t] = position = min(max(position, value - width / 2), value + width / 2)
    return moved


def rate_limit(largest_move: float, position: float, x: Array) -> Array:
    moved = np.empty_like(x)
    for t, value in enumerate(x.tolist()):
        moved[t] = position = min(max(value, position - largest_move), position + largest_move)
    return moved


def simulate(blocks: Sequence[Block], x: Array, steady: bool) -> Array:
    """Runs blocks in a row. If `steady`, each has seen its first input for ever, and otherwise zeros."""
    for block in blocks:
        past = float(x[0]) if steady else 0.0
        match block["type"]:
            case "curve":
                x = curve(block, x)
            case "integrator":
                x = np.cumsum(x)
            case "delay":
                x = np.concatenate([np.full(block["rows"], past), x])[: len(x)]
            case "backlash":
                x = backlash(block["width"], past, x)
            case "rate-limit":
                x = rate_limit(block["width"] * block["sample_time"], past, x)
            case "taps" | "rational":
                b, a = polynomials(block)
                x = lfilter(b, a, x - past) + past * (sum(b) / sum(a))
            case unknown:
                raise ValueError(f"unknown block {unknown!r}; use a newer hammerspark")
    return x


def steady(blocks: Sequence[Block], x: float) -> float:
    """Returns where some blocks settle under a constant input. An integrator counts as empty."""
    if any(block["type"] == "integrator" for block in blocks):
        return 0.0
    return float(simulate(blocks, np.array([float(x)]), steady=True)[0])


def tangent(blocks: Sequence[Block], x: float) -> tuple[Array, Array]:
    """Returns B and A of some blocks for small changes around a constant input."""
    b, a = np.ones(1), np.ones(1)
    for block in blocks:
        if block["type"] in LINEAR:
            numerator, denominator = polynomials(block)
            b, a = np.convolve(b, numerator), np.convolve(a, denominator)
        elif block["type"] == "curve":
            step = 1e-6 * (block.get("high", 1) - block.get("low", -1))
            b = b * np.diff(curve(block, np.array([x - step, x + step]))) / (2 * step)
        x = steady([block], x)
    return b, a
