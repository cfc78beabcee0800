"""A project at a glance: its results as a table, statistics, plots and logs. Pages, the API and the report share them."""
