from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("labtests", "0001_initial"),
    ]

    operations = [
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
    ]
