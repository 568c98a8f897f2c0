"""A whole study as a document: its content, and a writer for each format."""
