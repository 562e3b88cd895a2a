"""The worksheet functions, as plain Python. They read their arguments and call the mathematics."""

import gc

# Loading makes many lasting objects and hardly any garbage, so the collector would only make Excel wait.
_was_collecting = gc.isenabled()
gc.disable()
try:
    from pension_udfs.functions import alm, capital, esa, internal, liabilities, maturity, risks, status, steering
    from pension_udfs.functions.declaration import FUNCTIONS
finally:
    if _was_collecting:
        gc.enable()

__all__ = ["FUNCTIONS", "alm", "capital", "esa", "internal", "liabilities", "maturity", "risks", "status", "steering"]
