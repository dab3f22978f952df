"""Compares a port of the problems, in any language, with ours.

`probes` gives the points, `matching` compares the port's outputs there, and `diagnosis` says what differs.
"""
