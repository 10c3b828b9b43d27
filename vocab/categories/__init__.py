"""Content, carrier and media types: RDA's, and those that a site adds. Nothing here needs Django.

A record stores only classes. A `Category` lists the classes to write for a type. `content_of`, `carriers_of`
and `media_of` derive the standard types from classes, and `most_specific` substitutes local ones.
"""

from .category import Aspect, Category, Trait
from .compatibility import Misfit, misfits
from .from_classes import carriers_of, content_of, media_of, most_specific, type_labels
from .local import categories, category_named_by
from .standard import carrier_types, content_types, media_types

__all__ = [
    "Aspect",
    "Category",
    "Misfit",
    "Trait",
    "carrier_types",
    "carriers_of",
    "categories",
    "category_named_by",
    "content_of",
    "content_types",
    "media_of",
    "media_types",
    "misfits",
    "most_specific",
    "type_labels",
]
