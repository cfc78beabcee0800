from collections.abc import Sequence

from django.db import models
from django.utils import timezone

from accounts.models import User
from labtests.models.sheets import Calculation, LabTest


class SourceFile(models.Model):
    """A file that readings were loaded from, exactly as it came, and how it was read."""

    test = models.ForeignKey(LabTest, models.PROTECT, null=True, blank=True, related_name="source_files")
    calculation = models.ForeignKey(Calculation, models.CASCADE, null=True, blank=True, related_name="source_files")
    name = models.CharField(max_length=255)
    # Named after its hash, so that a file loaded into several grids is stored once.
    content = models.FileField(max_length=200)
    sha256 = models.CharField(max_length=64)
    size_bytes = models.PositiveIntegerField()
    grid = models.CharField(max_length=200, blank=True, help_text="Blank for a workbook that filled the whole sheet.")
    place = models.CharField(max_length=300)
    rows = models.PositiveIntegerField()
    answers = models.JSONField(default=dict, blank=True)
    loaded_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    # The sheet's `updated_at` if the load changed it, by which its history entry is found.
    loaded_at = models.DateTimeField(default=timezone.now)

    # What the load took off the sheet, in sentences. Known only to the request that loaded it.
    removed: Sequence[str] = ()

    class Meta:
        ordering = ["id"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(test__isnull=False, calculation=None)
                | models.Q(test=None, calculation__isnull=False),
                name="file_of_one_sheet",
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def sheet(self) -> LabTest | Calculation:
        sheet = self.test or self.calculation
        assert sheet
        return sheet


class ColumnMapping(models.Model):
    """The answers last given for an instrument's files, which are known again by their `layout` of columns."""

    method = models.CharField(max_length=50)
    grid = models.CharField(max_length=200)
    layout = models.CharField(max_length=64)
    # That of the method when `grid` and the answers' readings were named.
    schema_version = models.PositiveSmallIntegerField(default=1)
    instrument = models.CharField(max_length=100, blank=True)
    answers = models.JSONField(default=dict)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["method", "grid", "layout", "instrument"], name="one_mapping_per_instrument"
            )
        ]

    def __str__(self) -> str:
        return self.instrument or self.layout
