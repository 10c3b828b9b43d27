from django.contrib.postgres.fields import ArrayField
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("vocab", "0002_official_details")]

    operations = [
        migrations.AddField(
            model_name="cachedterm",
            name="statements",
            field=ArrayField(ArrayField(models.TextField(), size=2), blank=True, default=list),
        ),
    ]
