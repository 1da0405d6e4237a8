"""Under `ulimit -v`, FFTW aborts and OpenBLAS waits for ever unless room is asked for first."""

import os
import subprocess

import pytest

pytestmark = pytest.mark.skipif(
    "ASAN_OPTIONS" in os.environ, reason="AddressSanitizer reserves terabytes of addresses"
)


def run_within(sparsop, megabytes, *arguments):
    words = ["prlimit", f"--as={megabytes << 20}", sparsop.program, *map(str, arguments)]
    # OpenBLAS would otherwise map a buffer for each core as it is loaded.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    return subprocess.run(
        words, env=environment, capture_output=True, text=True, check=False, timeout=300
    )


@pytest.mark.parametrize("operator", ["opDFT(1000003)", "opDCT(1000003)", "opRealDFT(1000018)"])
def test_a_transform_is_refused_or_done_under_any_limit(sparsop, operator):
    messages = []
    for megabytes in range(200, 1000, 20):
        done = run_within(sparsop, megabytes, "check", "--op", operator)
        if done.returncode == 0:
            break
        assert done.returncode == 2, (megabytes, done.stderr)
        assert "too large for the memory" in done.stderr
        messages.append(done.stderr)
    assert done.returncode == 0
    assert any("FFTW" in message for message in messages)


@pytest.mark.parametrize("megabytes", [400, 4000])
def test_more_threads_than_there_is_room_for(sparsop, megabytes):
    done = run_within(sparsop, megabytes, "solve", "gausspike", "--threads", 48)
    assert done.returncode == 0, done.stderr
