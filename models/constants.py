"""Figures of steel and of units that several elements use."""

import math

STEEL_MODULUS = 210_000  # MPa
STEEL_DENSITY = 7.85e-6  # kg/mm³
WATTS = math.pi / 30_000  # of 1 N·mm at 1 rpm
MM2_IN_DM2 = 1e4  # surfaces are priced by the dm²
