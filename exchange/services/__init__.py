"""What pages, the API and commands ask for: starting an import, committing it, exporting."""
