"""Executed notebooks made into pages, result files and the book."""
