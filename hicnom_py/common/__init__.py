"""Errors, text, numbers, sheets, files and decibels, for every command. Standard library only."""
