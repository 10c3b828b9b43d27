"""A Django database backend for a Postgres that may go away and come back."""
