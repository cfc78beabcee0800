import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("core", "0001_initial"),
        ("projects", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="AgsGroup",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=4)),
                ("parent", models.CharField(blank=True, max_length=4)),
                ("keys", models.JSONField(default=list)),
                ("description", models.TextField(blank=True)),
                ("columns", models.JSONField(default=list)),
                ("filled", models.JSONField(default=list)),
                ("row_count", models.PositiveIntegerField(default=0)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="ags_groups", to="projects.project"
                    ),
                ),
            ],
            options={
                "verbose_name": "AGS group",
            },
        ),
        migrations.CreateModel(
            name="AgsImport",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=255)),
                ("file", models.FileField(upload_to="ags")),
                ("edition", models.CharField(blank=True, max_length=20)),
                ("records", models.JSONField(blank=True, default=list)),
                ("entries", models.JSONField(blank=True, default=list)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("committed_at", models.DateTimeField(blank=True, null=True)),
                (
                    "committed_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "created_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "job",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="core.job",
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="ags_imports", to="projects.project"
                    ),
                ),
            ],
            options={
                "verbose_name": "AGS import",
            },
        ),
        migrations.CreateModel(
            name="AgsPlace",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.TextField(blank=True)),
                (
                    "project",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="ags_places",
                        to="projects.project",
                    ),
                ),
            ],
            options={
                "verbose_name": "AGS place",
            },
        ),
        migrations.CreateModel(
            name="AgsLink",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=6)),
                ("key", models.TextField(blank=True)),
                ("record", models.BigIntegerField(db_index=True)),
                (
                    "place",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="exchange.agsplace"
                    ),
                ),
            ],
            options={
                "verbose_name": "AGS link",
            },
        ),
        migrations.CreateModel(
            name="AgsRows",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("headings", models.JSONField()),
                ("rows", models.JSONField()),
                ("row_count", models.PositiveIntegerField()),
                ("kilobytes", models.FloatField()),
                (
                    "group",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="runs", to="exchange.agsgroup"
                    ),
                ),
                (
                    "place",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="exchange.agsplace"
                    ),
                ),
            ],
            options={
                "verbose_name": "AGS rows",
                "verbose_name_plural": "AGS rows",
            },
        ),
        migrations.AddConstraint(
            model_name="agsgroup",
            constraint=models.UniqueConstraint(fields=("project", "name"), name="one_ags_group_per_name"),
        ),
        migrations.AddConstraint(
            model_name="agsplace",
            constraint=models.UniqueConstraint(fields=("project", "name"), name="one_ags_place_per_name"),
        ),
    ]
