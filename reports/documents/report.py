"""A project's report: a cover, the overviews, and a certificate for each test, in as many volumes as memory calls for."""

import dataclasses
import pickle
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import Any

from django.db.models import F, QuerySet

from core import bulky, heap, room
from labtests.models import LabTest
from labtests.overview.slim import slimmed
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

# A volume is closed once Typst would need about this much for it. It takes some 130 MB more, and the worker about 200.
VOLUME_KB = 380_000
_KB_TO_COMPOSE_A_TEST, _KB_HELD_FOR_A_TEST = 250, 30
_KB_PER_SECTION, _KB_PER_CELL, _KB_PER_SVG_CHARACTER = 250, 6, 0.06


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
    size = tests.count()
    room.reserve(size * _KB_TO_COMPOSE_A_TEST + bulky.extra_kb(tests))
    volume_kb = _volume_kb(size)
    every: list[LabTest] = []
    # A cover says how many volumes there are, so all are composed before any is set. They wait on disk.
    with tempfile.TemporaryFile() as waiting:
        for own_tests, certificates in _certificates(tests, paper, volume_kb):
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
        if count > 1 or _sections_kb(site + certificates) > 1.1 * volume_kb:
            for sections in _in_volumes(site, volume_kb):
                pickle.dump((sections, []), waiting)
                count += 1
            site = []
        del own_tests, certificates, overviews, opening  # they come back from the disk
        if count > 1:
            heap.tidy()  # Typst needs the room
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


def _volume_kb(tests: int) -> float:
    """The worker itself grows with a long report, which leaves less for Typst."""
    return max(VOLUME_KB - _KB_HELD_FOR_A_TEST * max(tests - 300, 0), VOLUME_KB / 2)


def _certificates(
    tests: QuerySet[LabTest], paper: Letterhead, volume_kb: float
) -> Iterator[tuple[list[LabTest], list[Section]]]:
    """The tests and certificates of each volume. A sample's tests stay in one, unless they alone would overfill it."""
    testers = defaultdict(list)
    credits = LabTest.contributors.through.objects.filter(labtest__in=tests.values("pk"))
    for test_id, name, username in credits.order_by("user__username").values_list(
        "labtest", "user__name", "user__username"
    ):
        testers[test_id].append(name or username)
    ordered = tests.select_related("sample__borehole__project", "approved_by")
    ordered = ordered.order_by("sample__borehole__name", F("sample__top_m").asc(nulls_last=True), "sample_id", "pk")
    held: list[LabTest] = []
    sections: list[Section] = []
    needed_kb = 0.0
    for _, of_sample in groupby(ordered.iterator(chunk_size=100), lambda test: test.sample_id):
        for index, test in enumerate(of_sample):
            if needed_kb > volume_kb * (1.1 if index else 1):
                yield held, sections
                held, sections, needed_kb = [], [], 0
            held.append(test)
            sections.append(certificate(test, testers[test.pk], paper))
            needed_kb += _sections_kb(sections[-1:])
    yield held, sections


def _in_volumes(sections: Sequence[Section], volume_kb: float) -> Iterator[list[Section]]:
    held: list[Section] = []
    for section in sections:
        if held and _sections_kb([*held, section]) > volume_kb:
            yield held
            held = []
        held.append(section)
    if held:
        yield held


def _sections_kb(sections: Sequence[Section]) -> float:
    return sum(_KB_PER_SECTION + _memory_kb(section.blocks) for section in sections)


def _memory_kb(blocks: Sequence[Any]) -> float:
    return sum(
        _KB_PER_CELL * (1 + len(block.get("cells", ())))
        + _KB_PER_SVG_CHARACTER * len(block.get("svg", ""))
        + sum(map(_memory_kb, [block.get("blocks", ()), *block.get("columns", ())]))
        for block in blocks
    )
