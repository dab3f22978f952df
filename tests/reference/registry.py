"""Every reference, by problem id."""

from . import constrained, fsqp, minimax, nonsmooth

REFERENCES = {
    **minimax.TEST06,
    **nonsmooth.TEST19,
    **constrained.TEST22,
    **fsqp.PARTIALS,
}
