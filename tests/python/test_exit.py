"""Python exits with its own code, whatever the library is doing."""

import subprocess
import sys

import pytest

PREAMBLE = """
import sys, threading, time
import numpy as np, sparsop as so

has_started = threading.Event()
A, b = so.heaviside(4096), np.sin(np.arange(4096))

def in_daemon(work):
    def repeat():
        while True:
            has_started.set()
            work()
    threading.Thread(target=repeat, daemon=True).start()
    has_started.wait()
    time.sleep(0.1)

def endless_solve(A, **options):
    so.solve(A, b, lam=1e-6, tol=0, solver="ista", max_iterations=10**9, **options)

def through(function):
    return so.from_functions(A.shape, lambda x: function() or A @ x, A.rmatvec)

class Lingers:
    # Python runs this once it has begun to end the threads that ask for the GIL.
    def __del__(self, sleep=time.sleep):
        sleep(0.2)
"""
WORK = {
    "product": "A @ b",
    "solve": "endless_solve(A)",
    "callback": "endless_solve(A, callback=lambda now: time.sleep(0.001))",
    "function": "endless_solve(through(lambda: time.sleep(0.001)))",
    "blocked function": "through(threading.Event().wait) @ b",
    "construction": "so.gaussian(300, 300)",
}


def run(program):
    done = subprocess.run(
        [sys.executable, "-c", PREAMBLE + program], capture_output=True, check=False, timeout=120
    )
    return done.returncode, done.stdout + done.stderr


@pytest.mark.parametrize("name", WORK)
def test_a_daemon_thread_at_work(name):
    assert run(f"sys.last = Lingers(); in_daemon(lambda: {WORK[name]})") == (0, b"")


def test_a_daemon_thread_within_blas():
    program = """
M = np.ones((2000, 2000), order="F")
D = so.matrix(M)
in_daemon(lambda: D @ M)
sys.exit(3)
"""
    assert run(program) == (3, b"")


def test_objects_that_are_alive():
    program = """
B = so.from_functions((2, 2), np.flip, np.flip) @ so.matrix(np.eye(2))
def own(x, *_): return x
gauge = so.gauges.from_functions(own, own, own, own)
result = so.solve(B, [1, 2])
"""
    assert run(program) == (0, b"")
