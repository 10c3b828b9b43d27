import django.db.models.deletion
from django.db import migrations, models

# Ranking reads a thousand entries, and each would take a second look-up if it were stored out of line.
KEEP_IN_LINE = """
ALTER TABLE catalog_searchentry
    ALTER vector SET STORAGE MAIN, ALTER terms SET STORAGE MAIN, ALTER facets SET STORAGE MAIN,
    SET (toast_tuple_target = 4000)
"""


class Migration(migrations.Migration):
    dependencies = [
        ("catalog", "0014_change_log"),
    ]

    operations = [
        migrations.CreateModel(
            name="Heading",
            fields=[
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "filed",
                        "key",
                        "record",
                        blank=True,
                        editable=False,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("filed", models.TextField(db_collation="C")),
                ("key", models.TextField(db_collation="C")),
                (
                    "record",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="catalog.record",
                    ),
                ),
                ("text", models.TextField()),
            ],
        ),
        migrations.AddField(
            model_name="searchentry",
            name="facets",
            field=models.TextField(
                db_default="", help_text="The key of each facet value, with spaces between."
            ),
        ),
        migrations.AddField(
            model_name="searchentry",
            name="stale",
            field=models.BooleanField(db_default=True, help_text="Whether an earlier release made it."),
        ),
        migrations.AddIndex(
            model_name="searchentry",
            index=models.Index(condition=models.Q(("stale", True)), fields=["record"], name="search_stale"),
        ),
        migrations.AddIndex(
            model_name="heading",
            index=models.Index(fields=["record"], name="heading_record"),
        ),
        migrations.RunSQL([KEEP_IN_LINE], migrations.RunSQL.noop),
    ]
