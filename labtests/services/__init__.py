"""Every write. A service checks the role, locks the row and signs the history entry."""
