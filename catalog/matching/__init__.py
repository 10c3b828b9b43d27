"""Deciding which records, and which mentions of them, describe the same thing."""
