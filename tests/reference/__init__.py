"""The problems in pure Python, model-transcribed from the papers and not from the Fortran.

A formula gives values only, in plain NumPy. Called on a `Jet`, the same code gives exact gradients
and Hessians. To add a collection, write a module with a table of `Reference`s by problem id, and
merge it into `REFERENCES` in `registry`.
"""

from .compare import assert_close, assert_matches
from .formula import Reference
from .registry import REFERENCES

__all__ = ["REFERENCES", "Reference", "assert_close", "assert_matches"]
