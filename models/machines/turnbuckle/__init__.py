"""The turnbuckle, with its eye bolts and welded fork."""

from sizewright._moved import forwarding

__getattr__ = forwarding(__name__)
