"""How a command runs: its console, progress, cores and process pool. Standard library only."""
