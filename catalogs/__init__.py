"""Catalogue tables and the price book."""
