"""The views that start a new record from an existing one."""
