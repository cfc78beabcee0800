import django.core.validators
import django.db.models.deletion
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import projects.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("projects", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Series",
            fields=[
                ("digest", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("compressed_json", models.BinaryField()),
            ],
            options={
                "verbose_name_plural": "series",
            },
        ),
        migrations.CreateModel(
            name="ColumnMapping",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("method", models.CharField(max_length=50)),
                ("grid", models.CharField(max_length=200)),
                ("layout", models.CharField(max_length=64)),
                ("instrument", models.CharField(blank=True, max_length=100)),
                ("answers", models.JSONField(default=dict)),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("method", "grid", "layout", "instrument"), name="one_mapping_per_instrument"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Equipment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("tin", "Tin"),
                            ("mould", "Mould"),
                            ("ring", "Ring"),
                            ("bottle", "Bottle"),
                            ("proving-ring", "Proving ring"),
                            ("hydrometer", "Hydrometer"),
                            ("balance", "Balance"),
                            ("oven", "Oven"),
                        ],
                        max_length=12,
                    ),
                ),
                ("number", models.CharField(max_length=40, validators=[projects.models.not_only_spaces])),
                ("key", models.CharField(editable=False, max_length=80)),
                ("description", models.CharField(blank=True, max_length=200)),
                ("retired_on", models.DateField(blank=True, null=True, verbose_name="out of service from")),
            ],
            options={
                "verbose_name_plural": "equipment",
                "constraints": [
                    models.UniqueConstraint(
                        fields=("kind", "key"),
                        name="one_item_per_number",
                        violation_error_message="An item of this kind already has that number.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalCalculation",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("method", models.CharField(max_length=50)),
                (
                    "standard",
                    models.CharField(
                        choices=[("astm", "ASTM and AASHTO"), ("bs", "BS EN ISO 17892 and BS 1377"), ("is", "IS 2720")],
                        max_length=4,
                    ),
                ),
                ("designation", models.CharField(blank=True, max_length=300)),
                ("readings", models.JSONField(blank=True, default=dict)),
                ("schema_version", models.PositiveSmallIntegerField(default=1)),
                ("results", models.JSONField(blank=True, default=dict)),
                ("reported", models.JSONField(blank=True, default=dict)),
                ("warnings", models.JSONField(blank=True, default=list)),
                ("adjustments", models.JSONField(blank=True, default=dict)),
                (
                    "adjustment_reason",
                    models.CharField(blank=True, max_length=500, verbose_name="reason for adjusting"),
                ),
                ("sources", models.JSONField(blank=True, default=dict)),
                ("remarks", models.TextField(blank=True, max_length=10000, verbose_name="remarks and deviations")),
                ("version", models.PositiveIntegerField(default=0)),
                ("extra_kb", models.PositiveIntegerField(default=0, editable=False)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("updated_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("title", models.CharField(blank=True, max_length=200)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.project",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical calculation",
                "verbose_name_plural": "historical calculations",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCalibration",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("calibrated_on", models.DateField()),
                (
                    "due_on",
                    models.DateField(
                        blank=True,
                        help_text="Leave blank if it does not run out.",
                        null=True,
                        verbose_name="valid until",
                    ),
                ),
                ("certificate", models.CharField(blank=True, max_length=100)),
                ("values", models.JSONField(blank=True, default=dict)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "equipment",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="labtests.equipment",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical calibration",
                "verbose_name_plural": "historical calibrations",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalEquipment",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("tin", "Tin"),
                            ("mould", "Mould"),
                            ("ring", "Ring"),
                            ("bottle", "Bottle"),
                            ("proving-ring", "Proving ring"),
                            ("hydrometer", "Hydrometer"),
                            ("balance", "Balance"),
                            ("oven", "Oven"),
                        ],
                        max_length=12,
                    ),
                ),
                ("number", models.CharField(max_length=40, validators=[projects.models.not_only_spaces])),
                ("description", models.CharField(blank=True, max_length=200)),
                ("retired_on", models.DateField(blank=True, null=True, verbose_name="out of service from")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical equipment",
                "verbose_name_plural": "historical equipment",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="LabTest",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("method", models.CharField(max_length=50)),
                (
                    "standard",
                    models.CharField(
                        choices=[("astm", "ASTM and AASHTO"), ("bs", "BS EN ISO 17892 and BS 1377"), ("is", "IS 2720")],
                        max_length=4,
                    ),
                ),
                ("designation", models.CharField(blank=True, max_length=300)),
                ("readings", models.JSONField(blank=True, default=dict)),
                ("schema_version", models.PositiveSmallIntegerField(default=1)),
                ("results", models.JSONField(blank=True, default=dict)),
                ("reported", models.JSONField(blank=True, default=dict)),
                ("warnings", models.JSONField(blank=True, default=list)),
                ("errors", models.JSONField(blank=True, default=list)),
                ("working", models.JSONField(blank=True, default=list)),
                ("adjustments", models.JSONField(blank=True, default=dict)),
                (
                    "adjustment_reason",
                    models.CharField(blank=True, max_length=500, verbose_name="reason for adjusting"),
                ),
                ("sources", models.JSONField(blank=True, default=dict)),
                ("remarks", models.TextField(blank=True, max_length=10000, verbose_name="remarks and deviations")),
                ("version", models.PositiveIntegerField(default=0)),
                ("edited_in", models.CharField(blank=True, max_length=60)),
                ("extra_kb", models.PositiveIntegerField(default=0, editable=False)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("updated_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("specimen", models.CharField(blank=True, max_length=100, verbose_name="specimen reference")),
                (
                    "specimen_depth_m",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            projects.models.finite,
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(20000),
                        ],
                        verbose_name="specimen depth",
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("scheduled", "Scheduled"),
                            ("in-progress", "In Progress"),
                            ("submitted", "Submitted"),
                            ("approved", "Approved"),
                            ("cancelled", "Cancelled"),
                            ("external", "External"),
                        ],
                        default="scheduled",
                        max_length=12,
                    ),
                ),
                ("revision", models.PositiveSmallIntegerField(default=1)),
                ("due_on", models.DateField(blank=True, null=True, verbose_name="due")),
                ("tested_on", models.DateField(blank=True, null=True)),
                ("equipment", models.JSONField(blank=True, default=list)),
                ("source_changes", models.JSONField(blank=True, default=list)),
                ("flagged", models.BooleanField(default=False)),
                ("submitted_at", models.DateTimeField(blank=True, null=True)),
                ("approved_at", models.DateTimeField(blank=True, null=True)),
                ("approval_comment", models.TextField(blank=True, max_length=2000)),
                ("self_approved", models.BooleanField(default=False)),
                ("return_reason", models.TextField(blank=True, max_length=2000)),
                ("reopen_reason", models.TextField(blank=True, max_length=2000)),
                ("cancel_reason", models.TextField(blank=True, max_length=2000)),
                ("external_laboratory", models.CharField(blank=True, max_length=300)),
                (
                    "approved_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="approved by",
                    ),
                ),
                (
                    "assignee",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="assigned to",
                    ),
                ),
                (
                    "balance",
                    models.ForeignKey(
                        blank=True,
                        limit_choices_to={"kind": "balance"},
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="labtests.equipment",
                    ),
                ),
                ("contributors", models.ManyToManyField(blank=True, related_name="+", to=settings.AUTH_USER_MODEL)),
                ("items_used", models.ManyToManyField(blank=True, related_name="tests", to="labtests.equipment")),
                (
                    "oven",
                    models.ForeignKey(
                        blank=True,
                        limit_choices_to={"kind": "oven"},
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="labtests.equipment",
                    ),
                ),
                (
                    "retest_of",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="retests",
                        to="labtests.labtest",
                    ),
                ),
                (
                    "sample",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="tests", to="projects.sample"
                    ),
                ),
                (
                    "source_tests",
                    models.ManyToManyField(blank=True, related_name="dependent_%(class)ss", to="labtests.labtest"),
                ),
                (
                    "submitted_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="submitted by",
                    ),
                ),
                (
                    "superseded_by",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="labtests.labtest",
                    ),
                ),
            ],
            options={
                "verbose_name": "test",
            },
        ),
        migrations.CreateModel(
            name="HistoricalLabTest",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("method", models.CharField(max_length=50)),
                (
                    "standard",
                    models.CharField(
                        choices=[("astm", "ASTM and AASHTO"), ("bs", "BS EN ISO 17892 and BS 1377"), ("is", "IS 2720")],
                        max_length=4,
                    ),
                ),
                ("designation", models.CharField(blank=True, max_length=300)),
                ("readings", models.JSONField(blank=True, default=dict)),
                ("schema_version", models.PositiveSmallIntegerField(default=1)),
                ("results", models.JSONField(blank=True, default=dict)),
                ("reported", models.JSONField(blank=True, default=dict)),
                ("warnings", models.JSONField(blank=True, default=list)),
                ("adjustments", models.JSONField(blank=True, default=dict)),
                (
                    "adjustment_reason",
                    models.CharField(blank=True, max_length=500, verbose_name="reason for adjusting"),
                ),
                ("sources", models.JSONField(blank=True, default=dict)),
                ("remarks", models.TextField(blank=True, max_length=10000, verbose_name="remarks and deviations")),
                ("version", models.PositiveIntegerField(default=0)),
                ("extra_kb", models.PositiveIntegerField(default=0, editable=False)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("updated_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("specimen", models.CharField(blank=True, max_length=100, verbose_name="specimen reference")),
                (
                    "specimen_depth_m",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            projects.models.finite,
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(20000),
                        ],
                        verbose_name="specimen depth",
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("scheduled", "Scheduled"),
                            ("in-progress", "In Progress"),
                            ("submitted", "Submitted"),
                            ("approved", "Approved"),
                            ("cancelled", "Cancelled"),
                            ("external", "External"),
                        ],
                        default="scheduled",
                        max_length=12,
                    ),
                ),
                ("revision", models.PositiveSmallIntegerField(default=1)),
                ("due_on", models.DateField(blank=True, null=True, verbose_name="due")),
                ("tested_on", models.DateField(blank=True, null=True)),
                ("equipment", models.JSONField(blank=True, default=list)),
                ("source_changes", models.JSONField(blank=True, default=list)),
                ("flagged", models.BooleanField(default=False)),
                ("submitted_at", models.DateTimeField(blank=True, null=True)),
                ("approved_at", models.DateTimeField(blank=True, null=True)),
                ("approval_comment", models.TextField(blank=True, max_length=2000)),
                ("self_approved", models.BooleanField(default=False)),
                ("return_reason", models.TextField(blank=True, max_length=2000)),
                ("reopen_reason", models.TextField(blank=True, max_length=2000)),
                ("cancel_reason", models.TextField(blank=True, max_length=2000)),
                ("external_laboratory", models.CharField(blank=True, max_length=300)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "approved_by",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="approved by",
                    ),
                ),
                (
                    "assignee",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="assigned to",
                    ),
                ),
                (
                    "balance",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        limit_choices_to={"kind": "balance"},
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="labtests.equipment",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "oven",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        limit_choices_to={"kind": "oven"},
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="labtests.equipment",
                    ),
                ),
                (
                    "sample",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.sample",
                    ),
                ),
                (
                    "submitted_by",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="submitted by",
                    ),
                ),
                (
                    "retest_of",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="labtests.labtest",
                    ),
                ),
                (
                    "superseded_by",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="labtests.labtest",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical test",
                "verbose_name_plural": "historical tests",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Calculation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("method", models.CharField(max_length=50)),
                (
                    "standard",
                    models.CharField(
                        choices=[("astm", "ASTM and AASHTO"), ("bs", "BS EN ISO 17892 and BS 1377"), ("is", "IS 2720")],
                        max_length=4,
                    ),
                ),
                ("designation", models.CharField(blank=True, max_length=300)),
                ("readings", models.JSONField(blank=True, default=dict)),
                ("schema_version", models.PositiveSmallIntegerField(default=1)),
                ("results", models.JSONField(blank=True, default=dict)),
                ("reported", models.JSONField(blank=True, default=dict)),
                ("warnings", models.JSONField(blank=True, default=list)),
                ("errors", models.JSONField(blank=True, default=list)),
                ("working", models.JSONField(blank=True, default=list)),
                ("adjustments", models.JSONField(blank=True, default=dict)),
                (
                    "adjustment_reason",
                    models.CharField(blank=True, max_length=500, verbose_name="reason for adjusting"),
                ),
                ("sources", models.JSONField(blank=True, default=dict)),
                ("remarks", models.TextField(blank=True, max_length=10000, verbose_name="remarks and deviations")),
                ("version", models.PositiveIntegerField(default=0)),
                ("edited_in", models.CharField(blank=True, max_length=60)),
                ("extra_kb", models.PositiveIntegerField(default=0, editable=False)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("updated_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("title", models.CharField(blank=True, max_length=200)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="calculations", to="projects.project"
                    ),
                ),
                (
                    "source_tests",
                    models.ManyToManyField(blank=True, related_name="dependent_%(class)ss", to="labtests.labtest"),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="SourceFile",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=255)),
                ("content", models.FileField(max_length=200, upload_to="")),
                ("sha256", models.CharField(max_length=64)),
                ("size_bytes", models.PositiveIntegerField()),
                (
                    "grid",
                    models.CharField(
                        blank=True, help_text="Blank for a workbook that filled the whole sheet.", max_length=200
                    ),
                ),
                ("place", models.CharField(max_length=300)),
                ("rows", models.PositiveIntegerField()),
                ("answers", models.JSONField(blank=True, default=dict)),
                ("loaded_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "calculation",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="source_files",
                        to="labtests.calculation",
                    ),
                ),
                (
                    "loaded_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "test",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="source_files",
                        to="labtests.labtest",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Calibration",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("calibrated_on", models.DateField()),
                (
                    "due_on",
                    models.DateField(
                        blank=True,
                        help_text="Leave blank if it does not run out.",
                        null=True,
                        verbose_name="valid until",
                    ),
                ),
                ("certificate", models.CharField(blank=True, max_length=100)),
                ("values", models.JSONField(blank=True, default=dict)),
                (
                    "equipment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="calibrations",
                        to="labtests.equipment",
                    ),
                ),
            ],
            options={
                "ordering": ["-calibrated_on", "-id"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            ("due_on", None), ("due_on__gte", models.F("calibrated_on")), _connector="OR"
                        ),
                        name="due_after_calibration",
                        violation_error_message="A calibration cannot run out before it is made.",
                    )
                ],
            },
        ),
        migrations.AddIndex(
            model_name="labtest",
            index=models.Index(fields=["state", "id"], name="labtests_la_state_783446_idx"),
        ),
        migrations.AddIndex(
            model_name="labtest",
            index=models.Index(fields=["state", "due_on", "id"], name="labtests_la_state_7f9687_idx"),
        ),
        migrations.AddIndex(
            model_name="labtest",
            index=models.Index(fields=["assignee", "state", "due_on", "id"], name="labtests_la_assigne_287435_idx"),
        ),
        migrations.AddIndex(
            model_name="labtest",
            index=models.Index(fields=["state", "assignee", "id"], name="labtests_la_state_97b91a_idx"),
        ),
        migrations.AddIndex(
            model_name="labtest",
            index=models.Index(
                condition=models.Q(("return_reason", ""), _negated=True),
                fields=["state", "assignee", "due_on", "id"],
                name="returned_tests",
            ),
        ),
        migrations.AddIndex(
            model_name="labtest",
            index=models.Index(condition=models.Q(("flagged", True)), fields=["id"], name="flagged_tests"),
        ),
        migrations.AddIndex(
            model_name="labtest",
            index=models.Index(
                condition=models.Q(("superseded_by__isnull", False)), fields=["id"], name="superseded_tests"
            ),
        ),
        migrations.AddConstraint(
            model_name="labtest",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("state", "approved"), _negated=True),
                    models.Q(("approved_at__isnull", False), ("approved_by__isnull", False)),
                    _connector="OR",
                ),
                name="approval_is_signed",
            ),
        ),
        migrations.AddConstraint(
            model_name="sourcefile",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("calculation", None), ("test__isnull", False)),
                    models.Q(("calculation__isnull", False), ("test", None)),
                    _connector="OR",
                ),
                name="file_of_one_sheet",
            ),
        ),
    ]
