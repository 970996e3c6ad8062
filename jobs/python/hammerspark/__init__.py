"""Hammerspark from Python. All fitting runs in Java, on Spark.

`identify`, `predict`, `score`, `tune` and `sweep` give Spark DataFrames. `load` reads a stored result into
models that need only NumPy and SciPy.
"""

from hammerspark._frames import identify, predict, register, score, tune
from hammerspark._launcher import jar
from hammerspark._models import LinearBlock, Model
from hammerspark._results import load
from hammerspark._sweeps import sweep

__all__ = ["LinearBlock", "Model", "identify", "jar", "load", "predict", "register", "score", "sweep", "tune"]
