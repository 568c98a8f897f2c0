"""Barrier design: the least wall that meets the limits."""
