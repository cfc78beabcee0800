"""Reading records, and arranging them for pages, the API, reports and exports. Nothing here writes."""
