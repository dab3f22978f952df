"""Reads results as people save them, and judges each row.

`formats` turns a file into rows of cells, `table` and `columns` find what they mean, `names` and `numerals` read the
cells, `checking` judges the rows, and `baseline` holds two files against each other.
"""
