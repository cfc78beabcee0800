from django.db import models
from django.utils import timezone

from core.final import FinalRow


class Job(models.Model):
    """A piece of background work. This row is the truth about it; a broker's message is only a nudge."""

    class Status(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    task = models.CharField(max_length=200)
    arguments = models.JSONField(default=dict)
    queue = models.CharField(max_length=20)
    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED)
    progress_pct = models.PositiveSmallIntegerField(default=0)
    error = models.TextField(blank=True)
    # Counts every start, and so names the one run that may finish the job.
    attempt = models.PositiveIntegerField(default=0)
    times_lost = models.PositiveSmallIntegerField(default=0)
    created_at = models.DateTimeField(default=timezone.now)
    # When it was last sent to the broker, or last heard of from its worker.
    seen_at = models.DateTimeField(default=timezone.now)

    class Meta:
        indexes = [models.Index(fields=["status", "seen_at"])]

    def __str__(self) -> str:
        return f"{self.task} ({self.status})"

    @property
    def is_pending(self) -> bool:
        return self.status in (self.Status.QUEUED, self.Status.RUNNING)


class Change(FinalRow):
    """One row of the feed of changes. It is written with the history entry that it tells of, in the same transaction."""

    class Action(models.TextChoices):
        CREATED = "created"
        CHANGED = "changed"
        DELETED = "deleted"

    kind = models.CharField(max_length=40)
    record = models.BigIntegerField()
    action = models.CharField(max_length=7, choices=Action)
    # The id of the entry in that kind's history, which says what the record then was.
    entry = models.BigIntegerField()
    at = models.DateTimeField()

    def __str__(self) -> str:
        return f"{self.kind} {self.record} {self.action}"
