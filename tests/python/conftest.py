import zlib

import pytest
from samples import Samples
from triot import CONSTANTS, call, lib

BEST_LEVEL = lib.triot_cpu_level()
LEVELS = [name for name in ("BASELINE", "AVX2", "AVX512") if CONSTANTS["CPU_" + name] <= BEST_LEVEL]


@pytest.fixture(params=LEVELS)
def level(request):
    """Runs the test at each CPU level that the processor has."""
    call("set_cpu_level", CONSTANTS["CPU_" + request.param])
    yield request.param
    call("set_cpu_level", BEST_LEVEL)


@pytest.fixture(params=range(2))
def samples(request, level):
    """Random input that the test's name determines. It is the same at each level, so that no case
    waits for another processor."""
    return Samples(zlib.crc32(request.node.name.replace(level, "").encode()))
