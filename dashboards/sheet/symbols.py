"""The symbol that stands for a named value on the sheet: the model's own, or the customary one."""

from ...engine.modelling.expr import Expr
from ...engine.rating.design import Design
from .formulas import Symbol

# The catalogues' columns, which carry no symbols. Any other column is printed in words.
_CUSTOMARY = {
    "across_flats": "s",
    "bending": "k_g",
    "bending_pulsating": "k_gj",
    "bending_reversed": "k_go",
    "bore": "d",
    "clearance_hole": "d_h",
    "contact_limit": "σ_Hlim",
    "core_diameter": "d_3",
    "count": "n",
    "density": "ρ",
    "diameter": "d",
    "dynamic_rating": "C",
    "elastic_modulus": "E",
    "flank_moment": "S_F",
    "head_height": "k",
    "height": "h",
    "hub_depth": "t_2",
    "key_width": "b",
    "keys": "n_k",
    "length": "l",
    "length_max": "l_max",
    "length_min": "l_min",
    "limit_slenderness": "s_lim",
    "limiting_speed": "n_lim",
    "longest_key": "l_max",
    "mass": "m",
    "nut_height": "m",
    "nut_major_diameter": "D_4",
    "nut_minor_diameter": "D_1",
    "outside_diameter": "D",
    "pitch": "P",
    "pitch_diameter": "d_2",
    "poisson_ratio": "ν",
    "power": "P",
    "pressure": "k_o",
    "pressure_angle": "α",
    "pressure_pulsating": "k_oj",
    "root_limit": "σ_Flim",
    "shaft_abutment": "d_a",
    "shaft_depth": "t_1",
    "shaft_fillet": "r_a",
    "shear": "k_t",
    "shear_limit": "τ_Flim",
    "shear_modulus": "G",
    "shear_pulsating": "k_tj",
    "shortest_key": "l_min",
    "speed": "n",
    "static_rating": "C_0",
    "tensile_strength": "R_m",
    "tension": "k_r",
    "tension_pulsating": "k_rj",
    "tetmajer_intercept": "a_T",
    "tetmajer_slope": "b_T",
    "thickness": "t",
    "torque": "T",
    "torsion": "k_s",
    "torsion_pulsating": "k_sj",
    "true_flank_moment": "S_Ftrue",
    "viscosity_100": "ν_100",
    "viscosity_40": "ν_40",
    "wall": "g",
    "width": "b",
    "yield_strength": "R_e",
}


def words(name: str) -> str:
    """A name as it reads in a sentence."""
    return name.replace("_", " ")


def symbol_of(design: Design, node: Expr) -> Symbol:
    """A quantity, an input or a catalogue's column, with its value and where that comes from."""
    name, symbol, source = node.data.name, node.data.symbol, words(node.data.name)
    if node.op == "column":
        choice = list(design.model.choices.values())[node.data.choice]
        if choice.series and node.data.derive is None:
            name, source = choice.name, words(choice.name)
        else:
            symbol = symbol or _CUSTOMARY.get(name, "")
            source = f"{source} of {words(choice.name)} {design.choices[choice.name]}"
    return Symbol(symbol or words(name), design.value(node), node.data.unit, source, node.serial)
