"""AGS groups in memory. Every value is the text that it came as."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from exchange.ags import dictionary, units
from exchange.ags.dictionary import Column

Key = tuple[str, ...]
_MOST_SHARED = 100_000


class Row(dict[str, str]):
    """A row's values by heading, without the blank ones. `line` is 0 unless it comes from the file in hand."""

    __slots__ = ("line",)

    def __init__(self, values: Mapping[str, str] | Iterable[tuple[str, str]] = (), line: int = 0) -> None:
        super().__init__(values)
        self.line = line

    @classmethod
    def of(cls, headings: Iterable[str], values: Iterable[str], texts: dict[str, str], line: int = 0) -> "Row":
        """Most values come many times. Rows made with the same `texts` hold only one copy of each."""
        if len(texts) > _MOST_SHARED:
            texts.clear()
        pairs = zip(headings, values, strict=True)
        return cls([(heading, texts.setdefault(text, text)) for heading, text in pairs if text], line)

    def key(self, headings: Iterable[str]) -> Key:
        return tuple([self.get(heading, "") for heading in headings])

    def set(self, headings: Iterable[str], values: Iterable[str]) -> None:
        for heading, value in zip(headings, values, strict=True):
            if value:
                self[heading] = value
            else:
                self.pop(heading, None)


@dataclass
class Table:
    name: str
    parent: str = ""
    # Empty where neither the dictionary nor the file says what they are.
    keys: Key = ()
    description: str = ""
    columns: dict[str, Column] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)
    # The headings that have had values in rows that the project keeps, whether or not those are in hand.
    filled: set[str] = field(default_factory=set)

    @classmethod
    def named(cls, name: str) -> "Table":
        known = dictionary.groups().get(name)
        return cls(name, known.parent, known.keys) if known else cls(name)

    def unit(self, heading: str) -> str:
        """As the file gave it, or else the dictionary's."""
        given, known = self.columns.get(heading), dictionary.column(self.name, heading)
        return (given.unit if given else "") or (known.unit if known else "")

    def admit(self, heading: str, column: Column) -> float | None:
        """Make room for values described by `column`. Gives the factor into this table's unit, if there is one."""
        if heading not in self.columns:
            self.columns[heading] = column
            return 1
        own, known = self.columns[heading], dictionary.column(self.name, heading)
        if not self.unit(heading):
            self.columns[heading] = replace(own, unit=column.unit)
        theirs = column.unit or (known.unit if known else "")
        is_time = any(part in theirs for part in ("yy", "hh"))  # these are formats, and the values speak for themselves
        return 1 if is_time or heading in dictionary.IDENTIFIERS else units.factor(theirs, self.unit(heading))

    def put(self, row: Row, heading: str, text: str, column: Column) -> None:
        """Set a value that is in the unit of `column`."""
        by = self.admit(heading, column)
        if text:
            text = f"{text} {column.unit}".strip() if by is None else units.scaled(text, by)
        row.set([heading], [text])

    def take_columns(self, other: "Table") -> list[str]:
        """Bring another table's rows into this one's units, and name the headings for which that took a change."""
        changed = []
        for heading, column in other.columns.items():
            is_brought = any(heading in row for row in other.rows)
            if is_brought and heading not in self.filled and not any(heading in row for row in self.rows):
                self.columns[heading] = column
            elif self.admit(heading, column) != 1 and is_brought:
                changed.append(heading)
                for row in other.rows:
                    self.put(row, heading, row.get(heading, ""), column)
        return changed


class Tables(dict[str, Table]):
    def made(self, name: str) -> Table:
        """The table of this name, which is added if need be."""
        if name not in self:
            self[name] = Table.named(name)
        return self[name]

    def rows(self, name: str) -> list[Row]:
        return self[name].rows if name in self else []

    def last(self, name: str) -> Row:
        return self.rows(name)[-1] if self.rows(name) else Row()

    def ancestors(self, table: Table) -> list[str]:
        """Its parent, that one's parent, and so on."""
        found: list[str] = []
        while table.parent and table.parent not in found:
            found.append(table.parent)
            table = self.get(table.parent) or Table.named(table.parent)
        return found

    def parents_first(self) -> list[Table]:
        return sorted(self.values(), key=lambda table: len(self.ancestors(table)))

    def drop_orphans(self) -> None:
        for table in self.parents_first():
            for name in filter(None, (table.parent, "SAMP" if table.name == "LBST" else "")):
                parent = self.get(name) or Table.named(name)
                present = {row.key(parent.keys) for row in parent.rows}
                table.rows = [row for row in table.rows if row.key(parent.keys) in present]


def folded(text: str) -> str:
    """Without regard to case or spaces."""
    return "".join(text.split()).casefold()


def loosely(headings: Iterable[str], key: Key) -> tuple[str | float, ...]:
    """A key without regard to case, spaces, or the decimal places of a depth."""
    loose: list[str | float] = []
    for heading, text in zip(headings, key, strict=True):
        depth = units.number(text) if heading.endswith(("_TOP", "_DPTH", "_BASE", "_SIZE", "_DIS")) else None
        loose.append(folded(text) if depth is None else depth)
    return tuple(loose)


def link_key(*parts: str) -> str:
    """A key as one text, LOCA_ID first. No value holds a control character, so the parts cannot run together."""
    return "\x1f".join(parts)


def borehole_of(link: str) -> str:
    return link.partition("\x1f")[0]
