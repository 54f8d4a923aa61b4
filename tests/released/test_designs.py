"""Stored designs rate as they did, but for the figures that `moved.toml` lists."""

import json
import tomllib

import pytest
from pytest import approx
from released.observe import CRITERIA, HERE, RELEASES, read_json, sample, stored_designs

import sizewright as sw

MOVED = tomllib.loads((HERE / "moved.toml").read_text("utf-8")).get("moved", [])
each_machine = pytest.mark.parametrize(
    ("release", "machine"),
    [
        pytest.param(release, machine, id=f"{release.name}-{machine}")
        for release in RELEASES
        for machine in read_json(release / "names.json")["machines"]
    ],
)


def near(value):
    return approx(value, rel=1e-5, abs=1e-7) if isinstance(value, float) else value


def assert_held(release, machine, found, entries=MOVED):
    held = read_json(release / "figures" / f"{machine}.json")
    for entry in entries:
        if (entry["release"], entry["machine"]) == (release.name, machine):
            for design, moved in entry["designs"].items():
                held[design] |= moved
    lost = [f"{design}: {name}" for design in held for name in held[design] if name not in found[design]]
    assert not lost, "A released name is gone"
    lines = []
    for design, figures in held.items():
        differing = [
            f"{json.dumps(name)} = {json.dumps(found[design][name], ensure_ascii=False)}  # was {values}"
            for name, values in figures.items()
            if found[design][name] != [near(value) for value in values]
        ]
        lines += [f"[moved.designs.{design}]", *differing] if differing else []
    if lines:
        head = f'[[moved]]\nrelease = "{release.name}"\nmachine = "{machine}"\nname = ""\nreason = ""'
        advice = "Figures have moved. If the model is truer for it, add this to moved.toml:"
        pytest.fail("\n".join([advice, head, *lines]), pytrace=False)


@each_machine
def test_stored_designs_keep_their_verdicts_and_figures(release, machine):
    assert_held(release, machine, stored_designs(release / "stored" / "studies", machine))


def test_a_moved_figure_fails_until_the_printed_entry_is_added(release):
    found = read_json(release / "figures" / "press.json")
    found["winner"]["objective mass"][0] *= 1.001
    found["winner"]["quantity of a later release"] = [1.0, "mm"]
    with pytest.raises(pytest.fail.Exception) as failure:
        assert_held(release, "press", found, [])
    entries = tomllib.loads(str(failure.value).partition("\n")[2])["moved"]
    assert list(entries[0]["designs"]["winner"]) == ["objective mass"]
    assert_held(release, "press", found, entries)


def test_the_criteria_keep_their_numbers(release, names):
    found = {path: sample(path, arguments) for path, arguments in names["samples"].items()}
    assert_held(release, CRITERIA, {"samples": found})


@each_machine
def test_a_study_may_name_every_key_check_and_end_of_a_series(release, machine, names):
    held = names["machines"][machine]
    study = sw.load(release / "stored" / "studies" / f"{machine}.hand.toml")
    practice = [name for name, (kind, _) in held["checks"].items() if kind == "practice"]
    limits = {name: f"7 {unit}".strip() for name, (_, unit) in held["checks"].items()}
    study = study.updated(
        {**held["values"], "waive": practice, "check_limits": limits, "choices": held["ends"]}
    )
    assert set(held["keys"]) <= {f"{key.section}.{key.name}" for key in study.model.inputs.declared.values()}
    for end in (0, 1):
        design = sw.check(study, {name: ends[end] for name, ends in held["ends"].items()})
        assert not {check.name for check in design.checks} & set(practice)
        changed = [c.limit for c in (*design.checks, *design.advice, *design.waived) if c.name in limits]
        assert changed and changed == approx([7] * len(changed))


def test_every_moved_figure_is_in_the_upgrade_notes():
    for entry in MOVED:
        notes = (HERE.parent.parent / "docs" / "upgrading.md").read_text("utf-8")
        notes = " ".join(notes.split())
        held = read_json(HERE / entry["release"] / "figures" / f"{entry['machine']}.json")
        moved = [
            (name, held[design][name], values)
            for design, figures in entry["designs"].items()
            for name, values in figures.items()
        ]
        assert entry["reason"] and entry["name"]
        assert any(name.endswith(entry["name"]) for name, *_ in moved), "The name is not among the figures"
        verdicts = [name[6:] for name, old, new in moved if name.startswith("check ") and old[0] != new[0]]
        assert [word for word in (entry["machine"], entry["name"], *verdicts) if word not in notes] == []
