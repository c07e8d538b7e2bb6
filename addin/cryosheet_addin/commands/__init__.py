"""The subcommands of `cryosheet`. Each imports what it needs only when it runs, so that `eval` starts quickly."""
