"""Series follow the duty, so that no hidden end decides an answer."""

import pytest

import sizewright as sw
from sizewright.models.series import greatest, grown, reaching


def test_a_series_runs_on_in_steps_that_double_with_its_sizes():
    assert reaching([40, 50], 130) == [40, 50, 60, 70, 80, 90, 100, 120, 140]
    assert reaching([40, 50], 45) == grown([40, 50], 0.1) == [40, 50]
    assert grown([40, 50], 1.3) == [40, 50, 60, 70]


def test_the_greatest_value_is_taken_over_all_pairs_of_options_that_define_it():
    m = sw.Model("two")
    a, b = m.choose("a", [1, 2, 5]), m.choose("b", [0, 3, 5])
    assert greatest(m, 12 / (a - b)) == 12


def test_a_jack_with_room_for_a_long_lever_gets_one():
    """By hand: Tr65x10 takes 448.7 N·m at 95 kN, which is 1795 mm for 250 N."""
    study = sw.load("jack-screw-driven", load="95 kN", lift="450 mm", lever_reach="3000 mm")
    best = sw.optimize(study).best
    assert best["lever_radius"] == 1800
    assert round(best["mass"]) <= 48


@pytest.mark.parametrize(
    ("machine", "settings", "choice", "least"),
    [
        ("jack-screw-driven", {"load": "95 kN", "waive": ["lever reach"]}, "lever_radius", 1501),
        # The base is a fifth of twice the lift.
        ("jack-nut-driven", {"load": "5 kN", "lift": "2000 mm"}, "base_diameter", 800),
        # 40 kN at 0.1 MPa needs a circle of 714 mm.
        ("jack-screw-driven", {"load": "40 kN", "ground_pressure_limit": "0.1 MPa"}, "base_diameter", 714),
        # 12.5 kN bows a plate of 230 by 320 by 73 mm by 2 µm.
        ("press", {"plate_deflection_limit": "0.002 mm"}, "platen_thickness", 73),
        # R = E √(Q (0.388/p)³)
        ("press", {"tip_pressure_limit": "300 MPa"}, "tip_radius", 1092),
    ],
)
def test_a_series_follows_what_governs_it(machine, settings, choice, least):
    result = sw.optimize(sw.load(machine, **settings))
    assert result.status == "optimal"
    assert result.best[choice] >= least


@pytest.mark.parametrize(
    ("change", "check"),
    [({"sump_depth": 200}, "sump in proportion"), ({"hub_extension": 100}, "hub in proportion")],
)
def test_the_long_ends_of_a_reducers_series_are_for_large_gears_only(change, check):
    """The textbook's wheel is 184 mm across and 43 mm wide."""
    assert check in [failure.name for failure in sw.check(sw.load("helical-reducer", design=change)).failures]
