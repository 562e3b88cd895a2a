import gc

import pytest

from pension_udfs.functions.loading import collector_paused


@pytest.mark.parametrize("switch", [gc.disable, gc.enable])
def test_loading_leaves_the_collector_as_it_was(switch):
    switch()
    try:
        with collector_paused():
            assert not gc.isenabled()
        assert gc.isenabled() == (switch is gc.enable)
    finally:
        gc.enable()
