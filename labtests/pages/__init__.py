"""The views, forms and routes of the pages. They call services to write, and queries to read."""
