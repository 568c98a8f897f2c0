"""Machines and vehicles, and the catalogues that list them, for both programs."""
