from typing import Any, Self

from django.db import models
from django.db.models import Exists, F, OuterRef, Q
from django.urls import reverse
from django.utils import timezone

from accounts.models import User
from core.history import History
from core.models import Job
from labtests.models import Calculation, LabTest, State
from labtests.models.sheets import UNSETTLED
from projects.models import Project


class Reports(models.QuerySet["Report"]):
    def visible_to(self, user: User) -> Self:
        return self if user.is_staff else self.filter(stage=Report.Stage.ISSUED, project__shared_with=user)

    def to_amend(self) -> Self:
        outdated = Entry.objects.outdated().filter(test__in=LabTest.objects.filter(UNSETTLED).values("id"))
        return self.filter(stage=Report.Stage.ISSUED, superseded_by=None, pk__in=outdated.values("report"))

    def for_lists(self) -> Any:
        """With what a list shows, and `outdated`: whether any of its tests has changed since."""
        outdated = Exists(Entry.objects.outdated().filter(report=OuterRef("pk")))
        related = self.select_related("project", "job", "created_by", "issued_by", "amends", "superseded_by")
        return related.prefetch_related("volumes").annotate(outdated=outdated)


class Report(models.Model):
    """Starts as a draft. Once issued, nothing of it changes but `superseded_by`."""

    class Stage(models.TextChoices):
        DRAFT = "draft"
        # It has its number, and its PDF is being made.
        ISSUING = "issuing"
        ISSUED = "issued"

    project = models.ForeignKey(Project, models.PROTECT, related_name="reports")
    title = models.CharField(max_length=200, blank=True)
    remarks = models.TextField(max_length=5000, blank=True, help_text="Printed on the cover. Label any opinion as one.")
    stage = models.CharField(max_length=10, choices=Stage, default=Stage.DRAFT)
    job = models.OneToOneField(Job, models.PROTECT, null=True, blank=True, related_name="+")
    warning = models.TextField(blank=True)
    # The tests that were chosen but are under review, each as {"test", "name"}.
    left_out = models.JSONField(default=list, blank=True)
    # A digest of all that its latest PDF was made from. See `reports.freshness`.
    made_from = models.CharField(max_length=130, blank=True)
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now, editable=False)

    number = models.PositiveIntegerField(null=True, blank=True)
    revision = models.PositiveSmallIntegerField(default=1)
    issued_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    issued_at = models.DateTimeField(null=True, blank=True)
    # The unguessable part of the address in its QR code.
    token = models.CharField(max_length=40, null=True, blank=True, unique=True)
    amends = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="amendments")
    reason = models.TextField("what changed, and why", max_length=2000, blank=True)
    superseded_by = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="+")

    objects = Reports.as_manager()
    history = History(excluded_fields=["job", "token", "warning", "left_out", "made_from"])

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["number", "revision"], name="one_report_per_number"),
            models.CheckConstraint(
                condition=Q(stage="draft") | Q(number__isnull=False, issued_by__isnull=False, issued_at__isnull=False),
                name="issue_is_numbered_and_signed",
            ),
        ]

    def __str__(self) -> str:
        return self.reference or f"Draft {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("report", args=[self.pk])

    @property
    def reference(self) -> str:
        return f"R-{self.number:05d}, revision {self.revision}" if self.number else ""

    @property
    def is_issued(self) -> bool:
        return self.stage == self.Stage.ISSUED

    @property
    def needs_amending(self) -> bool:
        if not self.is_issued or self.superseded_by_id:
            return False
        return bool(self.outdated) if hasattr(self, "outdated") else self.entries.outdated().exists()


class Entries(models.QuerySet["Entry"]):
    def outdated(self) -> Self:
        """Those whose test has since been flagged, reopened, cancelled, superseded, or imported again with other results."""
        stands = Q(test__superseded_by=None, test__flagged=False, test__revision=F("revision")) & (
            Q(test__state=State.APPROVED) | Q(test__state=State.EXTERNAL, test__reported=F("reported"))
        )
        return self.exclude(stands)


class Entry(models.Model):
    """A test in a report. An issued report keeps here its own copy of what it said."""

    report = models.ForeignKey(Report, models.CASCADE, related_name="entries")
    test = models.ForeignKey(LabTest, models.PROTECT, related_name="+")
    revision = models.PositiveSmallIntegerField()
    name = models.TextField(blank=True)
    headlines = models.TextField(blank=True)
    reported = models.JSONField(default=dict)
    identity = models.JSONField(default=dict)

    objects = Entries.as_manager()

    class Meta:
        verbose_name_plural = "reports"
        constraints = [models.UniqueConstraint(fields=["report", "test"], name="one_entry_per_test")]

    def __str__(self) -> str:
        return self.name


class Volume(models.Model):
    """One PDF of a report. Most reports have only one."""

    report = models.ForeignKey(Report, models.CASCADE, related_name="volumes")
    number = models.PositiveSmallIntegerField()
    file = models.FileField(max_length=200)
    pages = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["report", "number"], name="one_volume_per_number")]

    def __str__(self) -> str:
        return f"Volume {self.number}"


class Numbering(models.Model):
    """The last number given to a report. Its one row is locked to take the next."""

    last = models.PositiveIntegerField(default=0)
    # By report number, the highest revision that a restore has removed.
    removed_revisions = models.JSONField(default=dict, blank=True)

    def __str__(self) -> str:
        return str(self.last)


class Certificates(models.QuerySet["Certificate"]):
    def visible_to(self, user: User) -> Self:
        """A client's own, and only while they show the test as it now stands."""
        if user.is_staff:
            return self
        return self.filter(requested_by=user, test__in=LabTest.objects.visible_to(user), version=F("test__version"))


class Certificate(models.Model):
    """The PDF of one test or one calculation, made on request and kept for a day."""

    test = models.ForeignKey(LabTest, models.SET_NULL, null=True, blank=True, related_name="+")
    calculation = models.ForeignKey(Calculation, models.SET_NULL, null=True, blank=True, related_name="+")
    # The version of the sheet that it shows.
    version = models.PositiveIntegerField()
    job = models.OneToOneField(Job, models.PROTECT, null=True, blank=True, related_name="+")
    file = models.FileField(max_length=200, blank=True)
    warning = models.TextField(blank=True)
    requested_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now, editable=False, db_index=True)

    objects = Certificates.as_manager()

    def __str__(self) -> str:
        return f"Test {self.test_id}" if self.test_id else f"Calculation {self.calculation_id}"
