"""The duty of a geared machine, in either of its forms."""

from pytest import approx, mark, raises

import sizewright as sw
from sizewright.models.elements.duties.drive_duty import drive_duty


def duty_of(**keys):
    def build(m):
        duty = drive_duty(m)
        ratio = m.choose("actual", [4.1])
        duty.require_ratio(m, ratio)
        m.quantity("in", duty.input_torque(ratio, 0.9), unit="N*m")
        m.quantity("out", duty.torque_out(ratio, 0.9), unit="N*m")

    duty = {"speed": "1000 rpm", "life": "1 h", **keys}
    return sw.check(sw.Study("duty", duty=duty, design={"actual": 4.1}, builder=build))


def test_a_duty_in_either_terms():
    """15 kW at 1000 rpm is 143.24 N·m; times 4.1 and 0.9 it is 528.55."""
    by_power, by_torque = (
        duty_of(power="15 kW", ratio=4),
        duty_of(output_torque="528.55 N*m", output_speed="250 rpm"),
    )
    for design in (by_power, by_torque):
        assert (design["in"], design["out"], design["ratio_deviation"]) == approx(
            (143.24, 528.55, 2.5), rel=1e-4
        )
    assert by_power.feasible
    assert not duty_of(power="15 kW", ratio=3.9).feasible


@mark.parametrize(
    ("keys", "message"),
    [
        ({"ratio": 4}, "either 'power' or 'output_torque'"),
        ({"power": "1 kW"}, "either 'ratio' or 'output_speed'"),
        ({"power": "1 kW", "output_torque": "5 N*m", "ratio": 4}, "Remove one"),
        ({"power": "1 kW", "ratio": 4, "output_speed": "250 rpm"}, "Remove one"),
        ({"powr": "1 kW", "ratio": 4}, "Did you mean 'power'"),
        ({"power": "1 kW", "ratio": 0.25}, "at least 1"),
        ({"power": "1 kW", "output_speed": "2000 rpm"}, "cannot raise the speed"),
    ],
)
def test_an_unclear_duty_is_refused(keys, message):
    with raises(sw.InputError, match=message):
        duty_of(**keys)
