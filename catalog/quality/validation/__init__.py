"""The pages for profiles, and for checking a record against one."""
