"""Runs in Windows' Python in Excel's place: one request on each line of input, one answer on each line of output."""

import ctypes
import json
import sys
from ctypes import byref, c_int32, c_void_p
from itertools import product

from pension_udfs.excel.dll import ARRAY, DOUBLE, TEXT, VARIANT, ComError, Server, Variant, as_variant, automation

EMPTY, NULL, INTEGER, ERROR, BOOLEAN = 0, 1, 3, 10, 11
MARK = "answer:"


def sent(value):
    """As VBA holds a value from Excel: arrays count from 1, and whole numbers are doubles."""
    if value is None:
        return Variant(kind=EMPTY)
    if isinstance(value, bool):
        return Variant(kind=BOOLEAN, code=-value)
    if isinstance(value, dict):
        return Variant(kind=ERROR, code=value["error"])
    if not isinstance(value, list):
        return as_variant(value)
    sizes = [len(value), len(value[0])] if value and isinstance(value[0], list) else [len(value)]
    bounds = (c_int32 * 4)(*(number for size in sizes for number in (size, 1)))
    array = c_void_p(automation("SafeArrayCreate", VARIANT, len(sizes), bounds))
    for place in product(*map(range, sizes)):
        item = value[place[0]][place[1]] if len(place) == 2 else value[place[0]]
        automation("SafeArrayPutElement", array, (c_int32 * 2)(*(index + 1 for index in place)), byref(sent(item)))
    return Variant(kind=ARRAY | VARIANT, pointer=array.value)


def received(variant):
    if variant.kind == ARRAY | VARIANT:
        return elements(c_void_p(variant.pointer))
    readers = {
        EMPTY: lambda: None,
        NULL: lambda: None,
        INTEGER: lambda: variant.code,
        DOUBLE: lambda: variant.number,
        BOOLEAN: lambda: bool(variant.code & 0xFFFF),
        TEXT: lambda: ctypes.wstring_at(variant.pointer) if variant.pointer else "",
    }
    return readers[variant.kind]()


def elements(array, place=()):
    if len(place) == ctypes.windll.oleaut32.SafeArrayGetDim(array):
        item = Variant()
        automation("SafeArrayGetElement", array, (c_int32 * len(place))(*place), byref(item))
        if item.kind & ARRAY:
            raise ComError("the result is an array of arrays, which Excel cannot show")
        return received(item)
    low, high = c_int32(), c_int32()
    automation("SafeArrayGetLBound", array, len(place) + 1, byref(low))
    automation("SafeArrayGetUBound", array, len(place) + 1, byref(high))
    return [elements(array, (*place, index)) for index in range(low.value, high.value + 1)]


def answer(server, request):
    try:
        if not request:
            server.start()
            return {"result": None}
        module, name, arguments = request
        return {"result": received(server.call(module, name, [sent(argument) for argument in arguments]))}
    except ComError as error:
        return {"failure": str(error)}


if __name__ == "__main__":
    server = Server(*json.loads(sys.stdin.readline()))
    for line in sys.stdin:
        print(MARK + json.dumps(answer(server, json.loads(line))), flush=True)
    server.stop()
