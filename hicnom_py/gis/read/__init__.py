"""Layers from drawings, sheets and grids: a module for each format."""
