"""A Django database backend for the Postgres that lives in the data folder."""
