"""The duty of a geared drive, in whichever terms the user has it."""

from dataclasses import dataclass
from difflib import get_close_matches

import numpy as np

from ...engine.errors import nearest
from ...engine.expr import Value
from ...engine.inputs import number
from ...engine.model import Model
from ...engine.solids import scaled

_TORQUE_OF_A_WATT = 30_000 / np.pi  # N·mm at 1 rpm


@dataclass(frozen=True)
class DriveDuty:
    """`speed` and `power` are the input's, and `ratio` is the one wanted.

    Exactly one of `power` and `output_torque` is None.
    """

    speed: Value
    ratio: Value
    life: Value
    application_factor: Value
    ratio_tolerance: Value
    power: Value
    output_torque: Value

    def input_torque(self, ratio: Value, efficiency: Value = 1.0) -> Value:
        """The nominal torque on the input shaft of a drive with this actual ratio."""
        if self.power is None:
            return self.output_torque / scaled(ratio, efficiency)
        return _TORQUE_OF_A_WATT * self.power / self.speed

    def torque_out(self, ratio: Value, efficiency: Value = 1.0) -> Value:
        """The nominal torque on the output shaft of a drive with this actual ratio."""
        if self.power is None:
            return self.output_torque
        return scaled(self.input_torque(ratio), ratio, efficiency)

    def require_ratio(self, m: Model, ratio: Value) -> None:
        """Hold the actual ratio to the one wanted."""
        deviation = m.quantity("ratio_deviation", ratio / self.ratio - 1, "Δu", "%")
        m.require("ratio deviation", np.abs(deviation), at_most=self.ratio_tolerance, unit="%")


def _one_of(m: Model, first: str, second: str, example: str) -> None:
    stated = [key for key in (first, second) if m[key] is not None]
    if len(stated) == 2:
        raise m.refuse(second, f"'{first}' is given too, and each follows from the other. Remove one.")
    if not stated:
        # A mistyped key is the likelier fault, and its message the more useful.
        for key in m.inputs.duty:
            if key not in m.inputs.declared and get_close_matches(key, (first, second), cutoff=0.74):
                raise m.refuse(key, f"unknown key. {nearest(key, (first, second))}")
        raise m.refuse(first, f"give either '{first}' or '{second}', such as {example}.")


def drive_duty(m: Model) -> DriveDuty:
    """Read the duty: `power` or `output_torque`, and `ratio` or `output_speed`."""
    power = m.duty("power", "P", "kW", None, help="Power at the input; or give output_torque")
    torque = m.duty("output_torque", "T_out", "N*m", None, help="Torque at the output; or give power")
    speed = m.duty("speed", "n_1", "rpm", help="Speed of the input shaft")
    ratio = m.duty("ratio", "i", "", None, help="Input speed over output speed; or give output_speed")
    output_speed = m.duty("output_speed", "n_out", "rpm", None, help="Speed of the output; or give ratio")
    life = m.duty("life", "L_h", "h", help="Hours of running that gears and bearings must last")
    factor = m.duty(
        "application_factor",
        "K_A",
        default=1.25,
        least=1,
        most=3,
        help="Allowance for shocks from the motor and the driven machine",
    )
    tolerance = m.setting(
        "ratio_tolerance", "Δu_max", "%", 3, least=0, most=10, help="How far the actual ratio may be off"
    )
    _one_of(m, "power", "output_torque", 'power = "15 kW"')
    _one_of(m, "ratio", "output_speed", "ratio = 4")
    if ratio is None:
        if number(output_speed) > number(speed):
            raise m.refuse("output_speed", "a reducer cannot raise the speed. Give one below 'speed'.")
        m.section("Duty")
        ratio = m.quantity("wanted_ratio", speed / output_speed, "i")
    elif number(ratio) < 1:
        raise m.refuse("ratio", "it is input speed over output speed. Give a value of at least 1.")
    return DriveDuty(speed, ratio, life, factor, tolerance, power, torque)
