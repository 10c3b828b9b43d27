"""The profile in force."""

from .dctap import standard
from .fields import Profile


def in_force() -> Profile:
    return standard()
