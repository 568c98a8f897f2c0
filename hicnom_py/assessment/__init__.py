"""Private: limits and barrier design. The public entry is ``hicnom_py.assess``."""
