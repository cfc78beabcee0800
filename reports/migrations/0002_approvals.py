from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("reports", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="numbering",
            name="removed_revisions",
            field=models.JSONField(blank=True, default=dict),
        ),
        migrations.AddField(
            model_name="entry",
            name="identity",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="report",
            name="left_out",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name="report",
            name="made_from",
            field=models.CharField(blank=True, max_length=130),
        ),
    ]
