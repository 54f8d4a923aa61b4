"""The cylindrical gear pair on its own: the ISO example, and each rule against a design that breaks it."""

from pytest import approx, mark

from sizewright.engine.modelling.inputs import Inputs
from sizewright.engine.modelling.model import Model
from sizewright.engine.rating.evaluate import rate
from sizewright.models.elements.gears.cylindrical.mesh import gear_mesh
from sizewright.models.elements.gears.cylindrical.pair import gear_pair

SOUND = {
    "pinion_teeth": 19,
    "wheel_teeth": 77,
    "helix_angle": 13,
    "module": 2.25,
    "centre_distance": 112,
    "pinion_shift": 0.4,
    "face_width": 38,
    "grade": 7,
    "pinion_steel": "18CrNi8 carburised",
    "wheel_steel": "15CrNi6 carburised",
    "hub_extension": 0,
}


def rated(changes=None, given=None, *, torque=143_240, speed=1000, life=12_000, central=True, **method):
    m = Model("pair", Inputs(method=method))
    mesh = gear_mesh(m, helical=True, ratios=(4, 4))
    gear_pair(mesh, torque=torque, speed=speed, life=life, application_factor=1.0, central=central)
    return rate(m, SOUND | (changes or {}), given)


def failures(design):
    return {check.name for check in design.failures}


def test_pitting_of_the_iso_example():
    """ISO/TR 6336-30:2017 example 1, as transcribed in an open drivetrain library.

    Its K_v, K_Hβ and roughness are entered, because they come from finer methods than ours.
    """
    steel = {"like": "18CrNiMo7 carburised", "contact_limit": 1500}
    sizes = {"pinion_teeth": 17, "wheel_teeth": 103, "helix_angle": 15.8, "module": 8, "centre_distance": 500}
    sizes |= {
        "pinion_shift": 0.145,
        "face_width": 100,
        "grade": 6,
        "pinion_steel": steel,
        "wheel_steel": steel,
    }
    given = {"dynamic_factor": 1.003, "face_load_factor": 1.16, "flank_roughness": 0.006}
    design = rated(
        sizes, given, torque=9e6, speed=360, life=50_000, oil_viscosity="320 mm^2/s", contact_safety=1
    )
    expected = {
        "nominal_tangential_force": 127_352,
        "pitch_line_speed": 2.664,
        "pinion_virtual_teeth": 18.905,
        "wheel_virtual_teeth": 114.543,
        "pinion_load_cycles": 1.08e9,
        "wheel_load_cycles": 1.783e8,
        "transverse_load_factor": 1.0,
        "zone_factor": 2.39533,
        "contact_ratio_factor": 0.803,
        "contact_helix_factor": 1.01944,
        "pinion_single_pair_factor": 1.0,
        "wheel_single_pair_factor": 1.0,
        "lubricant_factor": 1.04739,
        "velocity_factor": 0.96911,
        "roughness_factor": 0.96599,
        "pinion_contact_life_factor": 0.910,
        "wheel_contact_life_factor": 0.962,
        "nominal_contact_stress": 1206.58,
        "pinion_contact_stress": 1301.35,
        "wheel_contact_stress": 1301.35,
        "pinion_allowable_contact_stress": 1338.48,
        "wheel_allowable_contact_stress": 1414.53,
        "pinion_contact_safety": 1.02853,
        "wheel_contact_safety": 1.08696,
    }
    assert {name: design[name] for name in expected} == approx(expected, rel=1e-3)
    # The example's dedendum is 1.4 modules against our 1.25.
    assert design["root_face_load_factor"] == approx(1.12803, rel=5e-3)


def test_the_starting_design_passes():
    """So that each failure below is owed to its one change."""
    assert not failures(rated())


@mark.parametrize(
    ("check", "changes"),
    [
        ("hunting teeth", {"pinion_teeth": 18, "wheel_teeth": 78}),
        ("fewest pinion teeth", {"pinion_teeth": 17, "wheel_teeth": 35, "module": 4}),
        ("least module", {"module": 1.125, "centre_distance": 56}),
        ("no negative shift sum", {"helix_angle": 17}),
        ("centre distance stretch", {"centre_distance": 114}),
        ("pinion undercut", {"pinion_teeth": 14, "wheel_teeth": 83, "pinion_shift": 0}),
        ("pinion tip thickness", {"pinion_shift": 0.7}),
        ("tip clearance", {"centre_distance": 113}),
        ("contact ratio", {"pinion_shift": 1.4}),
        ("pinion fillet interference", {"pinion_shift": 1}),
        ("pinion specific sliding", {"pinion_shift": 0}),
        ("full overlap", {"face_width": 30}),
        ("face width ratio", {"face_width": 43}),
        ("least face width ratio", {"face_width": 17}),
        ("least width in modules", {"face_width": 13}),
        ("greatest width in modules", {"face_width": 57}),
        ("pinion no softer than wheel", {"pinion_steel": "42CrMo4 surface-hardened"}),
        ("wheel contact stress", {"wheel_steel": "41Cr4 tempered"}),
        ("wheel root stress", {"wheel_steel": "C15 carburised", "face_width": 30}),
        ("helix angle", {"helix_angle": 35, "wheel_teeth": 62}),
        ("coarsest grade", {"grade": 10}),
    ],
)
def test_a_rule_catches_the_design_that_breaks_it(check, changes):
    """Each design is pushed the way that an optimiser would push it without the rule."""
    assert check in failures(rated(changes))


def test_a_soft_wheel_may_be_wider():
    """The textbook allows b/d1 up to 1.4 below 350 HB, and 0.9 above."""
    assert "face width ratio" not in failures(rated({"face_width": 55, "wheel_steel": "41Cr4 tempered"}))


def test_speed_and_load_limits():
    """6000 rpm is 13.8 m/s at the pitch line; three times the torque in VG 32 oil passes 177 °C."""
    assert "splash oiling" in failures(rated(speed=6000))
    assert "below resonance" in failures(rated(speed=25_000))
    assert "scuffing" in failures(
        rated({"pinion_shift": 0.1}, torque=500_000, speed=4000, oil_viscosity="32 mm^2/s")
    )


def test_widening_a_textbook_gear_does_not_beat_the_capped_helix_factor():
    """At ε_β = 1.37 the textbook's Y_β is 0.852 and the standard's 0.892; this load falls between them."""
    failed = failures(rated({"face_width": 43}, torque=157_000, rating="textbook"))
    assert "pinion root stress at capped overlap" in failed
    assert "pinion root stress" not in failed


@mark.parametrize("rating", ["iso-6336", "textbook"])
def test_an_off_centre_pinion_is_loaded_less_evenly_and_an_adjusted_one_more(rating):
    """The order that both handbook rules give."""
    cases = ({"mesh_adjusted": True}, {}, {"central": False})
    adjusted, plain, off_centre = (rated(rating=rating, **case)["face_load_factor"] for case in cases)
    assert 1 < adjusted < plain < off_centre
