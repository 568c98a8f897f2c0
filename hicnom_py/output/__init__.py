"""Results as tables, text, JSON and CSV, and the canvas that pictures are drawn on."""
