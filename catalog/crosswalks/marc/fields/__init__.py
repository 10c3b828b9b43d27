"""The mapping rules, in one module for each group of fields. They are tried, and written, in this order."""

from catalog.crosswalks.marc.rules import Rule

from . import admin, categories, holdings, imprints, links, names, notes, numbers, physical, subjects, titles

RULES: tuple[Rule, ...] = (
    *admin.RULES,
    *holdings.RULES,
    *numbers.RULES,
    *names.RULES,
    *titles.RULES,
    *imprints.RULES,
    *physical.RULES,
    *categories.RULES,
    *notes.RULES,
    *subjects.RULES,
    *links.RULES,
)
WRITE_ONLY_RULES: tuple[Rule, ...] = (
    *holdings.WRITE_ONLY_RULES,
    *imprints.WRITE_ONLY_RULES,
    *physical.WRITE_ONLY_RULES,
    *notes.WRITE_ONLY_RULES,
    *links.WRITE_ONLY_RULES,
)
"""Rules for statements that the reader never produces, but that a field can carry."""
SPLIT_TAGS = numbers.SPLIT_TAGS | physical.SPLIT_TAGS | subjects.SPLIT_TAGS
"""The tags whose fields the reader splits into a part for each value, such as a 020's $a and $z."""
