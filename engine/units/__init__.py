"""Quantities as users type and read them: units, the trade's spellings, ratios and windows."""

from sizewright._moved import forwarding

__getattr__ = forwarding(__name__)
