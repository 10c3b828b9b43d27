"""The real settings, with one more route."""

from config.settings import *  # noqa: F403

ROOT_URLCONF = "benchmarks.scale.urls"
