"""Warnings about a task that is legal but probably not what was meant. Standard library only."""
