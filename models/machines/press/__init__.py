"""The bookbinder's press, with its handle, beam and frame."""

from sizewright._moved import forwarding

__getattr__ = forwarding(__name__)
