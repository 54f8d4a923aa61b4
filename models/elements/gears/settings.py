"""The keys of `[method]` that cylindrical and bevel pairs share, so that a drive states each once."""

from sizewright.engine.modelling.expr import Value
from sizewright.engine.modelling.model import Model


def loss_settings(m: Model) -> tuple[Value, Value]:
    """The friction between the flanks, and the share of the power that a stage loses elsewhere."""
    friction = m.setting("mesh_friction", "μ_m", default=0.05, most=0.2, help="Mean, between the flanks")
    elsewhere = "Bearings, seals and churning of one stage"
    return friction, m.setting("other_losses", "ζ_0", "%", default=0.8, least=0, most=10, help=elsewhere)


def oil_viscosity(m: Model, default: float) -> Value:
    """The oil's viscosity at 40 °C. Each rating method has its own `default`."""
    return m.setting(
        "oil_viscosity", "ν_40", "mm^2/s", default, least=32, most=680, help="The mineral oil's ISO VG number"
    )


def contact_safety(m: Model) -> Value:
    """The least safety against pitting."""
    return m.setting("contact_safety", "S_Hmin", default=1.1, least=1, help="Against pitting")
