"""Assemblies, and the machines made of them."""
