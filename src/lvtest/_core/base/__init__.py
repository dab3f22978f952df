"""Utilities that are independent of the problems: errors, argument checks, memory and threads."""
