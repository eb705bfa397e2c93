"""The Network page: drawing, tables, the gallery, and files in and out."""
