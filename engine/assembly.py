"""Whether a design's solids fit together. It lives in `solids.collisions`."""

from sizewright._moved import forwarding

from .solids.collisions import assembly_faults

__all__ = ["assembly_faults"]
__getattr__ = forwarding(__name__)
