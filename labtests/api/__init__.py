"""The views, serializers and routes of the API. They call services to write, and queries to read."""
