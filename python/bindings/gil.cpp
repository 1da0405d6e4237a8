#include "gil.hpp"

#include <atomic>
#include <chrono>
#include <pthread.h>
#include <thread>
#include <utility>

namespace sparsop::python {
namespace {

using namespace std::chrono_literals;

/// The wait has a limit because a thread may need a lock that a sleeping one holds.
constexpr auto longest_wait_at_exit = 10s;

/// The threads that are running the library's code without the GIL.
std::atomic<int> working_threads = 0;

/// Set while this thread is one of the working threads.
thread_local PyThreadState* saved_state = nullptr;

/// Runs a function of Python's C API, from which only pthread_exit can unwind.
template <class Call>
auto or_sleep_forever(const Call& call) {
  try {
    return call();
  } catch (...) {
    while (true) std::this_thread::sleep_for(1h);
  }
}

void release_gil() {
  ++working_threads;
  saved_state = PyEval_SaveThread();
}

/// Returns whether this thread had released the GIL.
bool restore_gil() {
  if (saved_state == nullptr) return false;
  --working_threads;
  or_sleep_forever([] { PyEval_RestoreThread(std::exchange(saved_state, nullptr)); });
  return true;
}

void wait_for_working_threads() {
  const auto deadline = std::chrono::steady_clock::now() + longest_wait_at_exit;
  while (working_threads > 0 && std::chrono::steady_clock::now() < deadline)
    std::this_thread::sleep_for(1ms);
}

}  // namespace

ReleasedGil::ReleasedGil() { release_gil(); }

ReleasedGil::~ReleasedGil() { restore_gil(); }

HeldGil::HeldGil() : was_released_(restore_gil()) {
  if (!was_released_) acquired_.emplace();
}

HeldGil::~HeldGil() {
  if (was_released_) release_gil();
}

nanobind::object call_python(nanobind::handle function, const nanobind::tuple& arguments) {
  PyObject* result =
      or_sleep_forever([&] { return PyObject_CallObject(function.ptr(), arguments.ptr()); });
  if (result == nullptr) throw nanobind::python_error();
  return nanobind::steal(result);
}

void wait_for_products_at_exit() {
  // The libraries' exit handlers run after Python's, and OpenBLAS's unmaps a product's buffers.
  Py_AtExit(&wait_for_working_threads);
  // A child has only the thread that forked, which held the GIL.
  pthread_atfork(nullptr, nullptr, [] { working_threads = 0; });
}

}  // namespace sparsop::python
