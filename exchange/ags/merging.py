"""Joining a file's rows to each other and to those that the project already holds."""

from collections import defaultdict
from dataclasses import replace

from exchange.ags.definitions import parent_of
from exchange.ags.dictionary import FILE_GROUPS, SAMPLE_KEYS, Column
from exchange.ags.log import Log
from exchange.ags.tables import Key, Row, Table, Tables, loosely

# Every file repeats these, often with nothing but their keys, so a blank in them takes no earlier value away.
_REGISTERS = ("PROJ", "LOCA", "SAMP")


def merge(held: Tables, incoming: Tables, log: Log) -> Tables:
    """What the project holds once the file is in. `held` is left as it is."""
    merged = Tables(
        {name: replace(table, columns=dict(table.columns), rows=list(table.rows)) for name, table in held.items()}
    )
    parents = _Parents(merged, log)
    # A schedule names samples without being their child, so it comes after them.
    for table in sorted(incoming.parents_first(), key=lambda table: table.name == "LBST"):
        target = merged.setdefault(table.name, replace(table, columns={}, rows=[]))
        for heading in target.take_columns(table):
            reason = f"{heading} is in {table.unit(heading)}, but joins values in {target.unit(heading)}."
            log.remark(table.name, table.rows[0].line, reason)
        for row in table.rows:
            parents.adopt(target, row, table.name)
            if table.name == "LBST":
                parents.adopt(replace(target, parent="SAMP"), row, table.name)
        if table.rows:
            _update(target, table, merged, log)
    if files := incoming.rows("FILE"):
        log.remark("FILE", files[0].line, "Attached files are not imported, so references to them do not go out again.")
    return merged


class _Parents:
    """Finds each row's parent and gives the row that one's spelling of their keys. A missing parent is added."""

    def __init__(self, tables: Tables, log: Log) -> None:
        self._tables, self._log = tables, log
        self._exact: dict[str, set[Key]] = {}
        self._loose: dict[str, dict[tuple[str | float, ...], list[Key]]] = defaultdict(lambda: defaultdict(list))

    def adopt(self, table: Table, row: Row, source: str) -> None:
        if not table.parent:
            return
        parent = self._tables.made(table.parent)
        if parent.name not in self._exact:
            self._exact[parent.name] = set()
            for known in parent.rows:
                self._register(parent, known.key(parent.keys))
        key = row.key(parent.keys)
        if key in self._exact[parent.name]:
            return
        found = self._loose[parent.name].get(loosely(parent.keys, key), [])
        if len(found) == 1:
            self._log.remark(source, row.line, f"{_named(key)} is taken to be {_named(found[0])} of {parent.name}.")
            row.set(parent.keys, found[0])
        else:
            row.set(parent.keys, self._add(parent, table, row, source))

    def _add(self, parent: Table, child: Table, row: Row, source: str) -> Key:
        added = Row([(heading, row[heading]) for heading in parent.keys if heading in row], row.line)
        for heading in added:
            parent.admit(heading, child.columns.get(heading) or Column())
        self.adopt(parent, added, source)
        key = added.key(parent.keys)
        if key not in self._exact[parent.name]:
            self._log.remark(source, row.line, f"Its parent is missing from {parent.name}, and has been added.")
            parent.rows.append(added)
            self._register(parent, key)
        return key

    def _register(self, parent: Table, key: Key) -> None:
        if key not in self._exact[parent.name]:
            self._exact[parent.name].add(key)
            self._loose[parent.name][loosely(parent.keys, key)].append(key)
            if parent.name == "SAMP" and key[-1]:  # results often leave out the sample's unique id
                self._loose["SAMP"][loosely(SAMPLE_KEYS, (*key[:-1], ""))].append(key)


def _named(key: Key) -> str:
    return f"“{' · '.join(filter(None, key))}”"


def _scope(table: Table, tables: Tables) -> Key:
    """The headings shared by rows that a later file replaces together: a borehole's strata, or a test's points."""
    if table.name in ("PROJ", "TRAN"):
        return ()
    is_part_of_test = "SAMP" in tables.ancestors(table)[1:]
    if table.name == "GEOL" or is_part_of_test or not table.keys:
        return parent_of(table, tables).keys
    return table.keys


def _grouped(rows: list[Row], headings: Key) -> dict[Key, list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[row.key(headings)].append(row)
    return groups


def _update(target: Table, table: Table, tables: Tables, log: Log) -> None:
    scope = _scope(target, tables)
    held, arriving = _grouped(target.rows, scope), _grouped(_without_repeats(table, tables, log), scope)
    unclaimed = {loosely(scope, key): key for key in held if key not in arriving}
    for key, rows in arriving.items():
        if unclaimed and key not in held and table.name not in FILE_GROUPS:
            key = unclaimed.pop(loosely(scope, key), key)
            for row in rows:
                row.set(scope, key)
        held[key] = _replace(held.get(key, []), rows, table, log)
    target.rows = [row for rows in held.values() for row in rows]


def _without_repeats(table: Table, tables: Tables, log: Log) -> list[Row]:
    """Rows that share a key are all kept, unless one only repeats another. A result may truly have been found twice."""
    is_result = "SAMP" in tables.ancestors(table)
    if not table.keys:
        return table.rows
    kept, first_by_key, seen = [], dict[Key, Row](), set()
    for row in table.rows:
        first = first_by_key.setdefault(row.key(table.keys), row)
        if first is row:
            kept.append(row)
        elif row == first or (values := frozenset(row.items())) in seen:
            if is_result:
                kept.append(row)
                log.remark(table.name, row.line, "It repeats an earlier row exactly. It is kept, but counts once.")
            else:
                log.outcome(table.name, row.line, "set-aside", "It repeats an earlier row exactly.")
        elif table.name in _REGISTERS and all(first.get(heading, value) == value for heading, value in row.items()):
            first.update(row)
            log.outcome(table.name, row.line, "set-aside", "It repeats an earlier row, which has taken its values.")
        else:
            seen.add(values)
            kept.append(row)
            if table.name not in FILE_GROUPS:
                log.remark(table.name, row.line, "It has the key of an earlier row, but other values. Both are kept.")
    return kept


def _replace(held: list[Row], rows: list[Row], table: Table, log: Log) -> list[Row]:
    """The new rows of one scope, each with what its earlier self has under headings that this file lacks."""
    if not held:
        for row in rows:
            log.outcome(table.name, row.line, "new")
        return rows
    keys = () if table.name in ("PROJ", "TRAN") else table.keys
    earlier = defaultdict(list)
    for row in reversed(held):
        earlier[loosely(keys, row.key(keys))].append(row)
    for row in rows:
        if not (candidates := earlier[loosely(keys, row.key(keys))]):
            log.outcome(table.name, row.line, "new")
            continue
        before = candidates.pop()
        for heading, value in before.items():
            if heading not in table.columns or table.name in _REGISTERS:
                row.setdefault(heading, value)
        if row == before:
            log.outcome(table.name, row.line, "unchanged")
        else:
            log.outcome(table.name, row.line, "changed", _difference(before, row))
    left = [row for candidates in earlier.values() for row in reversed(candidates)]
    if table.name in _REGISTERS[1:]:
        return rows + left
    for row in left:
        log.removed(table.name, f"{_named(row.key(keys) or tuple(row.values())[:4])} is no longer in the file.")
    return rows


def _difference(before: Row, after: Row) -> str:
    changes = [
        f"{heading} was “{before.get(heading, '')[:80]}” and is now “{after.get(heading, '')[:80]}”"
        for heading in sorted(before | after)
        if before.get(heading) != after.get(heading)
    ]
    return "; ".join(changes) + "."
