"""Assemblies that several machines share."""
