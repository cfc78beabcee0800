"""A project's report: a cover, the overviews, and a certificate for each test, in volumes if it is long."""

import dataclasses
import json
import pickle
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

from django.db.models import F, QuerySet

from labtests.models import LabTest
from labtests.queries.approvals import as_approved
from labtests.queries.overview.slim import slimmed
from projects.models import Project
from reports.documents.blocks import Section
from reports.documents.certificate import STATEMENT, certificate
from reports.documents.cover import Edition, Scope, cover
from reports.documents.letterhead import Letterhead
from reports.documents.site import site_sections
from reports.documents.summary import summary
from reports.typesetting import Pdf

# What stands between the cover and the certificates. Each is given the tests of one volume, sample by sample.
OVERVIEWS: list[Callable[[Project, Sequence[LabTest], Letterhead], list[Section]]] = [summary]

# Typst holds a whole volume at once, so one is closed when its text and charts come to this many bytes, or at
# this many tests.
VOLUME_BYTES = 4 * 2**20
VOLUME_TESTS = 400


def volumes(
    project: Project,
    tests: QuerySet[LabTest],
    edition: Edition,
    *,
    seen: Callable[[LabTest], None] = lambda test: None,
    progress: Callable[[float], None] = lambda share: None,
) -> Iterator[Pdf]:
    """Each volume in turn. The tests are read once, by one query, and `seen` is shown each just as it is printed."""
    paper, scope, count = Letterhead(), Scope(), 0
    every: list[LabTest] = []
    # A cover says how many volumes there are, so all are composed before any is set. They wait on disk.
    with tempfile.TemporaryFile() as waiting:
        for own_tests, certificates in _certificates(tests, paper):
            for test in own_tests:
                scope.add(test)
                seen(test)
            overviews = [section for overview in OVERVIEWS for section in overview(project, own_tests, paper)]
            opening = [dataclasses.replace(first, part="Test certificates") for first in certificates[:1]]
            pickle.dump((overviews, opening + certificates[1:]), waiting)
            every += map(slimmed, own_tests)
            count += 1
        # The site is drawn from every test. It follows the summary of a single volume, or else takes volumes of its own.
        site = site_sections(project, every, paper)
        every.clear()
        if count > 1 or _size(site + certificates) > 1.1 * VOLUME_BYTES:
            for sections in _in_volumes(site):
                pickle.dump((sections, []), waiting)
                count += 1
            site = []
        waiting.seek(0)
        for number in range(1, count + 1):
            progress(0.3 + 0.7 * (number - 1) / count)
            volume = f"{number} of {count}" if count > 1 else ""
            overviews, certificates = pickle.load(waiting)
            yield paper.typeset(
                [cover(project, edition, scope, volume, paper), *overviews, *site, *certificates],
                kind="Test report" if edition.reference else "Draft test report",
                reference=(edition.reference or f"Project {project.code}") + (volume and f", volume {volume}"),
                statement=STATEMENT,
                draft=not edition.reference,
                end="End of report" if number == count else f"End of volume {number}",
            )


def _certificates(tests: QuerySet[LabTest], paper: Letterhead) -> Iterator[tuple[list[LabTest], list[Section]]]:
    """The tests and certificates of each volume. A sample's tests stay in one, unless they alone would overfill it."""
    testers = defaultdict(list)
    credits = LabTest.testers.through.objects.filter(labtest__in=tests.values("pk"))
    for test_id, name, username in credits.order_by("user__username").values_list(
        "labtest", "user__name", "user__username"
    ):
        testers[test_id].append(name or username)
    ordered = tests.select_related("sample__borehole__project").prefetch_related("approvals")
    ordered = ordered.order_by("sample__borehole__name", F("sample__top_m").asc(nulls_last=True), "sample_id", "pk")
    held: list[LabTest] = []
    sections: list[Section] = []
    size = 0
    for _, of_sample in groupby(map(as_approved, ordered.iterator(chunk_size=100)), lambda test: test.sample_id):
        for index, test in enumerate(of_sample):
            if max(size / VOLUME_BYTES, len(held) / VOLUME_TESTS) >= (1.1 if index else 1):
                yield held, sections
                held, sections, size = [], [], 0
            held.append(test)
            sections.append(certificate(test, testers[test.pk], paper))
            size += _size(sections[-1:])
    yield held, sections


def _in_volumes(sections: Sequence[Section]) -> Iterator[list[Section]]:
    held: list[Section] = []
    for section in sections:
        if held and _size([*held, section]) > VOLUME_BYTES:
            yield held
            held = []
        held.append(section)
    if held:
        yield held


def _size(sections: Sequence[Section]) -> int:
    return sum(len(json.dumps(section.blocks)) for section in sections)
