"""Proofs of the minima, in ball arithmetic, from the formulas. docs/reference/optima.md gives the arguments.

The stored minimiser and `locating` only say where to look: a wrong guess makes a proof fail, and never makes one false.
These modules need the extra `exact`, except for `jets`.
"""
