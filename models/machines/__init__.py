"""The bundled machines, one to a module."""
