"""Speed and memory of the real commands. Run one with ``python -m benchmarks.NAME`` (Linux)."""
