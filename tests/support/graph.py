"""Which cells a workbook's formulas read, whichever branch is taken: what Excel looks at for circular references."""

from graphlib import TopologicalSorter

from pension_udfs.ooxml.formulas import read_formula


def readings(book):
    return {at: read_formula(book, at, cell.formula) for at, cell in book.formulas()}


def calculation_order(readings):
    """Raises CycleError on a circular reference."""
    graph = {at: set(reading.areas) for at, reading in readings.items()}
    for area in {area for areas in graph.values() for area in areas}:
        graph[area] = {at for at in area.addresses() if at in readings}
    return list(TopologicalSorter(graph).static_order()), graph
