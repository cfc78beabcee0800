"""Tables in files as people and loggers save them: CSV, TSV, spaced text and XLSX.

`files` turns bytes into rows of text, `table` finds the header among them, `values` and `clocks` read the cells, and
`mapping` fits the columns to what a caller wants. None of them guesses: a doubt is added to the `Questions`.
"""
