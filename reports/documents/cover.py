"""The cover of a report: what ISO/IEC 17025, clause 7.8, asks of the report as a whole."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from itertools import groupby

from django.utils import timezone

from labtests import symbols
from labtests.models import LabTest, State
from projects.models import Project
from reports.documents import blocks
from reports.documents.blocks import Block, Section, facts, heading, paragraph, typed
from reports.documents.letterhead import Letterhead, one_line
from reports.documents.tables import Column, Table, lay_out


@dataclass(frozen=True)
class Edition:
    """Which report this is. Without a `reference` it is a draft."""

    title: str = ""
    remarks: str = ""
    reference: str = ""
    issued_by: str = ""
    issued_at: datetime | None = None
    verify_at: str = ""
    # For an amendment: the report that it replaces, why, and each change as what was done, to which test, and how.
    amends: str = ""
    reason: str = ""
    changes: Sequence[tuple[str, str, str]] = ()
    # The names of the tests that were chosen, but are under review.
    left_out: Sequence[str] = ()


@dataclass
class Scope:
    """What a report covers, gathered as its tests go by."""

    samples: set[int] = field(default_factory=set)
    received: set[date | None] = field(default_factory=set)
    tested: set[date | None] = field(default_factory=set)
    methods: dict[tuple[str, str, str], int] = field(default_factory=dict)

    def add(self, test: LabTest) -> None:
        self.samples.add(test.sample_id)
        self.received.add(test.sample.received_on)
        self.tested.add(test.tested_on)
        place = f"External: {test.external_laboratory or 'not named'}" if test.state == State.EXTERNAL else ""
        method = (test.declaration.title, place, test.designation)
        self.methods[method] = self.methods.get(method, 0) + 1


def cover(project: Project, edition: Edition, scope: Scope, volume: str, paper: Letterhead) -> Section:
    laboratory = paper.laboratory
    tested_here = any(not place for _, place, _ in scope.methods)
    about = [
        ("Report", edition.reference or "Draft, not issued"),
        ("Volume", volume),
        ("Date of issue" if edition.reference else "Date", paper.day(edition.issued_at or timezone.now())),
        ("Authorised by", typed(edition.issued_by)),
        ("Project no.", typed(project.code)),
        ("Location", typed(project.location)),
        ("Client", typed("\n".join(filter(None, [project.client, project.client_contact])))),
        ("Samples", str(len(scope.samples))),
        ("Received", _span(scope.received, paper)),
        ("Tested", _span(scope.tested, paper)),
        ("Place of testing", typed(one_line(f"{laboratory.name}\n{laboratory.address}")) * tested_here),
    ]
    code_width = 110
    room = paper.width - code_width - blocks.GAP
    content = [
        paragraph("", above=0),
        paragraph(typed(edition.title) or "Report of laboratory tests on soil", style="bold", size=24, above=44),
        paragraph(typed(project.name), style="quiet", size=15, above=14),
        paragraph("", above=18),
        blocks.beside([[facts(about, room, 85, size=10)], _verification(edition, 82)], [room, code_width]),
        *_amendment(edition, paper.width),
    ]
    if edition.left_out:
        names = [Column("Test", list(map(typed, edition.left_out)), numeric=False)]
        why = "These results are under review: they have been reopened, or something that they rest on has changed."
        content += [heading("Left out"), paragraph(why, size=9.5), *lay_out([Table("", names)], paper.width)]
    if edition.remarks.strip():
        content += [heading("Remarks"), paragraph(typed(edition.remarks.strip()), size=9.5)]
    if scope.methods:
        content += [heading("Contents"), blocks.contents(), heading("Tests reported"), *_methods(scope, paper.width)]
    else:
        nothing = "Every result of the earlier report is withdrawn." if edition.amends else "No test has results yet."
        content += [heading("Tests reported"), paragraph(nothing, size=9.5)]
    return Section("", content, running=f"Project {one_line(project.code)}")


def _span(days: Iterable[date | None], paper: Letterhead) -> str:
    known = sorted(filter(None, days))
    return " to ".join(dict.fromkeys(paper.day(day) for day in known[:1] + known[-1:]))


def _verification(edition: Edition, width: float) -> list[Block]:
    if not edition.verify_at:
        return []
    return [
        blocks.qr_code(edition.verify_at, width),
        paragraph("Scan to see whether this report is still current.", size=7.5, above=9),
        paragraph(symbols.literal(edition.verify_at), style="quiet", size=6.5),
    ]


def _amendment(edition: Edition, width: float) -> list[Block]:
    if not edition.amends:
        return []
    columns = [
        Column(name, [change[index] for change in edition.changes], numeric=False)
        for index, name in enumerate(["Change", "Test", "Results"])
    ]
    return [
        heading("Amendment"),
        paragraph(typed(edition.reason), lead=f"This report replaces {edition.amends}.", size=9.5),
        *(lay_out([Table("", columns)], width) if edition.changes else [paragraph("No result has changed.", size=9.5)]),
    ]


def _methods(scope: Scope, width: float) -> list[Block]:
    rows = []
    for (title, place), methods in groupby(sorted(scope.methods), lambda method: method[:2]):
        counts = {method[2] or "Not stated": scope.methods[method] for method in methods}
        rows.append((title, "; ".join(counts), place or "This laboratory", str(sum(counts.values()))))
    columns = [
        Column(name, [typed(row[index]) for row in rows], numeric=name == "Number")
        for index, name in enumerate(["Test", "Method", "Tested by", "Number"])
    ]
    return lay_out([Table("", columns)], width)
