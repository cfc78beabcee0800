"""A project's ground and results, gathered in a fixed number of queries."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from statistics import fmean
from typing import Any, TypeVar

from django.db.models import Model, QuerySet

from accounts.models import User
from analysis.standards import STANDARDS, Standard
from core.errors import Invalid
from labtests.declaration import Quantity
from labtests.declaration.paths import number_at
from labtests.models import LabTest, State
from labtests.queries.current_results import current_tests, is_impossible
from labtests.queries.overview.slim import slimmed
from labtests.queries.overview.strata import NO_STRATUM, group_name, stratum_at
from projects.models import Borehole, Project, Sample, SptValue, Stratum

M = TypeVar("M", bound=Model)

# Of samples, and of tests. Everything is held in memory, and beyond this a plot is a smear anyway.
MOST_RECORDS = 20_000
# The length of a long run of core, whose base may not have been given.
FURTHEST_FROM_SAMPLE_M = 3


@dataclass(frozen=True)
class Position:
    """A place in the ground."""

    borehole: Borehole
    depth_m: float | None
    stratum: str

    @property
    def level_m(self) -> float | None:
        ground = self.borehole.ground_level_m
        return None if ground is None or self.depth_m is None else round(ground - self.depth_m, 9)


@dataclass(frozen=True, eq=False)
class Finding:
    """A test that has results, and where its specimen came from."""

    test: LabTest
    position: Position

    @property
    def is_provisional(self) -> bool:
        return not self.test.is_deliverable

    @property
    def is_impossible(self) -> bool:
        return is_impossible(self.test)

    @cached_property
    def name(self) -> str:
        return f"{self.test.sample}: {self.test.declaration.title}" + (self.test.caveat and f" ({self.test.caveat})")

    @cached_property
    def link(self) -> str:
        return self.test.get_absolute_url()

    def number(self, path: str) -> float | None:
        return number_at(self.test.results, path)

    def paths_of(self, *quantities: Quantity) -> list[str]:
        return self.test.declaration.paths_of(self.test.results, *quantities)

    def number_of(self, quantity: Quantity) -> float | None:
        return self.test.declaration.number_of(self.test.results, quantity)


@dataclass(frozen=True)
class Site:
    project: Project
    boreholes: list[Borehole]
    # By borehole id, in order of depth.
    strata: dict[int, list[Stratum]]
    samples: list[tuple[Sample, Position]] = field(default_factory=list)
    spt_values: list[tuple[SptValue, Position]] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    @property
    def standard(self) -> Standard:
        return STANDARDS[self.project.standard]

    @cached_property
    def stratum_names(self) -> list[str]:
        """From the top down, by their mean depth."""
        tops = defaultdict(list)
        for strata in self.strata.values():
            for stratum in strata:
                tops[group_name(stratum)].append(stratum.top_m)
        return [*sorted(tops.keys() - {NO_STRATUM}, key=lambda name: (fmean(tops[name]), name)), NO_STRATUM]

    def positions(self) -> list[Position]:
        """Of its tests and SPT values."""
        return [*(finding.position for finding in self.findings), *(position for _, position in self.spt_values)]

    def giving(self, quantity: Quantity) -> list[Finding]:
        """The tests whose method can find it."""
        return [finding for finding in self.findings if quantity in finding.test.declaration.quantities]

    def position(self, borehole: Borehole, depth_m: float | None) -> Position:
        stratum = stratum_at(self.strata.get(borehole.pk, []), depth_m)
        return Position(borehole, depth_m, group_name(stratum) if stratum else NO_STRATUM)

    def without_impossible(self) -> "Site":
        return replace(self, findings=[finding for finding in self.findings if not finding.is_impossible])

    def in_strata(self, names: Collection[str]) -> "Site":
        """Only what lies in these strata. A sample stays if any of its specimens does."""
        findings = [finding for finding in self.findings if finding.position.stratum in names]
        tested = {finding.test.sample_id for finding in findings}
        return replace(
            self,
            samples=[
                (sample, position)
                for sample, position in self.samples
                if position.stratum in names or sample.pk in tested
            ],
            spt_values=[(value, position) for value, position in self.spt_values if position.stratum in names],
            findings=findings,
        )


def natural(name: str) -> list[Any]:
    """A sort key that puts BH2 before BH10."""
    return [int(part) if index % 2 else part for index, part in enumerate(re.split(r"([0-9]+)", name.casefold()))]


def is_far_from_its_sample(test: LabTest) -> bool:
    """Whether its specimen's depth is so far from its sample as to be a slip, such as 340 for 3.40."""
    depth, top, base = test.specimen_depth_m, test.sample.top_m, test.sample.base_m
    return (
        depth is not None
        and top is not None
        and not top - FURTHEST_FROM_SAMPLE_M <= depth <= (base or top) + FURTHEST_FROM_SAMPLE_M
    )


def depth_of(test: LabTest) -> float | None:
    """Where the test lies: at its specimen's depth, or without a believable one, at the top of its sample."""
    return test.sample.top_m if test.specimen_depth_m is None or is_far_from_its_sample(test) else test.specimen_depth_m


def ground_of(project: Project, *, only: Borehole | None = None) -> Site:
    """The boreholes and strata alone."""
    boreholes = project.boreholes.filter(pk=only.pk) if only else project.boreholes.all()
    strata = defaultdict(list)
    for stratum in Stratum.objects.filter(borehole__in=boreholes).order_by("top_m", "id"):
        strata[stratum.borehole_id].append(stratum)
    return Site(project, sorted(boreholes, key=lambda borehole: natural(borehole.name)), dict(strata))


def site_with(ground: Site, tests: Iterable[LabTest], *, boreholes: Collection[int] = ()) -> Site:
    """The ground with its samples, SPT values and these tests: in every borehole, or in those with the given ids."""
    chosen = {one.pk: one for one in ground.boreholes if not boreholes or one.pk in boreholes}
    within = {"borehole__project": ground.project} | ({"borehole__in": list(chosen)} if boreholes else {})
    samples = {one.pk: one for one in _bounded(Sample.objects.filter(**within)) if one.borehole_id in chosen}
    for sample in samples.values():
        sample.borehole = chosen[sample.borehole_id]
    findings = []
    for test in current_tests(tests):
        if test.sample_id in samples:
            test.sample = sample = samples[test.sample_id]
            findings.append(Finding(test, ground.position(sample.borehole, depth_of(test))))
    place = {pk: index for index, pk in enumerate(chosen)}
    ordered = sorted(samples.values(), key=lambda one: (place[one.borehole_id], one.top_m is None, one.top_m, one.pk))
    spt_values = [one for one in SptValue.objects.filter(**within) if one.borehole_id in chosen]
    return replace(
        ground,
        boreholes=list(chosen.values()),
        samples=[(sample, ground.position(sample.borehole, sample.top_m)) for sample in ordered],
        spt_values=[(value, ground.position(chosen[value.borehole_id], value.top_m)) for value in spt_values],
        findings=findings,
    )


def site_seen_by(
    user: User, ground: Site, *, borehole: Collection[int] = (), stratum: Collection[str] = (), released: bool = False
) -> Site:
    """What this user may see, narrowed to some boreholes and strata, and to released results, if asked."""
    tests = LabTest.objects.visible_to(user).in_project(ground.project).live().exclude(state=State.SCHEDULED)
    tests = tests.deliverable() if released else tests
    tests = tests.filter(sample__borehole__in=list(borehole)) if borehole else tests
    found = _bounded(tests.defer("working").order_by("id"))
    site = site_with(ground, map(slimmed, found), boreholes=borehole)
    return site.in_strata(stratum) if stratum else site


def _bounded(records: QuerySet[M]) -> Iterator[M]:
    count = records.count()
    if count > MOST_RECORDS:
        kind = records.model._meta.verbose_name_plural
        message = f"This is more than {MOST_RECORDS:,} {kind}, which is the most that one view holds."
        raise Invalid([{"field": "borehole", "message": f"{message} Choose some of the boreholes."}])
    return records.iterator(chunk_size=100)
