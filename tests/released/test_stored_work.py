"""Tables, results and storages that a release saved open whole, and prove nothing of a changed model."""

import csv
import math
from pathlib import Path

import optuna
import pytest
from optuna.storages.journal import JournalFileBackend, JournalStorage
from pytest import approx
from released.observe import json_keys, read_json

import sizewright as sw
from sizewright import catalogs
from sizewright.catalogs.custom import customise, table_rows
from sizewright.studies.sweeps.storage import Storage

pytestmark = pytest.mark.usefixtures("files")
TURNBUCKLE = "studies/turnbuckle.hand.toml"
each_storage = pytest.mark.parametrize("storage", ["trials.log", "sqlite:///trials.db"])


def replacing(path):
    return {"replace": str(path)}


def test_every_cell_of_a_saved_catalogue_or_price_book_is_read():
    for path in Path("catalogues").iterdir():
        table = customise(path.stem, replacing(path), Path(), "catalogs")
        read = {row["designation"]: row for row in table_rows(table)}
        for saved in csv.DictReader(path.with_suffix(".csv").read_text("utf-8").splitlines()):
            row = read[saved["designation"]]
            for header, cell in saved.items():
                if cell and header != "source":
                    assert row[header] == (cell if isinstance(row[header], str) else approx(float(cell))), (
                        path
                    )
        assert path.stem in catalogs.names()


def test_every_machine_is_rated_with_all_the_saved_tables_in_place_of_the_bundled(names):
    tables = {path.stem: replacing(path.absolute()) for path in Path("catalogues").glob("*.csv")}
    tables = {name: customise(name, spec, Path(), "catalogs") for name, spec in tables.items()}
    with pytest.MonkeyPatch.context() as patch:
        # Reading them once for all machines saves most of this test's time.
        patch.setattr("sizewright.catalogs.custom.customise", lambda name, *_: tables[name])
        for machine in names["machines"]:
            study = sw.load(f"studies/{machine}.winner.toml", catalogs=dict.fromkeys(tables, "saved"))
            assert all(map(math.isfinite, sw.check(study).objectives.values())), machine


def test_a_study_from_the_template_states_its_duty_and_method():
    study = sw.load("new.toml")
    assert study.model.inputs.declared["rating"].value == "iso-6336"
    assert study.model.inputs.declared["power"].value == 15_000


def test_the_designs_of_a_saved_result_can_be_rated_again():
    saved = read_json(Path("front.json"))
    for design in saved["designs"]:
        again = sw.check(TURNBUCKLE, design["choices"]).to_dict()
        assert design["choices"].items() <= again["choices"].items()
        assert json_keys(design["objectives"]) <= json_keys(again["objectives"])


def test_a_sweep_goes_on_in_its_storage_and_over_its_results(run):
    before, rows = Path("sweep.jsonl").read_bytes(), Storage("sweep.jsonl").rows
    assert [row["status"] for row in rows.values()].count("optimal") == 2 and len(rows) == 3
    sweep = ["sweep", TURNBUCKLE, "--vary", "load=10, 20, 80 kN", "--jobs", 1, "--json"]
    kept = ["--storage", "sweep.jsonl", "--out", "sweep.csv", "--out", "sweep.xlsx", "--out", "sweep.json"]
    ran = run(*sweep, *kept)
    # Another release's proof is about another model.
    assert ran.code == 0 and ran.json["resumed"] == 0
    assert "3 other rows" in ran.err
    assert ran.json["rows"] == run(*sweep, "--no-storage").json["rows"]
    assert run(*sweep, *kept).json["resumed"] == 3
    assert Path("sweep.jsonl").read_bytes().startswith(before)
    assert rows.items() <= Storage("sweep.jsonl").rows.items()


def trials_in(storage):
    opened = storage if "://" in storage else JournalStorage(JournalFileBackend(storage))
    return {
        name: [
            (t.values, t.user_attrs["design"])
            for t in optuna.load_study(study_name=name, storage=opened).trials
        ]
        for name in optuna.get_all_study_names(opened)
    }


@each_storage
def test_no_stored_simulation_of_an_own_model_is_run_again(storage, capsys):
    before = trials_in(storage)
    result = sw.optimize(sw.load(model="cantilever.py"), engine="optuna", trials=8, storage=storage)
    assert result.best.feasible and "8 of the trials came from the storage" in result.message
    assert "simulating" not in capsys.readouterr().out
    assert trials_in(storage) == before


@each_storage
@pytest.mark.parametrize(
    "change",
    [
        {},
        {"choices.bolt_length": {"min": 100, "max": 400, "step": 10}},
        {"check_limits": {"weld stress": "40 MPa"}},
    ],
    ids=["as it is", "another series", "another check"],
)
def test_stored_trials_stay_whole_when_a_machine_changes(storage, change):
    before = trials_in(storage)
    assert [len(trials) for trials in before.values()] == [8, 8]
    result = sw.optimize(sw.load(TURNBUCKLE, **change), engine="optuna", trials=8, storage=storage)
    assert result.status == "best_found" and result.best.feasible
    after = trials_in(storage)
    assert before.items() <= after.items()
    assert ("were not used" in result.message) == (len(after) == 3)
    assert len(after) == 3 or not change
