"""A lever turned by hand. It lives in `elements.screws.hand_lever`."""

from sizewright._moved import forwarding

from ..elements.screws.hand_lever import Lever, hand_force, hand_lever

__all__ = ["Lever", "hand_force", "hand_lever"]
__getattr__ = forwarding(__name__)
