"""A profile as SHACL shapes, which find the same problems as `catalog.profiles.validation`."""

from .export import turtle

__all__ = ["turtle"]
