// Giving up the GIL and taking it back, in ways that survive Python's exit.
//
// Once Python is exiting, it ends any daemon thread that asks for the GIL with pthread_exit. That
// unwinds the stack, which aborts the process at the first noexcept frame or catch (...). Here such
// a thread sleeps until the process ends instead, as it does by itself from Python 3.14 on.
#pragma once

#include <nanobind/nanobind.h>
#include <optional>

namespace sparsop::python {

/// While this object lives, Python's other threads run.
class ReleasedGil {
 public:
  ReleasedGil();
  ~ReleasedGil();
  ReleasedGil(const ReleasedGil&) = delete;
  ReleasedGil& operator=(const ReleasedGil&) = delete;
};

/// While this object lives, the thread holds the GIL, whether or not it did before.
class HeldGil {
 public:
  HeldGil();
  ~HeldGil();
  HeldGil(const HeldGil&) = delete;
  HeldGil& operator=(const HeldGil&) = delete;

 private:
  bool was_released_;
  /// For any other thread, which may hold the GIL already or be unknown to Python.
  std::optional<nanobind::gil_scoped_acquire> acquired_;
};

/// For calls that may take long.
using WithoutGil = nanobind::call_guard<ReleasedGil>;

template <class Work>
auto without_gil(const Work& work) {
  const ReleasedGil released;
  return work();
}

/// function(*arguments). Python code gives up the GIL and asks for it again as it runs.
nanobind::object call_python(nanobind::handle function, const nanobind::tuple& arguments);

/// Makes the process wait, as it exits, until no daemon thread is in the middle of a product.
void wait_for_products_at_exit();

}  // namespace sparsop::python
