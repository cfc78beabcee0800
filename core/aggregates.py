"""Aggregates that SQLite and PostgreSQL spell differently."""

from typing import Any

from django.db.models import Aggregate, TextField


class JoinedIds(Aggregate):
    """The ids as one text, with commas between them and in no particular order."""

    template = "STRING_AGG((%(expressions)s)::text, ',')"
    output_field = TextField()

    def as_sqlite(self, compiler: Any, connection: Any, **extra: Any) -> Any:
        return self.as_sql(compiler, connection, template="GROUP_CONCAT(%(expressions)s)", **extra)
