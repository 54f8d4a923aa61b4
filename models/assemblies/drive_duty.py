"""The duty of a geared drive. It lives in `elements.duties.drive_duty`."""

from sizewright._moved import forwarding

from ..elements.duties.drive_duty import DriveDuty, drive_duty

__all__ = ["DriveDuty", "drive_duty"]
__getattr__ = forwarding(__name__)
