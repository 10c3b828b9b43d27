from tests.catalog.editor.copy_cataloguing.conftest import sru  # noqa: F401
from tests.catalog.editor.drafts.conftest import colleague  # noqa: F401
from tests.catalog.lookups.conftest import prompt, services  # noqa: F401
from tests.catalog.quality.duplicates.conftest import twins  # noqa: F401
from tests.site.conftest import things  # noqa: F401
