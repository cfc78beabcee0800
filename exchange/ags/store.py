"""The rows that a project keeps from its files, in the database and out of it."""

import sys
from collections import Counter, defaultdict
from collections.abc import Collection, Generator, Iterator
from dataclasses import dataclass, replace
from itertools import groupby

from django.db.models import QuerySet, Sum

from exchange.ags import partition
from exchange.ags.dictionary import Column
from exchange.ags.tables import Row, Table, Tables, borehole_of
from exchange.models import AgsGroup, AgsLink, AgsPlace, AgsRows
from projects.models import Project

# By kind of record, then by key, the record's id.
Links = defaultdict[str, dict[str, int]]
TESTS, ORDERS = "tests", "orders"
_ROWS_AT_ONCE = 1000
_FETCHED_AT_ONCE = 50


def rows_in(project: Project) -> QuerySet[AgsRows]:
    return AgsRows.objects.filter(place__project=project)


def links_in(project: Project) -> QuerySet[AgsLink]:
    return AgsLink.objects.filter(place__project=project)


def outline(project: Project) -> Tables:
    """Every group with its columns and keys, but no rows."""
    return Tables({group.name: _table(group) for group in project.ags_groups.order_by("pk")})


def _table(group: AgsGroup) -> Table:
    columns = {heading: Column(*about) for heading, *about in group.columns}
    return Table(group.name, group.parent, tuple(group.keys), group.description, columns, filled=set(group.filled))


def place_by_place(stored: QuerySet[AgsRows], groups: Tables) -> Iterator[Tables]:
    """The rows of one place after another, each under the project's `groups`."""
    found = stored.order_by("place", "pk").values_list("place", "group__name", "headings", "rows")
    texts: dict[str, str] = {}
    for _, runs in groupby(found.iterator(_FETCHED_AT_ONCE), lambda run: run[0]):
        tables = Tables()
        for _, name, headings, rows in runs:
            if name not in tables:
                tables[name] = replace(groups[name], rows=[])
            headings = list(map(sys.intern, headings))
            tables[name].rows += [Row.of(headings, values, texts) for values in rows]
        yield tables


def links_of(stored: QuerySet[AgsLink]) -> Links:
    links: Links = defaultdict(dict)
    for kind, key, record in stored.values_list("kind", "key", "record").iterator():
        links[kind][key] = record
    return links


def texts_of(group: AgsGroup) -> Generator[list[str], None, None]:
    """Each of its rows, with a text for every column."""
    names = [heading for heading, *_ in group.columns]
    for headings, rows in group.runs.order_by("place", "pk").values_list("headings", "rows").iterator(_FETCHED_AT_ONCE):
        for values in rows:
            yield list(Row(zip(headings, values, strict=True)).key(names))


def row_counts(project: Project) -> Counter[str]:
    """How many rows each place holds."""
    return Counter(dict(rows_in(project).values_list("place__name").annotate(Sum("row_count"))))


@dataclass
class Held:
    """What a project has for some places."""

    tables: Tables
    links: Links
    # The same links, for use in queries, and those of all other places.
    stored_links: QuerySet[AgsLink]
    other_links: QuerySet[AgsLink]


class Store:
    """A project's rows as an import meets them, one part of its file after another."""

    def __init__(self, project: Project) -> None:
        self._project = project
        # Every group, with the common rows. This is carried from part to part, since a preview writes nothing.
        self.common = outline(project)
        self._add_rows(self.common, [partition.COMMON])

    def held(self, names: Collection[str]) -> Held:
        tables = Tables({name: replace(table, rows=list(table.rows)) for name, table in self.common.items()})
        self._add_rows(tables, [name for name in names if name != partition.COMMON])
        links = links_in(self._project)
        here = links.filter(place__name__in=names)
        return Held(tables, links_of(here), here, links.exclude(place__name__in=names))

    def _add_rows(self, tables: Tables, names: list[str]) -> None:
        for found in place_by_place(rows_in(self._project).filter(place__name__in=names), tables):
            for table in found.values():
                tables[table.name].rows += table.rows

    def carry_over(self, merged: Tables) -> None:
        """Take what later parts need from this one."""
        self.common = Tables()
        for name, table in merged.items():
            used = set().union(*table.rows)
            self.common[name] = replace(
                table,
                columns=table.columns | {heading: Column() for heading in sorted(used - table.columns.keys())},
                filled=table.filled | used,
                rows=[] if partition.is_by_borehole(table, merged) else table.rows,
            )

    def write(self, held: Held, merged: Tables, links: Links, order: list[str]) -> None:
        """Store what differs from `held`. Call `carry_over` first. New places are listed in this `order`."""
        changes, growth = {}, Counter[str]()
        for name, table in merged.items():
            before = partition.rows_by_place(held.tables.get(name) or Table(name), held.tables)
            after = partition.rows_by_place(table, merged)
            changes[name] = {
                place: rows for place in before | after if (rows := after.get(place, [])) != before.get(place)
            }
            growth[name] = len(table.rows) - len(held.tables.rows(name))
        place_ids = self._place_ids([*order, *(place for found in changes.values() for place in found)])
        for group in self._write_groups(growth):
            if changed := changes[group.name]:
                if group.name in held.tables:
                    group.runs.filter(place__name__in=changed.keys() & set(order)).delete()
                runs = [run for place, rows in changed.items() for run in _runs(group, place_ids[place], rows)]
                AgsRows.objects.bulk_create(runs, batch_size=_FETCHED_AT_ONCE)
        for kind, found in links.items():
            if found != held.links[kind]:
                held.stored_links.filter(kind=kind).delete()
                made = (
                    AgsLink(place_id=place_ids[partition.place_of(borehole_of(key))], kind=kind, key=key, record=record)
                    for key, record in found.items()
                )
                AgsLink.objects.bulk_create(made, batch_size=_ROWS_AT_ONCE)

    def _place_ids(self, names: list[str]) -> dict[str, int]:
        names = list(dict.fromkeys(names))
        ids = dict(self._project.ags_places.filter(name__in=names).values_list("name", "pk"))
        made = AgsPlace.objects.bulk_create(
            AgsPlace(project=self._project, name=name) for name in names if name not in ids
        )
        return ids | {place.name: place.pk for place in made}

    def _write_groups(self, growth: Counter[str]) -> list[AgsGroup]:
        counts = dict(self._project.ags_groups.values_list("name", "row_count"))
        groups = [
            AgsGroup(
                project=self._project,
                name=name,
                parent=table.parent,
                keys=list(table.keys),
                description=table.description,
                columns=[[heading, one.unit, one.type, one.description] for heading, one in table.columns.items()],
                filled=sorted(table.filled),
                row_count=counts.get(name, 0) + growth[name],
            )
            for name, table in self.common.items()
            if name in counts or growth[name]
        ]
        return AgsGroup.objects.bulk_create(
            groups,
            update_conflicts=True,
            unique_fields=["project", "name"],
            update_fields=["columns", "filled", "row_count"],
        )


def _runs(group: AgsGroup, place_id: int, rows: list[Row]) -> Iterator[AgsRows]:
    for start in range(0, len(rows), _ROWS_AT_ONCE):
        run = rows[start : start + _ROWS_AT_ONCE]
        used = set().union(*run)
        headings = [heading for heading, *_ in group.columns if heading in used]
        yield AgsRows(
            group=group,
            place_id=place_id,
            headings=headings,
            rows=[row.key(headings) for row in run],
            row_count=len(run),
        )
