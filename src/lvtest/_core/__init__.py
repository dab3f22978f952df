"""The thin layer over the Fortran, with `lvtest.legacy`: problems as objects. It imports no tool."""
