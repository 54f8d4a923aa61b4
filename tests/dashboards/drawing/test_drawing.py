"""Sections, the view in three dimensions and the test of fit, on bodies whose geometry is known by hand."""

import math
from xml.etree import ElementTree

import numpy as np
import pytest
from pytest import approx

import sizewright as sw
from sizewright import Box, Cone, Cylinder
from sizewright.dashboards.drawing.dimensions import main_dimensions
from sizewright.dashboards.drawing.outlines import area, cut
from sizewright.dashboards.drawing.section import section_svg, side_by_side_svg
from sizewright.dashboards.drawing.solid_view import solid_figure
from sizewright.dashboards.pages import front as front_page
from sizewright.engine.rating.evaluate import rate
from sizewright.engine.solids.collisions import assembly_faults
from sizewright.engine.solids.parts import Part
from sizewright.engine.solids.shapes import pieces_of

SVG = "{http://www.w3.org/2000/svg}"


def built(parts, bought=(), **more):
    m = sw.Model("test")
    m.choose("nothing", [1])
    for name, solids in parts.items():
        m.add_part(Part(name, solids, 1, 1, bought=name in bought, **more))
    return rate(m, {})


@pytest.mark.parametrize(
    ("solids", "expected"),
    [
        ([Cylinder(20, 50, inner=12)], 8 * 50),
        ([Cylinder(20, 50, axis=(0.6, 0, -0.8))], 20 * 50),
        ([Cylinder(20, 50, at=(0, 6, 0), axis="-x")], 16 * 50),
        ([Cylinder(20, 50, at=(0, 11, 0))], 0),
        ([Cylinder(20, 10, at=(0, -5, 0), axis="y", inner=12)], math.pi * (100 - 36)),
        ([Cone(40, 20, 10, at=(0, 5, 0), axis="-y")], math.pi * 15**2),
        ([Cone(40, 20, 10, inner=10, end_inner=16)], (30 - 13) * 10),
        ([Cylinder(20, 100, at=(0, -30, -40), axis=(0, 0.6, 0.8))], math.pi * 100 / 0.6),
        ([Box((30, 20, 10), tilt=0.4)], 300),
        ([Box((30, 20, 10), wall=2)], 300 - 26 * 6),
        ([Box((30, 20, 10), less=[Cylinder(4, 99, at=(0, 0, -50))])], 260),
        ([Box((30, 20, 10)), Cylinder(8, 20, at=(0, -10, 0), axis="y", void=True)], 300 - math.pi * 16),
        ([Box((30, 20, 10)), Box((99, 99, 99), present=0)], 300),
    ],
)
def test_the_cut_has_the_area_that_geometry_gives(solids, expected):
    (piece,) = pieces_of(built({"body": solids}))
    assert sum(area(polygon) for shape in piece.shapes for polygon in cut(shape)) == approx(
        expected, rel=0.012
    )


def test_only_as_many_copies_as_the_count_are_placed():
    design = built({"pins": [Cylinder(4, 10)]}, count=2, copies=[(10, 0, 0), (20, 0, 0)])
    assert [piece.shapes[0].at[0] for piece in pieces_of(design)] == [0, 10]


def bar():
    m = sw.Model("bar")
    d = m.quantity("bar_diameter", m.choose("size", range(10, 110), unit="mm"), "d", "mm", dimension=True)
    m.quantity("stroke", 80, "h", "mm", dimension=True)
    sw.made(m, "bar", [Cylinder(d, 80)], "C45")
    m.objective("sag", 1 / d)
    return m


def drawn_widths(svg):
    paths = [path for path in ElementTree.fromstring(svg).iter(f"{SVG}path") if "url" in path.get("fill", "")]
    return [np.ptp([float(n) for n in path.get("d").strip("Mz").split()[::2]]) for path in paths]


def test_the_section_is_to_scale_and_two_designs_share_one():
    thin, thick = (rate(bar(), {"size": size}) for size in (20, 50))
    assert drawn_widths(section_svg(thin, scale=3)) == approx([60])
    first, second = drawn_widths(side_by_side_svg([thin, thick], ["a <b>", "c"]))
    assert second / first == approx(2.5, rel=0.01)


def test_a_dimension_is_drawn_on_its_solid_and_not_on_a_size_that_is_equal_by_chance():
    design = rate(bar(), {"size": 20})
    diameter, stroke = main_dimensions(design, pieces_of(design))
    assert diameter.ends == ((-10, 40), (10, 40)) and stroke.ends is None
    text = "".join(ElementTree.fromstring(section_svg(design)).itertext())
    assert "d = Ø20" in text and "stroke h = 80 mm" in text


def test_tip_diameters_and_a_centre_distance_find_their_own_axes():
    m = sw.Model("gears")
    d = m.choose("size", [60], unit="mm")
    sw.made(m, "pinion", [Cylinder(d, 20)], "C45")
    sw.made(m, "wheel", [Cylinder(d + 2, 20, at=(d + 1, 0, 0))], "C45")
    for name, size in {
        "pinion_tip_diameter": d + 4,
        "wheel_tip_diameter": d + 6,
        "centre_distance": d + 1,
    }.items():
        m.quantity(name, size, unit="mm", dimension=True)
    design = rate(m, {})
    found = [[x for x, _ in each.ends] for each in main_dimensions(design, pieces_of(design))]
    assert found == [[-32, 32], [28, 94], [0, 61]]


def test_a_model_without_solids_has_no_section():
    design = built({"oil": []})
    assert section_svg(design) == side_by_side_svg([design], ["a"]) == "" and not assembly_faults(design)


def test_the_mesh_encloses_the_volume_of_its_solid_and_a_housing_is_translucent():
    """The divergence theorem on the triangles, against π/4·(20² − 12²)·50; 32 sides lose 0.6 %."""
    design = built({"tube": [Cylinder(20, 50, inner=12, axis="x")], "case": [Box((200, 99, 99), wall=5)]})
    tube, case = solid_figure(design)["data"]
    points = np.array([tube[k] for k in "xyz"]).T
    volume = np.linalg.det(points[np.array([tube[k] for k in "ijk"]).T]).sum() / 6
    assert volume == approx(math.pi / 4 * 256 * 50, rel=0.01)
    assert tube["opacity"] == 1 and case["opacity"] < 0.5


def test_a_long_front_draws_only_some_designs(monkeypatch):
    monkeypatch.setattr(front_page, "_MOST_DRAWINGS", 5)
    result = sw.pareto(bar(), ["mass", "sag"])
    html = front_page.front_html(result)
    drawn = html.count('class="section"')
    assert drawn in (5, 6) and html.count("This front is long") == 100 - drawn


def test_the_front_shows_the_section_of_the_selected_design(page, tmp_path):
    result = sw.pareto(bar().narrowed({"size": [20, 50]}), ["mass", "sag"])
    (tmp_path / "front.html").write_text(front_page.front_html(result), encoding="utf-8")
    page.goto((tmp_path / "front.html").as_uri())
    assert "Ø20" in page.text_content("#details svg.section")
    page.select_option("#picker", "1")
    assert "Ø50" in page.text_content("#details svg.section")


SHAFT = [Cylinder(20, 100), Cylinder(30, 20, at=(0, 0, 100))]
KEY = [Box((6, 6, 20), at=(10, 0, 85))]


def ring(bore, start):
    return [Cylinder(50, 30, inner=bore, at=(0, 0, start))]


@pytest.mark.parametrize(
    ("parts", "expected"),
    [
        ({"hub": ring(20, 70)}, []),
        ({"hub": ring(20, 72)}, ["collision"]),
        ({"hub": ring(18, 20)}, ["collision"]),
        ({"hub": ring(23, 20)}, ["floating"]),
        ({"hub": ring(20, 70), "key": KEY}, []),
        ({"hub": ring(20, 70), "block": KEY}, ["collision", "collision"]),
        ({"bearing": ring(20, 70), "key": KEY}, ["collision"]),
        ({"hub": [*ring(20, 70), Cylinder(20, -5)]}, ["size"]),
        ({"hub": [*ring(20, 70), *ring(60, 0)]}, ["size"]),
        ({"case": [Box((60, 60, 60), wall=5, at=(0, 0, 50))]}, ["collision"]),
        ({"case": [Box((60, 60, 60), wall=5, at=(0, 0, 50)), Cylinder(20, 99, void=True)]}, []),
    ],
)
def test_faults_of_parts_on_a_shaft(parts, expected):
    faults = assembly_faults(built({"shaft": SHAFT, **parts}, bought=["bearing"]))
    assert [fault.kind for fault in faults] == expected


def test_threads_and_teeth_may_engage_but_not_without_limit():
    def gears(distance, name="wheel"):
        return assembly_faults(
            built({"pinion": [Cylinder(40, 20)], name: [Cylinder(100, 20, at=(distance, 0, 0))]})
        )

    assert not gears(66) and gears(55) and gears(66, "shaft")
    assert "overlap by 4 mm" in str(gears(66, "shaft")[0])
    assert not assembly_faults(built({"screw": SHAFT, "nut": ring(17, 20)}))
    assert assembly_faults(built({"screw": SHAFT, "nut": ring(10, 20)}))


@pytest.mark.parametrize(
    "name",
    [
        "jack-screw-driven",
        "jack-nut-driven",
        "press",
        "turnbuckle",
        "overload-clutch",
        "shaft",
        "helical-reducer",
        "bevel-reducer",
        "worm-reducer",
    ],
)
def test_a_feasible_design_of_a_bundled_machine_fits_together(name):
    design = sw.optimize(sw.load(name), first=True).best
    assert [str(fault) for fault in assembly_faults(design)] == []
