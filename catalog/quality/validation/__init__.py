"""The pages that manage profiles, and that validate a record against one."""
