"""The worksheet functions, as plain Python. They read their arguments and call the mathematics."""

from pension_udfs.collecting import without_collecting

with without_collecting():
    from pension_udfs.functions import alm, capital, esa, internal, liabilities, maturity, risks, status, steering
    from pension_udfs.functions.declaration import FUNCTIONS

__all__ = ["FUNCTIONS", "alm", "capital", "esa", "internal", "liabilities", "maturity", "risks", "status", "steering"]
