"""The bundled machines, a folder for each kind. A piece that one kind alone uses lives in its folder."""
