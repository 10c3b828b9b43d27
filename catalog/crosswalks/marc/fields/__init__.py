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
OUTWARD_ONLY: tuple[Rule, ...] = (
    *holdings.OUTWARD_ONLY,
    *imprints.OUTWARD_ONLY,
    *physical.OUTWARD_ONLY,
    *notes.OUTWARD_ONLY,
    *links.OUTWARD_ONLY,
)
"""Rules for statements that the reader never produces, but that a field can carry."""
SPREAD = numbers.SPREAD | physical.SPREAD | subjects.SPREAD
"""The tags whose fields the reader splits into a part for each value, such as a 020's $a and $z."""
