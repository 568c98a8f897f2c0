"""Private: the core subcommands of ``hicnom``, one module each."""
