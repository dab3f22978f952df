"""Every reference, by problem id."""

from . import constrained, minimax, nonsmooth

REFERENCES = {
    **minimax.TEST06,
    **nonsmooth.TEST19,
    **constrained.TEST22,
}
