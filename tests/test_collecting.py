import gc

import pytest

from pension_udfs.collecting import without_collecting


@pytest.mark.parametrize("switch", [gc.disable, gc.enable])
def test_loading_leaves_the_collector_as_it_was(switch):
    switch()
    try:
        with without_collecting():
            assert not gc.isenabled()
        assert gc.isenabled() == (switch is gc.enable)
    finally:
        gc.enable()
