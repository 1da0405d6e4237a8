"""The GIL, Ctrl-C, and operators that threads share."""

import os
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import scipy.sparse.linalg as sla
import sparsop as so
from numpy.testing import assert_array_equal

N = 4096


def slow_solve(A, **options):
    """It would run until its budget ends."""
    b = np.sin(np.arange(N))
    return so.solve(A, b, lam=1e-6, tol=0, solver="ista", **{"max_time": 60} | options)


def test_other_threads_run_during_a_solve():
    # Python never takes the GIL from a thread sooner than this, so the solver must give it up.
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    is_solving, ticks, done = False, [], threading.Event()

    def tick():
        while not done.wait(0.001):
            ticks.append(is_solving)

    A, ticker = so.heaviside(N), threading.Thread(target=tick)
    ticker.start()
    try:
        is_solving = True
        slow_solve(A, max_time=0.5)
    finally:
        is_solving = False
        done.set()
        sys.setswitchinterval(usual)
    ticker.join()
    assert sum(ticks) >= 10


@pytest.mark.parametrize("in_python", [False, True])
def test_ctrl_c_keeps_the_best_point(in_python):
    A = so.heaviside(N)
    source = sla.LinearOperator(A.shape, A.matvec, A.rmatvec) if in_python else A
    threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt) as caught:
        slow_solve(source)
    best = caught.value.result
    assert best.status == "interrupted"
    assert best.residual_norm == pytest.approx(np.linalg.norm(np.sin(range(N)) - A @ best.x))
    assert best.residual_norm < np.linalg.norm(np.sin(range(N)))
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_a_second_ctrl_c_does_not_wait():
    def impatient(_):
        signal.raise_signal(signal.SIGINT)
        signal.raise_signal(signal.SIGINT)

    with pytest.raises(KeyboardInterrupt) as caught:
        slow_solve(so.heaviside(N), callback=impatient)
    assert not isinstance(caught.value, so.Interrupted)


def test_a_handler_of_the_users_stays_in_charge():
    def handler(*_):
        raise TimeoutError

    signal.signal(signal.SIGINT, handler)
    try:
        threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
        with pytest.raises(TimeoutError):
            slow_solve(so.heaviside(N))
        assert signal.getsignal(signal.SIGINT) is handler
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)


def test_threads_share_an_operator(spikes):
    A = so.dct(30) @ sla.aslinearoperator(spikes.A)
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda _: so.solve(A, spikes.b), range(8)))
    for result in results:
        assert_array_equal(result.x, so.solve(A, spikes.b).x)


def test_the_librarys_threads_never_call_python():
    callers = set()

    def noted(x):
        callers.add(threading.get_ident())
        return x

    usual = so.max_threads()
    so.set_max_threads(2)
    so.kron(so.from_functions((1024, 1024), noted, noted), so.dct(1024)) @ np.ones(2**20)
    so.set_max_threads(usual)
    assert callers == {threading.get_ident()}
