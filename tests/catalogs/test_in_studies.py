"""Users' tables as the bundled machines read them."""

import pytest
from pytest import approx

import sizewright as sw
from sizewright import catalogs
from sizewright.catalogs.custom import table_rows
from sizewright.catalogs.reading.headers import split_header
from sizewright.catalogs.reading.sheets import write_rows
from sizewright.catalogs.rules import KINDS, needed


def rated(study, **tables):
    return sw.check(sw.load(study, catalogs=tables), given=False)


@pytest.mark.parametrize(
    ("study", "name"),
    [
        ("helical-reducer", "bearings"),
        ("spur-reducer", "bearings"),
        ("jack-nut-driven", "thrust_bearings"),
        ("jack-screw-driven", "tubes"),
        ("jack-screw-driven", "materials"),
        ("overload-clutch", "lock_nuts"),
    ],
)
def test_the_columns_asked_of_a_user_are_all_that_a_machine_reads(tmp_path, study, name):
    rows = []
    for row in table_rows(catalogs.load(name)):
        asked = ("designation", *needed(name, row.get(KINDS.get(name), "")))
        rows.append({header: value for header, value in row.items() if split_header(header)[0] in asked})
    write_rows(tmp_path / "least.csv", rows)
    full, least = rated(study), rated(study, **{name: str(tmp_path / "least.csv")})
    assert least.objectives == approx(full.objectives)
    assert [check.passes for check in least.checks] == [check.passes for check in full.checks]


def test_a_rows_own_price_reaches_the_machines_cost(tmp_path):
    """The nut-driven jack has one 51106, so a bearing dearer by 100 makes a jack dearer by 100."""
    costs = []
    for price in (5, 105):
        (tmp_path / f"{price}.csv").write_text(f"designation,price\n51106,{price}\n")
        design = rated("jack-nut-driven", thrust_bearings={"stock": str(tmp_path / f"{price}.csv")})
        costs.append(design.objectives["cost"])
    assert costs[1] - costs[0] == approx(100)
