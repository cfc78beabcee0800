import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("labtests", "0001_initial"),
        ("projects", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Approval",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("revision", models.PositiveSmallIntegerField()),
                ("text", models.TextField()),
                ("seal", models.CharField(help_text="The SHA-256 of `text`.", max_length=64)),
            ],
        ),
        migrations.RemoveField(
            model_name="calculation",
            name="extra_kb",
        ),
        migrations.RemoveField(
            model_name="historicalcalculation",
            name="extra_kb",
        ),
        migrations.RemoveField(
            model_name="historicallabtest",
            name="extra_kb",
        ),
        migrations.RemoveField(
            model_name="labtest",
            name="extra_kb",
        ),
        migrations.AddField(
            model_name="columnmapping",
            name="schema_version",
            field=models.PositiveSmallIntegerField(default=1),
        ),
        migrations.AddField(
            model_name="historicallabtest",
            name="approval_notes",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name="historicallabtest",
            name="earlier_changes",
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name="historicallabtest",
            name="reported_in",
            field=models.JSONField(blank=True, default=dict),
        ),
        migrations.AddField(
            model_name="labtest",
            name="approval_notes",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name="labtest",
            name="earlier_changes",
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name="labtest",
            name="reported_in",
            field=models.JSONField(blank=True, default=dict),
        ),
        migrations.AddField(
            model_name="labtest",
            name="testers",
            field=models.ManyToManyField(blank=True, related_name="+", to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddIndex(
            model_name="labtest",
            index=models.Index(
                condition=models.Q(("earlier_changes", ""), _negated=True),
                fields=["id"],
                name="tests_changed_before_sealing",
            ),
        ),
        migrations.AddIndex(
            model_name="labtest",
            index=models.Index(
                condition=models.Q(
                    ("flagged", True),
                    ("superseded_by__isnull", False),
                    ("revision__gt", 1),
                    ("state", "cancelled"),
                    models.Q(("state", "external"), ("version__gt", 1)),
                    _connector="OR",
                ),
                fields=["id"],
                name="unsettled_tests",
            ),
        ),
        migrations.AddField(
            model_name="approval",
            name="test",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="approvals",
                to="labtests.labtest",
            ),
        ),
        migrations.AddConstraint(
            model_name="approval",
            constraint=models.UniqueConstraint(fields=("test", "revision"), name="one_approval_per_revision"),
        ),
    ]
