"""The rows that a project keeps from its files, in the database and out of it."""

from collections import defaultdict
from collections.abc import Iterable

from django.db.models import QuerySet, Sum

from core import room
from exchange.ags.dictionary import Column
from exchange.ags.tables import Row, Table, Tables
from exchange.models import AgsGroup, AgsLinks
from projects.models import Project

Links = defaultdict[str, dict[str, int]]
TESTS, ORDERS = "tests", "orders"
_KB_PER_ROW = 2


def reserve_room_for(groups: QuerySet[AgsGroup]) -> None:
    room.reserve(_KB_PER_ROW * groups.aggregate(rows=Sum("row_count", default=0))["rows"])


def kept_tables(project: Project) -> Tables:
    reserve_room_for(project.ags_groups.all())
    return Tables({group.name: _table(group) for group in project.ags_groups.order_by("pk").iterator(1)})


def _table(group: AgsGroup) -> Table:
    columns = {heading: Column(*about) for heading, *about in group.columns}
    rows = [Row([pair for pair in zip(columns, texts, strict=True) if pair[1]]) for texts in group.rows]
    return Table(group.name, group.parent, tuple(group.keys), group.description, columns, rows)


def kept_links(project: Project) -> Links:
    return defaultdict(dict, AgsLinks.objects.filter(project=project).values_list("ids", flat=True).first() or {})


def keep(project: Project, tables: Iterable[Table], links: Links) -> None:
    groups = [_group(project, table) for table in tables]
    AgsGroup.objects.bulk_create(
        groups,
        update_conflicts=True,
        unique_fields=["project", "name"],
        update_fields=["columns", "rows", "row_count"],
    )
    AgsLinks.objects.update_or_create(project=project, defaults={"ids": dict(links)})


def _group(project: Project, table: Table) -> AgsGroup:
    used = set().union(*table.rows)
    columns = table.columns | {heading: Column() for heading in sorted(used - table.columns.keys())}
    return AgsGroup(
        project=project,
        name=table.name,
        parent=table.parent,
        keys=list(table.keys),
        description=table.description,
        columns=[[heading, column.unit, column.type, column.description] for heading, column in columns.items()],
        rows=[row.key(columns) for row in table.rows],
        row_count=len(table.rows),
    )
