"""A Django database backend for Postgres that fails fast in an outage and reconnects after it."""
