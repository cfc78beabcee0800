"""Whether the installation can do its work: for `/readyz`, for the manager, and for the log as a server starts."""
