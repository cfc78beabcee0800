"""A sheet is one use of a method: a test on a sample, or a calculation in a project."""

import copy
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, Self

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone

from accounts.models import StandardFamily, User
from core.history import History
from labtests.declaration import Quantity
from labtests.declaration.method import AnyMethod
from labtests.methods import all_methods
from labtests.models.approvals import Approval
from labtests.models.equipment import Equipment, Kind
from labtests.models.missing_method import stand_in
from labtests.models.upgrades import upgraded_fields
from projects.models import Project, Sample, finite

# These follow from the readings, and would swell every history entry.
_NOT_IN_HISTORY = ["working", "errors", "edited_in"]


class State(models.TextChoices):
    SCHEDULED = "scheduled"
    IN_PROGRESS = "in-progress"
    SUBMITTED = "submitted"
    APPROVED = "approved"
    CANCELLED = "cancelled"
    # Another laboratory's result, kept as it was reported.
    EXTERNAL = "external"


AT_THE_BENCH = (State.SCHEDULED, State.IN_PROGRESS)
OPEN = (*AT_THE_BENCH, State.SUBMITTED)
# The few tests that a report could have printed otherwise than they now stand.
UNSETTLED = (
    models.Q(flagged=True)
    | models.Q(superseded_by__isnull=False)
    | models.Q(revision__gt=1)
    | models.Q(state=State.CANCELLED)
    | models.Q(state=State.EXTERNAL, version__gt=1)
)


class Sheet(models.Model):
    method = models.CharField(max_length=50)
    standard = models.CharField(max_length=4, choices=StandardFamily)
    designation = models.CharField(max_length=300, blank=True)
    readings = models.JSONField(default=dict, blank=True)
    schema_version = models.PositiveSmallIntegerField(default=1)
    results = models.JSONField(default=dict, blank=True)
    reported = models.JSONField(default=dict, blank=True)
    warnings = models.JSONField(default=list, blank=True)
    errors = models.JSONField(default=list, blank=True)
    working = models.JSONField(default=list, blank=True)
    # For each reading that overrides an automatic construction: {"construction", "place", "by", "at"}.
    adjustments = models.JSONField(default=dict, blank=True)
    adjustment_reason = models.CharField("reason for adjusting", max_length=500, blank=True)
    # For each reading taken from another test, a `source_links.Link`. `source_tests` indexes them.
    sources = models.JSONField(default=dict, blank=True)
    source_tests = models.ManyToManyField("labtests.LabTest", blank=True, related_name="dependent_%(class)ss")
    remarks = models.TextField("remarks and deviations", max_length=10_000, blank=True)
    # Counts every change, and is the ETag.
    version = models.PositiveIntegerField(default=0)
    # The browser page, and its count of saves, that made the last change. See `services.sheets.lock_at_version`.
    edited_in = models.CharField(max_length=60, blank=True)
    created_at = models.DateTimeField(default=timezone.now, editable=False)
    updated_at = models.DateTimeField(default=timezone.now, editable=False)

    # The ids in `source_tests` and `items_used`, where they are known without asking. See `services.sheets.save_sheet`.
    indexed: tuple[set[int], set[int]] | None = None
    # The JSON of each series that the readings refer to, and that is to be stored with them.
    unsaved_series: Mapping[str, bytes] = {}

    class Meta:
        abstract = True

    @property
    def has_method(self) -> bool:
        """False if its method is no longer installed."""
        return self.method in all_methods()

    @property
    def declaration(self) -> AnyMethod:
        return all_methods().get(self.method) or self._stand_in

    @cached_property
    def _stand_in(self) -> AnyMethod:
        return stand_in(self.method, self, self._meta.verbose_name)

    @property
    def current(self) -> Self:
        """The sheet in its method's present schema: itself, or else a copy. What is stored changes only when it is edited."""
        if self.schema_version >= self.declaration.schema_version:
            return self
        upgraded = copy.copy(self)
        vars(upgraded).update(self._upgraded_fields)
        return upgraded

    @cached_property
    def _upgraded_fields(self) -> dict[str, Any]:
        return upgraded_fields(self.declaration, self)

    @property
    def current_readings(self) -> dict[str, Any]:
        readings: dict[str, Any] = self.current.readings
        return readings

    @property
    def units(self) -> str:
        raise NotImplementedError

    @property
    def is_editable(self) -> bool:
        return self.has_method


class LabTests(models.QuerySet["LabTest"]):
    def live(self) -> Self:
        """Neither cancelled nor superseded."""
        return self.filter(superseded_by=None).exclude(state=State.CANCELLED)

    def released(self) -> Self:
        """What a client may see."""
        # Put this way round so that SQLite does not go through the index of states, in which nearly every test matches.
        return self.filter(superseded_by=None).exclude(state__in=[*OPEN, State.CANCELLED])

    def deliverable(self) -> Self:
        """The one rule for what may go into a report, a final export or a calculation. See `LabTest.is_deliverable`."""
        return self.released().filter(flagged=False)

    def under_review(self) -> Self:
        return self.released().filter(flagged=True)

    def in_state(self, *states: str) -> Self:
        """In one of these states, and not superseded."""
        return self.filter(superseded_by=None, state__in=states)

    def late(self) -> Self:
        """Past its due date and not yet approved."""
        return self.in_state(*OPEN).filter(due_on__lt=timezone.localdate())

    def returned(self) -> Self:
        return self.in_state(State.IN_PROGRESS).exclude(return_reason="")

    def visible_to(self, user: User) -> Self:
        return self if user.is_staff else self.released().filter(sample__borehole__project__shared_with=user)

    def in_project(self, project: Project) -> Self:
        return self.filter(sample__borehole__project=project)

    def within(self, project_id: int) -> Self:
        """As `in_project`, but it makes SQLite start from the project, whatever other filters have an index."""
        return self.filter(pk__in=LabTest.objects.filter(sample__borehole__project=project_id).values("id"))

    def for_lists(self) -> Self:
        """With what a row of a list shows, and without the bulk that it does not."""
        return self.select_related("sample__borehole__project", "assignee").defer("readings", "working")


def _person(label: str) -> Any:
    return models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=label)


def _item(kind: Kind) -> Any:
    return models.ForeignKey(
        Equipment, models.PROTECT, null=True, blank=True, related_name="+", limit_choices_to={"kind": kind}
    )


class LabTest(Sheet):
    sample = models.ForeignKey(Sample, models.PROTECT, related_name="tests")
    specimen = models.CharField("specimen reference", max_length=100, blank=True)
    specimen_depth_m = models.FloatField(
        "specimen depth", null=True, blank=True, validators=[finite, MinValueValidator(0), MaxValueValidator(20_000)]
    )
    state = models.CharField(max_length=12, choices=State, default=State.SCHEDULED)
    revision = models.PositiveSmallIntegerField(default=1)
    assignee = _person("assigned to")
    due_on = models.DateField("due", null=True, blank=True)
    tested_on = models.DateField(null=True, blank=True)
    balance = _item(Kind.BALANCE)
    oven = _item(Kind.OVEN)
    # For those two and each item that the readings name, an `equipment_use.ItemUsed`. `items_used` indexes them.
    equipment = models.JSONField(default=list, blank=True)
    items_used = models.ManyToManyField(Equipment, blank=True, related_name="tests")
    # What has happened since to what it rests on: its sources, its equipment and its sample's identity. It is `flagged`
    # until a checker deals with that.
    source_changes = models.JSONField(default=list, blank=True)
    flagged = models.BooleanField(default=False)
    # For each time that a checker kept it all the same, a `review.Note`. They are printed beside the approval.
    approval_notes = models.JSONField(default=list, blank=True)
    # For a test that was approved before approvals were sealed, what had changed by then. A checker is to look at it.
    earlier_changes = models.TextField(blank=True)
    # As it was approved: by system of units and then by path, each result that is printed in another unit there.
    reported_in = models.JSONField(default=dict, blank=True)
    # Those who entered readings.
    testers = models.ManyToManyField(User, blank=True, related_name="+")
    # Everyone who entered any part of it, in any revision. None of them may approve it.
    contributors = models.ManyToManyField(User, blank=True, related_name="+")
    submitted_by = _person("submitted by")
    submitted_at = models.DateTimeField(null=True, blank=True)
    approved_by = _person("approved by")
    approved_at = models.DateTimeField(null=True, blank=True)
    approval_comment = models.TextField(max_length=2000, blank=True)
    self_approved = models.BooleanField(default=False)
    # Stands until the test is next submitted.
    return_reason = models.TextField(max_length=2000, blank=True)
    reopen_reason = models.TextField(max_length=2000, blank=True)
    cancel_reason = models.TextField(max_length=2000, blank=True)
    retest_of = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="retests")
    superseded_by = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="+", db_index=False)
    external_laboratory = models.CharField(max_length=300, blank=True)

    objects = LabTests.as_manager()
    history = History(excluded_fields=_NOT_IN_HISTORY)

    class Meta:
        verbose_name = "test"
        indexes = [
            models.Index(fields=["state", "id"]),
            models.Index(fields=["state", "due_on", "id"]),
            models.Index(fields=["assignee", "state", "due_on", "id"]),
            models.Index(fields=["state", "assignee", "id"]),
            models.Index(
                fields=["state", "assignee", "due_on", "id"],
                condition=~models.Q(return_reason=""),
                name="returned_tests",
            ),
            models.Index(fields=["id"], condition=models.Q(flagged=True), name="flagged_tests"),
            models.Index(fields=["id"], condition=~models.Q(earlier_changes=""), name="tests_changed_before_sealing"),
            models.Index(fields=["id"], condition=UNSETTLED, name="unsettled_tests"),
            # An index of `superseded_by` would tempt SQLite to find "not superseded", nearly every test, through it.
            models.Index(fields=["id"], condition=models.Q(superseded_by__isnull=False), name="superseded_tests"),
        ]
        constraints = [
            models.CheckConstraint(
                condition=~models.Q(state=State.APPROVED)
                | models.Q(approved_by__isnull=False, approved_at__isnull=False),
                name="approval_is_signed",
            )
        ]

    def __str__(self) -> str:
        return f"{self.declaration.title}, {self.sample}"

    def get_absolute_url(self) -> str:
        return reverse("test", args=[self.pk])

    @property
    def project(self) -> Project:
        return self.sample.project

    @property
    def units(self) -> str:
        return self.project.units

    @property
    def is_editable(self) -> bool:
        return self.state in AT_THE_BENCH and not self.superseded_by_id and self.has_method

    @property
    def is_provisional(self) -> bool:
        return self.state not in (State.APPROVED, State.EXTERNAL)

    @cached_property
    def traces(self) -> dict[Quantity, tuple[Sequence[float], Sequence[float]]]:
        """Its points on the plots of a whole site."""
        stored = (self.current_readings, self.results, self.is_provisional)
        return {quantity: trace(*stored) for quantity, trace in self.declaration.traces.items()}

    @property
    def is_live(self) -> bool:
        return self.state != State.CANCELLED and not self.superseded_by_id

    @property
    def is_open(self) -> bool:
        return self.state in OPEN and not self.superseded_by_id

    @property
    def is_released(self) -> bool:
        return self.state in (State.APPROVED, State.EXTERNAL) and not self.superseded_by_id

    @property
    def is_deliverable(self) -> bool:
        return self.is_released and not self.flagged

    @property
    def kept_changes(self) -> list[str]:
        """What had changed when a checker kept it as approved."""
        return [change for note in self.approval_notes for change in note["changes"]]

    @property
    def is_under_review(self) -> bool:
        return self.is_released and self.flagged

    @property
    def caveat(self) -> str:
        """What must be said of its results wherever they stand among others."""
        return "under review" if self.is_under_review else "provisional" if self.is_provisional else ""

    @property
    def status(self) -> str:
        return "Under review" if self.is_under_review else self.get_state_display()

    @cached_property
    def approval(self) -> Approval | None:
        """That of its present revision, while it is approved. For many tests, prefetch `approvals`."""
        approvals = self.approvals.all() if self.state == State.APPROVED else ()
        return next((one for one in approvals if one.revision == self.revision), None)

    @property
    def is_late(self) -> bool:
        return self.is_open and self.due_on is not None and self.due_on < timezone.localdate()


class Calculation(Sheet):
    """A ground calculation. Nobody checks it in Soillab, so clients do not see it."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="calculations")
    title = models.CharField(max_length=200, blank=True)

    history = History(excluded_fields=_NOT_IN_HISTORY)

    def __str__(self) -> str:
        return self.title or self.declaration.title

    def get_absolute_url(self) -> str:
        return reverse("calculation", args=[self.pk])

    @property
    def has_withdrawn_source(self) -> bool:
        return any(warning["code"] == "source-withdrawn" for warning in self.warnings)

    @property
    def units(self) -> str:
        return self.project.units
