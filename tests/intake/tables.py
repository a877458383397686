"""A small valid scenario as text, for tests to vary."""

import csv
import io

from openpyxl import Workbook

from deploy_core.intake import Upload, read_files

TABLES = {
    "requirements": "id,origin,destination,quantity,required_day\n007,DEPOT,FAR,1200,9\n",
    "assets": "id,mode,location,speed,capacity\nSHIP,sea,NEAR,10,5000\n",
    "ports": "id,mode,capacity\nNEAR,sea,\nFAR,sea,800\n",
    "sites": "id\nDEPOT\n",
    "ground": "from,to,mode,miles\nDEPOT,NEAR,truck,100\n",
    "lanes": "from,to,miles\nNEAR,FAR,480\n",
}


def uploads(**changes):
    """A table may be given as text or bytes, or as None to leave it out."""
    tables = {name: data for name, data in (TABLES | changes).items() if data is not None}
    return [Upload(f"{name}.csv", d.encode() if isinstance(d, str) else d) for name, d in tables.items()]


def reading(**changes):
    return read_files(*uploads(**changes))


def only_problem(result, severity):
    (problem,) = result.problems
    assert problem.severity == severity
    assert (result.scenario is None) == (severity == "error")
    return problem


def workbook(change=None):
    book = Workbook()
    for name, text in TABLES.items():
        sheet = book.create_sheet(name.capitalize())
        for row in csv.reader(io.StringIO(text)):
            sheet.append([int(cell) if cell.isdigit() and cell[0] != "0" else cell or None for cell in row])
    if change:
        change(book)
    book.save(buffer := io.BytesIO())
    return Upload("operation.xlsx", buffer.getvalue())
