"""Backups: a zip file with each table as Postgres's COPY writes it, and a manifest.

pg_dump is not used, because the one that comes with Pressmark cannot read a newer server.
"""
