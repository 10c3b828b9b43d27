"""The list of content, carrier and media types, and an administrator's additions to it."""
