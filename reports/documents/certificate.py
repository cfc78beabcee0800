"""A test's certificate and a calculation's sheet. One layout serves every method, from its declaration."""

from collections.abc import Sequence

from labtests.models import Calculation, LabTest, Sheet, State
from labtests.queries.approvals import as_approved
from projects.lengths import write_length
from projects.models import Project, Sample
from reports.documents import blocks
from reports.documents.blocks import Block, Section, facts, heading, paragraph, share_of, typed
from reports.documents.letterhead import Letterhead, one_line
from reports.documents.notes import notes, working
from reports.documents.readings import reading_blocks
from reports.documents.results import drawable_charts, result_blocks, result_tables
from reports.documents.tables import lay_out
from reports.typesetting import Pdf

STATEMENT = (
    "The results relate only to the items tested, as received. Sample locations, depths and sampling dates are as "
    "supplied by the client, and may affect their validity. This document may be reproduced only in full."
)
_CALCULATION_STATEMENT = "This calculation holds only under the assumptions that it states. It is not a test result."
# A longer table of results, such as a slope's slices, waits until after the readings.
_LONGEST_FIRST = 15


def certificate_pdf(test: LabTest) -> Pdf:
    paper = Letterhead()
    return paper.typeset(
        [certificate(as_approved(test), [str(person) for person in test.testers.all()], paper)],
        kind="External result" if test.state == State.EXTERNAL else "Test certificate",
        reference=_reference(test),
        statement=STATEMENT,
        draft=not test.is_deliverable,
        watermark="UNDER REVIEW" if test.is_under_review else "DRAFT",
        end="End of certificate",
    )


def calculation_pdf(calculation: Calculation) -> Pdf:
    paper, method = Letterhead(), calculation.declaration
    latest = calculation.history.select_related("history_user").first()
    about = [("Calculation", typed(calculation.title)), ("Last changed", paper.day(calculation.updated_at))]
    assumptions = [("•", blocks.styled(assumption)) for assumption in method.assumptions]
    half = share_of(paper.width, 2)
    content = [
        paragraph(calculation.designation, style="quiet", size=9, above=0),
        blocks.beside(
            [
                [facts([*_project_facts(calculation.project), _client(calculation.project)], half, 50)],
                [facts(about, half, 60)],
            ],
            [half] * 2,
        ),
        *_body(calculation, paper, "Inputs"),
        *_under("Assumptions", [blocks.listing(assumptions, [9, paper.width - 9], ruled=False)] if assumptions else []),
        *_under("Working", working(calculation, paper.width)),
    ]
    author = one_line(str(latest.history_user or "")) if latest else ""
    signatures = [("Last changed by", author), ("Checked by", "_" * 36)]
    running = f"Calculation {calculation.pk}"
    return paper.typeset(
        [Section(method.title, content, bookmark=method.title, running=running, signatures=signatures)],
        kind="Calculation sheet",
        reference=f"Calculation {calculation.pk}, version {calculation.version}",
        statement=_CALCULATION_STATEMENT,
        draft=bool(calculation.errors),
        end="End of calculation",
    )


def certificate(test: LabTest, testers: Sequence[str], paper: Letterhead) -> Section:
    """Give it an approved test `as_approved`."""
    title = test.declaration.title
    content = [
        paragraph(_method_line(test), style="quiet", size=9, above=0),
        _identity(test, paper),
        _standing(test, paper.width),
        *_body(test, paper, "Readings"),
    ]
    name = f"{one_line(str(test.sample))} · {title}"
    return Section(
        title,
        content,
        bookmark=name,
        running=f"{_reference(test)} · {name}"[:120],
        signatures=_signatures(test, testers, paper),
    )


def _reference(test: LabTest) -> str:
    return f"Test {test.pk}, revision {test.revision}"


def depth_of(sample: Sample) -> str:
    ends = [write_length(end, sample.project.units) for end in (sample.top_m, sample.base_m)]
    return f"to {ends[1]}" if ends[1] and not ends[0] else "–".join(filter(None, dict.fromkeys(ends)))


def _project_facts(project: Project) -> list[tuple[str, str]]:
    return [
        ("Project", typed(project.name)),
        ("Project no.", typed(project.code)),
        ("Location", typed(project.location)),
    ]


def _client(project: Project) -> tuple[str, str]:
    return "Client", typed(one_line(f"{project.client}\n{project.client_contact}"))


def _identity(test: LabTest, paper: Letterhead) -> Block:
    sample, unit = test.sample, test.project.length_unit
    depth, specimen_depth = depth_of(sample), write_length(test.specimen_depth_m, test.units)
    which = [
        ("Borehole", typed(sample.borehole.name)),
        ("Depth", depth and f"{depth} {unit}"),
        ("Sample", typed(f"{sample.type} {sample.reference}".strip())),
        ("Sample ID", typed(sample.identifier)),
        ("Specimen", " at ".join(filter(None, [typed(test.specimen), specimen_depth and f"{specimen_depth} {unit}"]))),
    ]
    when = [
        ("Sampled", paper.day(sample.sampled_on)),
        ("Received", paper.day(sample.received_on)),
        ("Tested", paper.day(test.tested_on)),
    ]
    room = paper.width - 2 * blocks.GAP
    widths = [0.47 * room, 0.33 * room, 0.2 * room]
    groups = zip([_project_facts(test.project), which, when], widths, (50, 46, 40), strict=True)
    return blocks.beside([[facts(pairs, width, label)] for pairs, width, label in groups], widths)


def _standing(test: LabTest, width: float) -> Block:
    described = [
        _client(test.project),
        ("Description", typed(test.sample.description)),
        ("Condition", typed(test.sample.condition)),
    ]
    if test.state == State.EXTERNAL:
        source = typed(test.external_laboratory) or "another laboratory"
        described.append(("Source", f"External result, reproduced as reported by {source}. It was not tested here."))
    elif test.superseded_by_id:
        described.append(("Status", f"Superseded by test {test.superseded_by_id}. Do not use these results."))
    elif test.is_under_review:
        described.append(
            ("Status", "Under review. Something that these results rest on has changed. Do not rely on them yet.")
        )
    elif test.state == State.CANCELLED:
        described.append(("Status", f"Cancelled: {typed(test.cancel_reason)}"))
    return facts(described, width, 50)


def _under(title: str, content: list[Block]) -> list[Block]:
    return [heading(title), *content] if content else []


def _body(sheet: Sheet, paper: Letterhead, readings_title: str) -> list[Block]:
    """What every reader wants comes first, and the long records of single specimens and increments last."""
    charts = drawable_charts(sheet)
    readings, records = reading_blocks(sheet, paper.width)
    constructions = blocks.figures([chart for chart in charts if chart.row], sheet.units, paper.width, tallest=105)
    tables = result_tables(sheet)
    details = (
        records + lay_out([table for table in tables if table.length > _LONGEST_FIRST], paper.width) + constructions
    )
    return [
        heading("Results"),
        *result_blocks(sheet, [chart for chart in charts if not chart.row], paper.width),
        *lay_out([table for table in tables if table.length <= _LONGEST_FIRST], paper.width),
        *_under("Notes", list(notes(sheet, paper))),
        *_under(readings_title, readings),
        *_under("In detail", details),
    ]


def _method_line(test: LabTest) -> str:
    designation = typed(test.designation) or "Method not stated"
    if test.state == State.EXTERNAL:
        return designation
    return f"{designation} · {'See the notes for remarks and deviations' if test.remarks.strip() else 'No deviations recorded'}"


def _signatures(test: LabTest, testers: Sequence[str], paper: Letterhead) -> list[tuple[str, str]]:
    if test.state == State.EXTERNAL:
        return [("Tested by", one_line(test.external_laboratory) or "another laboratory"), ("", "External result")]
    testers = test.approval.content["tested_by"] if test.approval else testers
    tested = ("Tested by", one_line(", ".join(testers))) if testers else ("Tester not recorded", "")
    if test.state != State.APPROVED:
        return [tested, ("", "Not approved")]
    approval = f"{one_line(str(test.approved_by))}, {paper.day(test.approved_at)}"
    approval += " (self-approved)" * test.self_approved + (
        f" · Seal {test.approval.seal[:12]}" if test.approval else ""
    )
    return [tested, ("Approved by", approval)]
