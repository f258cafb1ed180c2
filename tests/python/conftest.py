import zlib

import pytest
from samples import Samples
from triot import CONSTANTS, lib

BEST_LEVEL = lib.triot_cpu_level()


@pytest.fixture(params=["BASELINE", "AVX2", "AVX512"])
def samples(request):
    """Runs the test at each CPU level, on random input that its name determines."""
    if lib.triot_set_cpu_level(CONSTANTS["CPU_" + request.param]) < 0:
        pytest.skip("the processor lacks these instructions")
    yield Samples(zlib.crc32(request.node.name.encode()))
    lib.triot_set_cpu_level(BEST_LEVEL)
