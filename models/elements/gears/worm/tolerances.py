"""What a worm gear's accuracy class and fit put on the drawing. A size beyond a table is left undefined."""

from typing import Any

import numpy as np

from sizewright.engine.errors import InputError
from sizewright.engine.modelling.expr import Value, opaque
from sizewright.engine.modelling.inputs import number
from sizewright.engine.modelling.model import Model
from sizewright.models.parts import catalog

_COARSEST_CLASS_OF_FIT_E = 6


def accuracy_class(m: Model) -> int:
    """The class by PN-80/M-88522.04. Method C does not read it, so it is stated and not searched."""
    stated = m.setting(
        "accuracy_class", "Q", default=7, least=5, most=8, whole=True, help="Of the worm gear; lower is finer"
    )
    return round(number(stated))


def _lookup(m: Model, tolerance: str, which: str) -> Any:
    """A function of a size and the module: the least value among the rows that reach both."""
    table = catalog(m, "worm_tolerances")
    rows = table.take((table["tolerance"] == tolerance) & (table["class"] == which))
    if not len(rows):
        where = m.inputs.where("catalogs", "worm_tolerances")
        raise InputError(f"{where}: no row gives '{tolerance}' for {which}. Add one.")
    sizes, modules = rows["size_up_to"] * (1 + 1e-9), np.nan_to_num(rows["module_up_to"], nan=np.inf)

    def read(size: Value, module: Value) -> Value:
        reaches = (np.expand_dims(size, -1) <= sizes) & (np.expand_dims(module, -1) <= modules)
        return np.fmin.reduce(np.where(reaches, rows["value"], np.nan), axis=-1)

    read.__name__ = f"tabulated_{tolerance}"
    return opaque(read)


def worm_tolerances(
    m: Model, module: Value, centres: Value, worm_diameter: Value, wheel_diameter: Value, width: Value
) -> None:
    """Name the backlash, runouts and thread thickness deviations."""
    m.section("Worm gear: tolerances")
    grade = accuracy_class(m)
    fit = m.option("backlash_fit", ["C", "D", "E"], help="Of the worm gear; C has the most backlash")
    if fit == "E" and grade > _COARSEST_CLASS_OF_FIT_E:
        raise m.refuse(
            "backlash_fit", "fit E needs an accuracy_class of 5 or 6. Give one, or take fit C or D."
        )
    by_class, by_fit = f"class {grade}", f"fit {fit}"

    def name(quantity: str, tolerance: str, which: str, size: Value, symbol: str, help: str = "") -> Any:
        return m.quantity(quantity, _lookup(m, tolerance, which)(size, module), symbol, "µm", help)

    runout = name("worm_runout", "worm_runout", by_class, worm_diameter, "f_r")
    name("wheel_runout", "wheel_runout", by_class, wheel_diameter, "F_r")
    name("centre_distance_tolerance", "centre_distance", by_class, centres, "f_a", "Plus or minus")
    name(
        "shaft_angle_tolerance",
        "shaft_angle",
        by_class,
        width,
        "f_Σ",
        "Plus or minus, over the wheel's width",
    )
    name("least_backlash", "backlash", by_fit, centres, "j_nmin", "Normal to the flanks")
    first = name("thinning_for_backlash", "thinning_for_backlash", by_fit, centres, "E_ssI")
    second = name("thinning_for_errors", "thinning_for_errors", by_class, centres, "E_ssII")
    least = m.quantity(
        "least_thread_thinning", first + second, "E_ss", "µm", "Of the worm's chordal thickness"
    )
    band = name("thread_thickness_tolerance", "thickness", by_fit, runout, "T_s")
    m.quantity("greatest_thread_thinning", least + band, "E_si", "µm")
