"""Points, lines and polygons for a GIS, CAD or Google Earth: one record, and a writer for each format."""
