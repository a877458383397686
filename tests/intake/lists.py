"""A cargo list and a fleet list, as text, for tests to vary."""

from deploy_core.intake import Upload, read_files

CARGO = """Flood response,,,,,,,
,,,,,,,
Ref,Commodity,From,To,Weight (MT),Ready date,Needed by,Transport
#meta+id,#item,#loc+from,#loc+to,#weight,#date+start,#date+due,#mode
01,Maize,Durban,Mombasa,"2,400.5",04-May-28,30 May 2028,Sea
02,Vaccines,OMDB,Nairobi,12,2028-05-05,"May 12, 2028",air
Total,,,,"2,412.5",,,
"""
FLEET = """Name,Kind,Qty,Current port,Available from,Speed (kts),Payload (tonnes)
MV Example,Ship,1,ZADUR,04-May-28,14,6000
Charter,IL-76,2,DXB,04-May-28,,
"""


def lists(cargo=CARGO, fleet=FLEET, answers=None, **tables):
    texts = {"list one": cargo, "list two": fleet} | tables
    return read_files(
        *(Upload(f"{name}.csv", text.encode()) for name, text in texts.items()), answers=answers
    )


def haul(origin, destination, mode="sea", ship="Rotterdam", **more):
    cargo = f'id,from,to,mode,stons\nR,"{origin}","{destination}",{mode},10\n'
    return lists(cargo, f'id,type,location\nS,roro,"{ship}"\n', **more)


def errors(reading):
    return [problem for problem in reading.problems if problem.severity == "error"]


def assumed(reading):
    return "\n".join(assumption.text for assumption in reading.assumptions)


def at_sea(cargo="id,from,to,stons\nR,NEAR,FAR,10\n", fleet="id,type,location\nS,coaster,NEAR\n", **answers):
    """Two lists between listed ports, so that no place is looked up."""
    ports = "id,mode\nNEAR,sea\nFAR,sea\nFIELD,air\nSTRIP,air\n"
    lanes = "from,to,miles\nNEAR,FAR,480\nFIELD,STRIP,480\n"
    return lists(cargo, fleet, answers, ports=ports, lanes=lanes)


def cargo_with(headings, *rows, **answers):
    """Rows from NEAR to FAR, with further columns."""
    lines = "".join(f"R{number},NEAR,FAR,{row}\n" for number, row in enumerate(rows, 1))
    return at_sea(f"Ref,From,To,{headings}\n{lines}", **answers)


def column(reading, name, table="requirements"):
    assert reading.scenario, reading.problems
    return [getattr(row, name) for row in getattr(reading.scenario, table)]
