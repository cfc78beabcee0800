from django.db import models
from django.urls import reverse
from django.utils import timezone

from accounts.models import User
from core.models import Job
from projects.models import Project, ProjectRecords


class AgsImports(models.Manager["AgsImport"]):
    def get_queryset(self) -> ProjectRecords:
        """The entries of a large file can run to megabytes, so they are read only when they are used."""
        return ProjectRecords(self.model, using=self._db).defer("entries")


class AgsImport(models.Model):
    """A file on its way into a project. The file itself stays, as the record of what was received."""

    PROJECT_PATH = "project__"

    project = models.ForeignKey(Project, models.PROTECT, related_name="ags_imports")
    name = models.CharField(max_length=255)
    file = models.FileField(upload_to="ags")
    edition = models.CharField(max_length=20, blank=True)
    # Its latest job: the preview, and then the import itself. A command needs none.
    job = models.ForeignKey(Job, models.SET_NULL, null=True, blank=True, related_name="+")
    # How many records of each kind are new, changed, unchanged or removed.
    records = models.JSONField(default=list, blank=True)
    # What became of each line: a list of `exchange.ags.log.Entry`.
    entries = models.JSONField(default=list, blank=True)
    created_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    committed_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    committed_at = models.DateTimeField(null=True, blank=True)

    objects = AgsImports()

    class Meta:
        verbose_name = "AGS import"

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("ags-import", args=[self.pk])

    @property
    def status(self) -> str:
        """One of reading, previewed, importing, imported and failed."""
        if self.committed_at:
            return "imported"
        if self.job and self.job.is_pending:
            return "importing" if self.committed_by_id else "reading"
        return "failed" if self.error else "previewed"

    @property
    def error(self) -> str:
        return self.job.error if self.job else ""

    @property
    def progress_pct(self) -> int:
        return self.job.progress_pct if self.job else 100


class AgsGroup(models.Model):
    """One group that a project's files have brought. Its rows are kept as text, so that they can go out as they came."""

    PROJECT_PATH = "project__"

    project = models.ForeignKey(Project, models.PROTECT, related_name="ags_groups")
    name = models.CharField(max_length=4)
    parent = models.CharField(max_length=4, blank=True)
    keys = models.JSONField(default=list)
    description = models.TextField(blank=True)
    # Each is [heading, unit, type, description].
    columns = models.JSONField(default=list)
    # The headings that have had a value, whose unit is therefore fixed.
    filled = models.JSONField(default=list)
    row_count = models.PositiveIntegerField(default=0)

    objects = ProjectRecords.as_manager()

    class Meta:
        verbose_name = "AGS group"
        constraints = [models.UniqueConstraint(fields=["project", "name"], name="one_ags_group_per_name")]

    def __str__(self) -> str:
        return self.name


class AgsPlace(models.Model):
    """A borehole as the files name it, or none. See `exchange.ags.partition`."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="ags_places", db_index=False)
    name = models.TextField(blank=True)

    class Meta:
        verbose_name = "AGS place"
        constraints = [models.UniqueConstraint(fields=["project", "name"], name="one_ags_place_per_name")]

    def __str__(self) -> str:
        return self.name


class AgsRows(models.Model):
    """A run of one group's rows in one place."""

    group = models.ForeignKey(AgsGroup, models.PROTECT, related_name="runs")
    place = models.ForeignKey(AgsPlace, models.PROTECT, related_name="+")
    headings = models.JSONField()
    # Each has a text for every heading.
    rows = models.JSONField()
    row_count = models.PositiveIntegerField()

    class Meta:
        verbose_name = verbose_name_plural = "AGS rows"

    def __str__(self) -> str:
        return f"{self.row_count} rows of {self.group}"


class AgsLink(models.Model):
    """Which record a key of the kept rows stands for, so that the record is still known after it is renamed."""

    place = models.ForeignKey(AgsPlace, models.PROTECT, related_name="+")
    # A group of the site, "tests" or "orders".
    kind = models.CharField(max_length=6)
    key = models.TextField(blank=True)
    # Not a foreign key, since a link outlives its record: that is how a deletion made here is remembered.
    record = models.BigIntegerField(db_index=True)

    class Meta:
        verbose_name = "AGS link"

    def __str__(self) -> str:
        return f"{self.kind} {self.record}"
