"""Settings, the `pressmark` command, and the processes it runs."""
