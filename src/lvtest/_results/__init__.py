"""Reads results as people save them, and judges each row.

`formats` turns a file into rows of cells, `table` and `columns` find what they mean, and `numerals` reads the cells.
Each notes in a `reading.Reading` what it took and what it left. `checking` judges the rows, `baseline` holds two files
against each other, and `api` makes the `report`. `port_table` reads the outputs of a port with the same readers.
"""
