"""Every form of `routes.txt`, sent twice."""

import pytest
from django.db import connection

from tests.guards.table import ROUTES

FORMS = [route for route in ROUTES if not route.is_api and route.audiences.get("POST") not in (None, "nobody")]
# Enough for many forms to take effect. The others are refused, and must be refused alike.
FIELDS = (
    f"csrfmiddlewaretoken={'a' * 64}&name=New&code=New&username=new&role=client&method=water-content&words=Why"
    "&top_m=3&base_m=4&standard=astm&units=si&title=New&reason=Why"
)


def rows_stored():
    """Every change adds a row, if only to a history."""
    tables = set(connection.introspection.table_names()) - {"accounts_rememberedanswer", "django_session"}
    with connection.cursor() as cursor:
        cursor.execute(" UNION ALL ".join(f"SELECT '{table}', count(*) FROM {table}" for table in tables))
        return dict(cursor.fetchall())


@pytest.mark.parametrize("route", FORMS, ids=str)
def test_a_repeat_gets_the_same_answer_and_changes_nothing(world, route):
    address, who = world.address(route), "technician" if route.audiences["POST"] == "owner" else "manager"
    fields = f"{FIELDS}&share={world.cast.outsider.pk}"
    first = world.ask(who, "POST", address, fields)
    stored = rows_stored()
    again = world.ask(who, "POST", address, fields)
    assert (again.status_code, again.get("Location")) == (first.status_code, first.get("Location"))
    assert first.status_code < 500
    assert rows_stored() == stored
