"""Utilities that are independent of the problems: errors, argument checks, memory, threads and optional imports."""
