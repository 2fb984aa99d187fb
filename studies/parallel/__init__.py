"""Many independent tasks: on local processes or a cluster, with a checkpoint."""
