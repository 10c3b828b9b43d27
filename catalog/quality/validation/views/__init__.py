"""Keeping profiles, editing their rows, and checking records."""
