import pytest

import bladefe
from bladefe.solution.model import estimate_memory
from bladefe.study.cluster import WORKER_MEMORY
from tests.support import CASES


@pytest.mark.parametrize("size", WORKER_MEMORY)
def test_a_worker_is_allowed_what_the_demo_is_estimated_to_need(size):
    case = bladefe.load_case(
        CASES / "cpp2795", {"mesh.model" if size == "shell" else "mesh.resolution": size}
    )
    assert 1 <= WORKER_MEMORY[size] / estimate_memory(case.ready()) <= 1.5
