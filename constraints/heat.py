"""Losses of a gear unit and the heat that its housing sheds. Estimates, good to perhaps ± 30 %."""

import numpy as np

from ..engine.modelling.expr import Value


def mesh_loss_factor(
    pinion_teeth: Value, ratio: Value, base_helix: Value, pinion_share: Value, wheel_share: Value
) -> Value:
    """Ohlendorf's H_V: the mesh loses friction × H_V of the power. The shares add up to ε_α."""
    sliding = 1 - pinion_share - wheel_share + pinion_share**2 + wheel_share**2
    return np.pi * (ratio + 1) / (pinion_teeth * ratio * np.cos(base_helix)) * sliding


def temperature_rise(loss: Value, transfer: Value, area: Value) -> Value:
    """The oil's steady rise over the air in K; `loss` in W, `transfer` in W/(m²·K), `area` in mm²."""
    return 1e6 * loss / (transfer * area)
