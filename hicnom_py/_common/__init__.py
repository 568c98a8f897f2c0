"""Private: what every command shares. Standard library only."""
