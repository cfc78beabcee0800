"""The rows that a project keeps from its files, in the database and out of it."""

import sys
from collections import Counter, defaultdict
from collections.abc import Collection, Generator, Iterator
from dataclasses import dataclass, replace
from itertools import chain, groupby
from typing import Any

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


class Store:
    """A project's rows as an import meets them, one part of its file after another."""

    def __init__(self, project: Project) -> None:
        self._project = project
        # Every group, with the common rows. This is carried from part to part, since a preview writes nothing.
        self.common = outline(project)
        self._add_rows(self.common, [partition.COMMON])

    def held(self, names: Collection[str]) -> Tables:
        """What the project has for these places."""
        tables = Tables({name: replace(table, rows=list(table.rows)) for name, table in self.common.items()})
        self._add_rows(tables, [name for name in names if name != partition.COMMON])
        return tables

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

    def revision(self, held: Tables, merged: Tables, links: dict[str, dict[str, Any]], places: list[str]) -> "Revision":
        """What differs from `held`. Call `carry_over` first."""
        runs, growth = {}, Counter[str]()
        for name, table in merged.items():
            before = partition.rows_by_place(held.get(name) or Table(name), held)
            after = partition.rows_by_place(table, merged)
            runs[name] = {
                place: list(_runs(self.common[name], rows))
                for place in before | after
                if (rows := after.get(place, [])) != before.get(place)
            }
            growth[name] = len(table.rows) - len(held.rows(name))
        return Revision(places, self.common, runs, growth, links)


@dataclass
class Revision:
    """The kept rows and links that one part of a file replaces."""

    # New ones are listed in this order.
    places: list[str]
    # As `Store.common` is after this part.
    common: Tables
    # By group and then by place.
    runs: dict[str, dict[str, list[AgsRows]]]
    growth: Counter[str]
    # By kind and then by key: a record's id, or the record itself if it has none yet.
    links: dict[str, dict[str, Any]]

    def write(self, project: Project) -> None:
        """Call this once the records have been written."""
        place_ids = _place_ids(project, [*self.places, *(place for found in self.runs.values() for place in found)])
        for group in self._write_groups(project):
            if changed := self.runs[group.name]:
                group.runs.filter(place__name__in=changed.keys() & set(self.places)).delete()
                for place, runs in changed.items():
                    for run in runs:
                        run.group_id, run.place_id = group.pk, place_ids[place]
                AgsRows.objects.bulk_create(chain.from_iterable(changed.values()), batch_size=_FETCHED_AT_ONCE)
        for kind, found in self.links.items():
            links_in(project).filter(place__name__in=self.places, kind=kind).delete()
            made = (
                AgsLink(
                    place_id=place_ids[partition.place_of(borehole_of(key))],
                    kind=kind,
                    key=key,
                    record=record if isinstance(record, int) else record.pk,
                )
                for key, record in found.items()
            )
            AgsLink.objects.bulk_create(made, batch_size=_ROWS_AT_ONCE)

    def _write_groups(self, project: Project) -> list[AgsGroup]:
        counts = dict(project.ags_groups.values_list("name", "row_count"))
        groups = [
            AgsGroup(
                project=project,
                name=name,
                parent=table.parent,
                keys=list(table.keys),
                description=table.description,
                columns=[[heading, one.unit, one.type, one.description] for heading, one in table.columns.items()],
                filled=sorted(table.filled),
                row_count=counts.get(name, 0) + self.growth[name],
            )
            for name, table in self.common.items()
            if name in counts or self.growth[name]
        ]
        return AgsGroup.objects.bulk_create(
            groups,
            update_conflicts=True,
            unique_fields=["project", "name"],
            update_fields=["columns", "filled", "row_count"],
        )


def _place_ids(project: Project, names: list[str]) -> dict[str, int]:
    names = list(dict.fromkeys(names))
    ids = dict(project.ags_places.filter(name__in=names).values_list("name", "pk"))
    made = AgsPlace.objects.bulk_create(AgsPlace(project=project, name=name) for name in names if name not in ids)
    return ids | {place.name: place.pk for place in made}


def _runs(group: Table, rows: list[Row]) -> Iterator[AgsRows]:
    for start in range(0, len(rows), _ROWS_AT_ONCE):
        run = rows[start : start + _ROWS_AT_ONCE]
        used = set().union(*run)
        headings = [heading for heading in group.columns if heading in used]
        yield AgsRows(headings=headings, rows=[row.key(headings) for row in run], row_count=len(run))
