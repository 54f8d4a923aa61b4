"""The form, without a browser: what it reads, where it shows errors, and what it saves."""

from html.parser import HTMLParser

import pytest

from sizewright.dashboards.explorer import design_panels, panels
from sizewright.dashboards.explorer.form import read_form
from sizewright.dashboards.explorer.jobs import Jobs
from sizewright.dashboards.explorer.library import Library
from sizewright.dashboards.explorer.reader import renumbered
from sizewright.dashboards.explorer.tables import table_panel
from sizewright.dashboards.explorer.view import view_of
from sizewright.models.registry import MACHINES
from sizewright.studies.files.reading import bundled

LIBRARY = Library()


class Submitted(HTMLParser):
    """The texts that a browser would send from a form."""

    def __init__(self, html):
        super().__init__()
        self.texts, self._select = {}, None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        named = dict(attributes)
        if tag == "select":
            self._select = named["name"]
        elif tag == "option" and "selected" in named:
            self.texts[self._select] = named["value"]
        elif tag == "input" and named["type"] == "text":
            self.texts[named["name"]] = named["value"]


def texts_of(form):
    return Submitted(panels.form_panel(form, "", None, 60)).texts


def typed(study, **changes):
    """The form after typing into it; `duty__load` is the field `duty.load`."""
    texts = texts_of(read_form(LIBRARY, study))
    return read_form(LIBRARY, study, texts | {key.replace("__", "."): text for key, text in changes.items()})


def errors(form):
    return {box.key: box.error for box in form.boxes() if box.error}


@pytest.mark.parametrize("machine", MACHINES)
def test_every_bundled_study_is_saved_as_it_was_opened(machine):
    study = bundled(machine)
    form = typed(study)
    assert form.study.to_dict() == study.to_dict()
    assert {f"{spec.section}.{name}" for name, spec in form.model.inputs.declared.items()} <= set(form.fields)


def test_an_edit_keeps_every_other_section():
    example = bundled("jack-screw-driven")
    practice = next(check.name for check in example.model.checks.values() if check.kind == "practice")
    study = example.updated(
        {
            "method": {"waive": [practice], "check_limits": {"thread pressure": "11 MPa"}},
            "choices": {"screw_steel": ["C35", "C45"], "nut_height": {"min": 30, "max": 60, "step": 5}},
            "limits": {"mass": "20 kg", "lead_angle": {"min": "2 deg"}},
            "given": {"lead_angle": "3.5 deg"},
            "catalogs": {"bearings": {"stock": ["6204"]}},
        }
    )
    form = typed(study, duty__load="12,5")
    assert form.study.to_dict() == study.to_dict() | {"duty": {"load": "12.5 kN", "lift": "300 mm"}}
    assert study.printed and form.outdates_readings


@pytest.mark.parametrize(
    ("key", "text", "saved"),
    [
        ("duty.load", "2 tf", "2 tf"),
        ("duty.lift", "1 200", "1200 mm"),
        ("method.buckling_safety", "4,5", 4.5),
        ("choices.screw_steel", "C35, C45", ["C35", "C45"]),
        ("choices.nut_height", "40..60", {"min": 40, "max": 60}),
        ("choices.stop_bolt_class", "8.8", 8.8),
        ("limits.mass", "9", "9 kg"),
    ],
)
def test_what_is_typed_is_saved_as_a_study_file_states_it(key, text, saved):
    section, name = key.split(".")
    assert getattr(typed(bundled("jack-screw-driven"), **{key: text}).study, section)[name] == saved


def test_every_mistyped_field_has_its_own_error_and_keeps_its_text():
    wrong = {
        "duty.load": "20 mm",
        "duty.lift": "",
        "method.buckling_safety": "five",
        "choices.thread": "Tr34",
        "choices.nut_height": "40,50",
    }
    form = typed(bundled("jack-screw-driven"), method__hand_force="200", **wrong)
    assert form.study is None and set(errors(form)) == set(wrong)
    assert "not a unit of force" in errors(form)["duty.load"]
    assert texts_of(form).items() >= (wrong | {"method.hand_force": "200"}).items()


@pytest.mark.parametrize(
    ("key", "text"), [("duty.output_torque", "500"), ("limits.mass", "3 m"), ("method.waive", "x")]
)
def test_a_models_refusal_stands_beside_its_field_and_no_field_vanishes(key, text):
    study = bundled("helical-reducer")
    form = typed(study, **{key: text})
    assert list(errors(form)) == [key]
    assert texts_of(form) == texts_of(read_form(LIBRARY, study)) | {key: text}


def test_a_faulty_file_opens_with_its_faults_marked():
    text = 'machine = "press"\n[duty]\nload = 5\nLift = "100 mm"\n[method]\nhand_farce = "200 N"'
    found = errors(read_form(LIBRARY, LIBRARY.study(text)))
    assert set(found) == {"duty.load", "method.hand_farce"}
    assert "no unit" in found["duty.load"] and "hand_force" in found["method.hand_farce"]


def test_rows_are_added_and_removed():
    study = bundled("shaft")
    texts = renumbered(texts_of(read_form(LIBRARY, study)), "add:duty.loads")
    added = read_form(LIBRARY, study, texts)
    assert set(errors(added)) == {"duty.loads.3.position", "duty.loads.3.width"}
    third = {"position": "340", "width": "30", "force": "2"}
    texts = texts_of(added) | {f"duty.loads.3.{name}": text for name, text in third.items()}
    texts = renumbered(texts | {"duty.loads.2.radius": ""}, "remove:duty.loads.1")
    first, second = read_form(LIBRARY, study, texts).study.duty["loads"]
    assert first["position"] == "250 mm"
    assert second == {"position": "340 mm", "width": "30 mm", "force": "2 kN"}


def test_a_users_model_without_a_duty_gets_its_whole_form(tie_rod):
    library = Library(tie_rod)
    form = read_form(library, library.study(tie_rod.to_toml()))
    assert errors(form) == {"duty.load": "Enter a value."} and "choices.steel" in form.fields


def test_every_choice_has_its_table_and_every_tab_renders():
    study = bundled("helical-reducer")
    for name, choice in study.model.choices.items():
        assert f'value="{choice.offered.designations[-1]}"' in table_panel(study.model, f"choices.{name}")
    view = view_of(LIBRARY, Jobs(1), study.to_toml(), None, {})
    tabs = {tab: design_panels.detail(view, tab, LIBRARY, []) for tab in design_panels.TABS}
    assert "First estimates" in tabs["geometry"] and "Main dimensions" in tabs["geometry"]
    assert all(check.name in tabs["what_if"].replace("&#39;", "'") for check in view.design.checks)
