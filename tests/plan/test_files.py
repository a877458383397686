import pytest

from deploy_core import InputError, Shipment, read_plan
from deploy_core.intake import Upload
from deploy_core.plan.files import shipments_csv
from tests.plan.report_example import PRINTED_PLAN


def read(data):
    return read_plan(Upload("plan.csv", data))


def test_an_ordinary_plan_is_written_as_it_was_read():
    assert shipments_csv(read(PRINTED_PLAN)).splitlines() == PRINTED_PLAN.splitlines()


@pytest.mark.parametrize("name", ["007", "=A1", "'=A1", "Ærø, east"])
@pytest.mark.parametrize("tons", [1 / 3, 1e-7, 123456789.125])
def test_ids_quantities_and_blanks_read_back_exactly(name, tons):
    plan = (Shipment(requirement=name, quantity=tons, depart_day=-2, arrive_day=0),)
    assert read(shipments_csv(plan)) == plan
    assert b"\n=" not in shipments_csv(plan)


def test_an_empty_plan_and_a_folder(tmp_path):
    with pytest.raises(InputError, match=r"shipments\.csv"):
        read_plan(tmp_path)
    (tmp_path / "shipments.csv").write_bytes(shipments_csv(()))
    assert read_plan(tmp_path) == ()


def test_every_bad_cell_is_named():
    with pytest.raises(InputError) as raised:
        read(PRINTED_PLAN.replace(b"MR2,5000", b"MR2,nan").replace(b"55,59", b"55.5,"))
    cells = [(problem.row, problem.column) for problem in raised.value.problems]
    assert cells == [(3, "quantity"), (5, "unload_day"), (5, "arrive_day")]


@pytest.mark.parametrize("data", [b"", b"id,mode\nP,sea\n", b"requirement,quantity\n"])
def test_what_is_not_a_plan_is_refused(data):
    with pytest.raises(InputError, match="depart_day"):
        read(data)
