"""The page of a front, offline in a browser, and its figures against Plotly's own schema."""

import plotly.graph_objects as go
import pytest

import sizewright as sw
from sizewright.dashboards.common import figures
from sizewright.dashboards.pages.front import front_html, front_markdown

MARKUP = "</script><img src=x onerror=alert(1)> '\" & %{x}"


@pytest.fixture(scope="module")
def study():
    return sw.load("turnbuckle")


def opened(page, tmp_path, html):
    (path := tmp_path / "front.html").write_text(html, "utf-8")
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(path.as_uri())
    page.wait_for_selector("#checks .bars")
    assert [url for url in requests if not url.startswith(("data:", "blob:"))] == [path.as_uri()]


@pytest.mark.parametrize("objectives", [["mass"], ["mass", "cost"], ["mass", "cost", "envelope"]])
def test_plotly_accepts_the_figures(study, objectives):
    result = sw.pareto(study, objectives)
    front = go.Figure(figures.front_figure(result, study.hand_design, colour_by="weld"))
    plotted = {number for trace in front.data for number in trace.customdata}
    assert plotted == {figures.HAND, *range(len(result.designs))}
    assert go.Figure(figures.utilisation_figure(result.best)).data[0].x[-1] <= 1
    assert len(go.Figure(figures.parallel_figure(result)).data[0].dimensions) >= len(objectives)


def test_the_knee_is_nearest_to_the_ideal_point():
    """On xy = 1 from 1/8 to 8, symmetry puts it at (1, 1)."""
    m = sw.Model("hyperbola")
    m.objective("y", 1 / m.objective("x", m.choose("size", [0.125, 0.5, 1, 2, 8])))
    assert sw.pareto(m).knee.choices == {"size": 1}


def test_hovering_and_clicking_a_point(page, tmp_path, study):
    result = sw.pareto(study)
    opened(page, tmp_path, front_html(result, study))
    assert "Hand design" in page.text_content("#front .legend")
    box = page.locator("#front .scatterlayer .points:has(.point)").first.locator(".point").last.bounding_box()
    middle = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(*middle)
    last = result.designs[-1]
    assert f"weld: {last['weld']}" in page.wait_for_selector("#front .hovertext").text_content()
    page.mouse.click(*middle)
    page.wait_for_function(f"picker.value == {len(result.designs) - 1}")
    assert f"{last.objectives['mass']:.3f}" in page.text_content("#details .total")
    assert last.governing(1)[0].name in page.text_content("#checks")


def test_users_text_stays_text(page, tmp_path):
    m = sw.Model(MARKUP)
    row = m.choose(MARKUP, {MARKUP: {"a": 1}, "plain": {"a": 2}})
    m.require(MARKUP, row.a, at_most=5)
    m.objective(MARKUP, row.a)
    m.objective("other", -row.a)
    result = sw.pareto(m)
    opened(page, tmp_path, front_html(result))
    assert page.text_content("h1") == MARKUP
    assert MARKUP in page.text_content("#checks")
    assert page.locator("img[src=x]").count() == 0
    assert "<img" not in front_markdown(result)
