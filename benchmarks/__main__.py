import sys

from benchmarks.funds import first_call, standard_model, workbook
from benchmarks.members import members
from benchmarks.simulations import fifteen_years, simulation
from benchmarks.workbooks import libreoffice, writing

_ALL = (standard_model, workbook, writing, libreoffice, simulation, fifteen_years, members, first_call)
CASES = {case.__name__: case for case in _ALL}

print("| Case / beside | Ours | Beside | Ratio | Target | Met |\n|---|---|---|---|---|---|")
for name in sys.argv[1:] or CASES:
    for row in CASES[name]():
        print("|", " | ".join([*row[:-1], "yes" if row.met else "NO"]), "|", flush=True)
