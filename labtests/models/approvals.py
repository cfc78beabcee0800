"""What a checker approved, written once and sealed."""

import hashlib
import json
from functools import cached_property
from typing import Any

from django.db import models

from core.final import FinalRow


def canonical(content: dict[str, Any]) -> str:
    return json.dumps(content, sort_keys=True, separators=(",", ":"), allow_nan=False)


def seal_of(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


class Approval(FinalRow):
    test = models.ForeignKey("labtests.LabTest", models.PROTECT, related_name="approvals", db_index=False)
    revision = models.PositiveSmallIntegerField()
    # JSON, but kept as text, since PostgreSQL's JSON rewrites keys and numbers. See `queries.approvals.content_of`.
    text = models.TextField()
    seal = models.CharField(max_length=64, help_text="The SHA-256 of `text`.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["test", "revision"], name="one_approval_per_revision")]

    def __str__(self) -> str:
        return f"The approval of test {self.test_id}, revision {self.revision}"

    @property
    def is_intact(self) -> bool:
        return seal_of(self.text) == self.seal

    @cached_property
    def content(self) -> dict[str, Any]:
        """Empty if the seal is broken."""
        return dict(json.loads(self.text)) if self.is_intact else {}
