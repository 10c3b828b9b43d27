"""The `pressmark` command and the processes it runs: Postgres, web server, job worker and triple store."""
