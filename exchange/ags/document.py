"""A file that has been read. Its rows stay packed, and become tables only for the boreholes in hand."""

import re
from array import array
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from exchange.ags import dictionary, edition3, partition, reading
from exchange.ags.definitions import apply_definitions, heading_names
from exchange.ags.dictionary import Column
from exchange.ags.log import Log
from exchange.ags.reading import Block, NotAgs
from exchange.ags.tables import Row, Table, Tables

_CHARACTER_NUMBER = re.compile(r"&#(\d{3,6});")
_IDENTIFIERS = {"HOLE_ID", *dictionary.IDENTIFIERS}

# For each block, which of its rows.
Picks = Mapping[Block, Sequence[int]]


class Document:
    def __init__(self, content: bytes, log: Log) -> None:
        self._blocks, self._is_edition_3 = reading.blocks_of(content, log)
        if not self._blocks:
            raise NotAgs("This file names an AGS group, but holds no row of data that can be read.")
        _settle_headings(self._blocks, log)
        # Every group with its columns and keys, but only the rows that speak of the file.
        self.outline = self._tables(self._whole("PROJ", "TRAN", "DICT"))
        proj, tran = self.outline.last("PROJ"), self.outline.last("TRAN")
        self.edition = (proj.get("PROJ_AGS", "3") if self._is_edition_3 else tran.get("TRAN_AGS", "4"))[:20]

    def by_place(self, kept: Tables) -> dict[str, Picks]:
        """Its rows, parted as the groups that a project has `kept` will be. The common ones come first."""
        groups = Tables(self.outline | kept)
        found: dict[str, dict[Block, array[int]]] = defaultdict(lambda: defaultdict(lambda: array("L")))
        common = found[partition.COMMON]
        for block in self._blocks:
            table = groups[edition3.group_for(block.name) if self._is_edition_3 else block.name]
            if not partition.is_by_borehole(table, groups):
                common[block].extend(range(len(block.rows)))
                continue
            heading = "HOLE_ID" if self._is_edition_3 and "LOCA_ID" not in block.headings else "LOCA_ID"
            column = block.headings.index(heading) if heading in block.headings else None
            for index in range(len(block.rows)):
                name = "" if column is None else self._identifier(block.fields(index)[column])
                found[partition.place_of(name)][block].append(index)
        return dict(found)

    def tables(self, several: Iterable[Picks]) -> Tables:
        """These rows in the file's order, under all the file's groups and columns."""
        picks: dict[Block, list[int]] = defaultdict(list)
        for one in several:
            for block, indexes in one.items():
                picks[block] += indexes
        definitions = self._whole("DICT")
        tables = self._tables({block: sorted(indexes) for block, indexes in picks.items()} | definitions)
        if definitions.keys() - picks.keys():
            tables["DICT"].rows = []
        return tables

    def _whole(self, *names: str) -> dict[Block, Sequence[int]]:
        return {block: range(len(block.rows)) for block in self._blocks if block.name in names}

    def _tables(self, picks: Picks) -> Tables:
        tables, texts = Tables(), dict[str, str]()
        for block in self._blocks:
            table, blank = Table.named(block.name), [""] * len(block.headings)
            for heading, unit, data_type in zip(block.headings, block.units + blank, block.types + blank, strict=False):
                table.columns[heading] = Column(unit, data_type.upper())
            table.rows = self._rows(block, picks.get(block, ()), texts)
            if earlier := tables.get(block.name):
                earlier.take_columns(table)
                earlier.rows += table.rows
            else:
                tables[block.name] = table
        if self._is_edition_3:
            edition3.convert(tables)
        apply_definitions(tables)
        return tables

    def _rows(self, block: Block, indexes: Sequence[int], texts: dict[str, str]) -> list[Row]:
        # A client's identifiers keep even their spaces.
        exact = [(column, heading) for column, heading in enumerate(block.headings) if heading in _IDENTIFIERS]
        rows = []
        for index in indexes:
            fields = block.fields(index)
            row = Row.of(block.headings, map(str.strip, fields), texts, block.lines[index])
            for column, heading in exact:
                if heading in row and (name := self._identifier(fields[column])) != row[heading]:
                    row[heading] = name
            rows.append(row)
        return rows

    def _identifier(self, text: str) -> str:
        """Undo the numbering by which an export carries an identifier's letters that AGS does not allow."""
        return text if self._is_edition_3 or "&#" not in text else _CHARACTER_NUMBER.sub(_letter, text)


def _letter(found: re.Match[str]) -> str:
    return chr(int(found[1])) if int(found[1]) > 255 and chr(int(found[1])).isprintable() else found[0]


def _settle_headings(blocks: list[Block], log: Log) -> None:
    seen = set()
    for block in blocks:
        headings = heading_names(block.name, block.headings)
        for given, heading in zip(block.headings, headings, strict=True):
            if given.upper() != heading:
                reason = f"The heading “{given}” is repeated or not allowed. It is kept as {heading}."
                log.remark(block.name, block.line, reason)
        block.headings = headings
        if block.name in seen:
            log.remark(block.name, block.line, "The group appears more than once. Its parts have been joined.")
        seen.add(block.name)
