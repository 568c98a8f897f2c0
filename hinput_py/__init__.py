"""HINPUT: asks about the work, and writes a task file. It has a command and no public Python API."""
