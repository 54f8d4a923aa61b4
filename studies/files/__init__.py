"""Study files: reading, writing, the commented template, and the Python file of a user's own model."""

from sizewright._moved import forwarding

__getattr__ = forwarding(__name__)
