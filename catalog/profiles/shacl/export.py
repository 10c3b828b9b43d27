"""Serialising a profile's SHACL shapes as Turtle."""

from functools import lru_cache

from catalog.profiles.fields import Profile, Shape
from vocab.terms import Vocabulary


def to_turtle(profile: Profile, vocabulary: Vocabulary, base_url: str) -> str:
    """Return the profile's shapes as a Turtle document."""
    return _serialise(tuple(profile.shapes.values()), vocabulary, base_url)


# Anyone may request the shapes, and they are slow to build. A Profile is not hashable, but its Shapes are.
@lru_cache(maxsize=2)
def _serialise(shapes: tuple[Shape, ...], vocabulary: Vocabulary, base_url: str) -> str:
    from .shapes import build_shapes  # noqa: PLC0415 - it imports rdflib, which is slow to load

    profile = Profile({shape.id: shape for shape in shapes})
    return build_shapes(profile, vocabulary, base_url).serialize(format="turtle")
