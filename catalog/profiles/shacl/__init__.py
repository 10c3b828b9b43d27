"""A profile as SHACL shapes, which find the same problems as `catalog.profiles.validation`."""

from .export import to_turtle

__all__ = ["to_turtle"]
