"""The travel pattern printed in section 2 of the 1989 report."""

from deploy_core.home import HOME

FOLDER = HOME / "sample_data" / "report-example"
PRINTED_PLAN = b"""requirement,quantity,asset,unit,depart_day,poe,load_day,pod,unload_day,arrive_day
MR1,5000,A,1,1,S1,3,S3,23,24
MR2,5000,A,1,36,S1,38,S3,58,59
MR3,5000,A,1,2,S2,6,S4,20,24
MR4,5000,A,1,37,S2,41,S4,55,59
"""
