"""Sizewright: a design explorer for machine elements."""
