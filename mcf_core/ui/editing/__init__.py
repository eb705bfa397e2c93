"""The Network page: the canvas, the text view, the tables, the gallery, upload and download."""
