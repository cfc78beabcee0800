"""Gathering what an export holds: the kept rows as they came, what has been changed or added here, and our own tests."""

from collections.abc import Collection
from dataclasses import dataclass

from django.db.models import Q, QuerySet

from accounts import clock
from accounts.models import Laboratory
from core.errors import WrongState
from exchange.ags import partition, site, store, writing
from exchange.ags.dictionary import FILE_GROUPS
from exchange.ags.external import external_tests
from exchange.ags.layouts import CODES, LAYOUTS, METHODS
from exchange.ags.log import Log
from exchange.ags.own import OwnTests
from exchange.ags.revising import RevisedSite
from exchange.ags.site import SAMPLES
from exchange.ags.tables import Row, Table, Tables
from exchange.models import AgsLink, AgsRows
from labtests.models import LabTest, State
from labtests.models.sheets import LabTests
from labtests.queries.approvals import as_approved
from projects.models import Project

MOST_TESTS = 50_000
_SITE_GROUPS = {"PROJ", *FILE_GROUPS, *(kind.group for kind in site.KINDS)}
_TEST_GROUPS = {name for one in LAYOUTS for name in (one.group, one.general, one.points and one.points.group) if name}


@dataclass(frozen=True)
class Selection:
    """Each collection, unless it is empty, narrows the export. With `methods` or `tests`, other groups stay behind."""

    boreholes: Collection[int] = ()
    methods: Collection[str] = ()
    tests: Collection[int] = ()
    preliminary: bool = False
    issue: str = "1"


def export(project: Project, selection: Selection) -> bytes:
    tables, laboratory, tests = store.outline(project), Laboratory.current().name, _tests(project, selection)
    if tests.count() > MOST_TESTS:
        raise WrongState(f"One file holds at most {MOST_TESTS:,} tests. Choose some of the boreholes or methods.")
    stored_rows, stored_links = _stored(project, selection)
    links = store.links_of(stored_links)
    external, own = _chosen(tests, selection)
    for place in store.place_by_place(stored_rows, tables):
        _drop_other_tests(place, links[store.TESTS], external, selection)
        for table in place.values():
            tables[table.name].rows += table.rows
    tables.drop_orphans()
    ground = RevisedSite(project, tables, links, selection.boreholes, set(own.values()))
    rows = OwnTests(tables, laboratory)
    # One by one, since a test takes ten times the memory of its rows.
    done_here = tests.exclude(state=State.EXTERNAL).select_related("sample__borehole__project").defer("working")
    for test in done_here.prefetch_related("approvals").iterator(chunk_size=100):
        if test.pk in own:
            rows.add(as_approved(test), ground.keys[SAMPLES][test.sample_id])
    _introduce(tables, project, selection, laboratory)
    return writing.write(tables, CODES)


def left_out(project: Project, selection: Selection) -> str:
    """Says which of the selected results a final file does not hold, if any."""
    tests = _selected(project, selection).under_review().for_lists()
    names = [f"{test} (test {test.pk})" for test in tests if test.pk in (selection.tests or [test.pk])]
    return f"Left out while under review: {'; '.join(names)}" if names and not selection.preliminary else ""


def _tests(project: Project, selection: Selection) -> LabTests:
    tests = _selected(project, selection)
    return tests if selection.preliminary else tests.deliverable()


def _selected(project: Project, selection: Selection) -> LabTests:
    states = [State.APPROVED, State.EXTERNAL, *([State.SUBMITTED, State.IN_PROGRESS] if selection.preliminary else [])]
    tests = LabTest.objects.in_project(project).in_state(*states).filter(method__in=METHODS)
    if selection.boreholes:
        tests = tests.filter(sample__borehole__in=selection.boreholes)
    if selection.methods:
        tests = tests.filter(method__in=selection.methods)
    return tests.order_by("pk")


def _stored(project: Project, selection: Selection) -> tuple[QuerySet[AgsRows], QuerySet[AgsLink]]:
    """The kept rows and links that the selection can need."""
    rows, links = store.rows_in(project), store.links_in(project)
    if selection.methods or selection.tests:
        rows = rows.filter(group__name__in=_SITE_GROUPS | _TEST_GROUPS)
    if selection.boreholes:
        # A sample that has been moved here takes its rows with it from the borehole that it came in.
        chosen = [
            Q(kind=kind.group, record__in=kind.records(project, selection.boreholes).values("pk"))
            for kind in site.KINDS
        ]
        wanted = Q(place__in=links.filter(Q(*chosen, _connector=Q.OR)).values("place"))
        rows, links = rows.filter(wanted | Q(place__name=partition.COMMON)), links.filter(wanted)
    return rows, links


def _chosen(tests: LabTests, selection: Selection) -> tuple[set[int], dict[int, int]]:
    """The ids of the external tests, and the id of each own test's sample by the test's."""
    drafts = tests.filter(state=State.IN_PROGRESS).only("method", "errors", "reported").iterator(chunk_size=100)
    unfinished, wanted = {draft.pk for draft in drafts if not _has_result(draft)}, set(selection.tests)
    external, own = set(), {}
    for pk, state, sample_id in tests.values_list("pk", "state", "sample"):
        if pk not in unfinished and (pk in wanted or not wanted):
            if state == State.EXTERNAL:
                external.add(pk)
            else:
                own[pk] = sample_id
    return external, own


def _has_result(draft: LabTest) -> bool:
    return not draft.errors and any(draft.reported.get(headline.name) for headline in draft.declaration.headlines)


def _drop_other_tests(tables: Tables, links: dict[str, int], wanted: set[int], selection: Selection) -> None:
    """Leave out the rows of external tests that are superseded or not selected."""
    staying, leaving = set[int](), set[int]()
    for found in external_tests(tables, Log()):
        (staying if links.get(found.key) in wanted else leaving).update(id(row) for _, row in found.rows)
    only_tests = selection.methods or selection.tests
    for table in tables.values():
        if table.name not in _SITE_GROUPS:
            table.rows = [row for row in table.rows if id(row) in staying or not (only_tests or id(row) in leaving)]


def _introduce(tables: Tables, project: Project, selection: Selection, laboratory: str) -> None:
    """PROJ and TRAN. The project keeps the id by which the client's own file knew it."""
    details = {"PROJ_NAME": project.name, "PROJ_LOC": project.location, "PROJ_CLNT": project.client}
    proj = (
        {"PROJ_ID": project.code} | tables.last("PROJ") | {name: text for name, text in details.items() if text.strip()}
    )
    tables.made("PROJ").rows = [Row(proj)]
    tran = {
        "TRAN_ISNO": selection.issue.strip() or "1",
        "TRAN_DATE": clock.today().isoformat(),
        "TRAN_PROD": laboratory,
        "TRAN_STAT": "Final",
        "TRAN_DESC": "Approved and external results",
        "TRAN_AGS": writing.EDITION,
        "TRAN_RECV": project.client.strip() or "Not stated",
        "TRAN_DLIM": "|",
        "TRAN_RCON": writing.CONCATENATOR,
        "TRAN_REM": f"Results that do not name {laboratory} as their laboratory are as others reported them",
    }
    if missing := left_out(project, selection):
        tran["TRAN_REM"] += f". {missing}"
    if selection.preliminary:
        tran |= {"TRAN_STAT": "Preliminary", "TRAN_DESC": "Includes results that have not been checked"}
    tables["TRAN"] = Table.named("TRAN")
    tables["TRAN"].rows = [Row(tran)]
