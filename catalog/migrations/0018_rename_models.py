from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("catalog", "0017_agent_terms")]

    # Each table is pinned to its name first, so the schema does not change. Backups name the tables.
    operations = [
        migrations.AlterModelTable("allowance", "catalog_allowance"),
        migrations.AlterModelTable("origin", "catalog_origin"),
        migrations.AlterModelTable("outsidereply", "catalog_outsidereply"),
        migrations.AlterModelTable("stamping", "catalog_stamping"),
        migrations.RenameModel("Allowance", "ServiceRateLimit"),
        migrations.RenameModel("Origin", "RecordOrigin"),
        migrations.RenameModel("OutsideReply", "CachedResponse"),
        migrations.RenameModel("Stamping", "DatestampProgress"),
    ]
