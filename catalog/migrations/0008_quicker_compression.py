from django.db import migrations

# Documents are large, and LZ4 packs and unpacks them several times as fast as Postgres's own method.
# Rows that are stored already stay as they are. A server that was built without LZ4 goes without.
USE_LZ4 = """
DO $$ BEGIN
    ALTER TABLE catalog_record ALTER document SET COMPRESSION lz4;
    ALTER TABLE catalog_revision ALTER document SET COMPRESSION lz4;
    ALTER TABLE catalog_searchentry ALTER vector SET COMPRESSION lz4;
EXCEPTION WHEN feature_not_supported THEN NULL;
END $$
"""


class Migration(migrations.Migration):
    dependencies = [("catalog", "0007_mapping_sheets")]

    operations = [migrations.RunSQL([USE_LZ4], migrations.RunSQL.noop)]
