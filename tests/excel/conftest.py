import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import pytest

from tests.support import fake_com


@pytest.fixture(scope="session")
def xlwings_process():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        yield pool


@pytest.fixture(scope="session")
def call_udf(xlwings_process):
    def call(name, *arguments, module="pension_udfs.udfs"):
        return xlwings_process.submit(fake_com.call_udf, module, name, arguments).result()

    return call
