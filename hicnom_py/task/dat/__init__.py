"""The .DAT file format: its layout, reader and writer. Standard library only."""
