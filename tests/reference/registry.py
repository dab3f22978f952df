"""Every reference, by problem id."""

from . import constrained, dc, fsqp, minimax, nonsmooth, zhou_yang

REFERENCES = {
    **minimax.TEST06,
    **nonsmooth.TEST19,
    **constrained.TEST22,
    **fsqp.PARTIALS,
    **dc.DIFFERENCES,
    **zhou_yang.EXAMPLES,
}
