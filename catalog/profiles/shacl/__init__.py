"""A profile as SHACL, which gives the verdicts that `validation` gives."""

from .shapes import turtle

__all__ = ["turtle"]
