"""Any record's history as people read it: who, when, which field or reading, from what to what, and why."""
