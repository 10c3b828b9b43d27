from .replay import replay  # noqa: F401
