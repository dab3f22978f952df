"""Compares a port of the problems, in any language, with ours: all of `lvtest compare` but its options.

`probes` gives the points, and `table` reads the port's outputs there. `matching` compares them at one point,
`diagnosis` gives the verdict on a problem, and `causes` tests why it differs. `library` compares a shared library of
the original routines. Each of the two has its report.
"""
