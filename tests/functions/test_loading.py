import gc
import importlib

import pytest

import pension_udfs.functions


@pytest.mark.parametrize("switch", [gc.disable, gc.enable])
def test_loading_leaves_the_collector_as_it_was(switch):
    switch()
    try:
        importlib.reload(pension_udfs.functions)
        assert gc.isenabled() == (switch is gc.enable)
    finally:
        gc.enable()
