"""What the formulas of several collections use."""

from numpy import array, hstack

from . import Number, Vector


def table(text: str) -> Vector:
    return array([float(word) for word in text.split()])


def penalised(f: Number, weight: Number, c: Vector) -> Vector:
    """The minimax form of a nonlinear programme: f, then f + weight * c[i] for each constraint c[i] <= 0."""
    return f + weight * hstack([0, *c])
