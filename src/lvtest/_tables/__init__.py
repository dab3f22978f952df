"""Reads tables and logs as people save them.

`formats` turns a file into rows of cells, and `sections` finds the headers among them. `headings` knows what a heading
means, `columns` where each solver's results are, and `table` makes a record of each. `own_tables` knows those that
lvtest writes, and `numerals` reads the cells. Each notes in a `reading.Reading` what it took and what it left.
"""
