"""The tables of `write_table`.

A layout (`long`, `wide` or `summary`) turns rows into the `grid.Table` of its cells, with the texts of `cells`. Then
`plain` writes that as CSV or Markdown, and `latex` as LaTeX, for which `fitting` computes what fits the page.
"""
