"""What the database knows of its tables' sizes, from which it plans its queries."""

from django.db import connection, models


def refresh_statistics(*kinds: type[models.Model]) -> None:
    """For a long transaction that adds many rows, which PostgreSQL would only notice after it has ended.

    Until then it joins these tables as if they were still small, which can take minutes. SQLite does not need this.
    """
    if connection.vendor != "postgresql":
        return
    quote, tables = connection.ops.quote_name, []
    for kind in kinds:
        plain = [field for field in kind._meta.concrete_fields if not isinstance(field, models.JSONField)]
        tables.append(f"{quote(kind._meta.db_table)} ({', '.join(quote(str(field.column)) for field in plain)})")
    with connection.cursor() as cursor:
        cursor.execute(f"ANALYZE (SKIP_LOCKED) {', '.join(tables)}")
