#include <sparsop/base/threads.hpp>

#include "bindings.hpp"

NB_MODULE(_core, module) {
  using namespace sparsop::python;
  // Objects that outlive the interpreter are the user's affair, and the library never prints.
  nb::set_leak_warnings(false);
  wait_for_products_at_exit();
  module.attr("version") = SPARSOP_VERSION;
  module.def("set_max_threads", &sparsop::set_max_threads, "count"_a);
  module.def("max_threads", &sparsop::max_threads,
             "The cap. At first it follows OPENBLAS_NUM_THREADS, OMP_NUM_THREADS or the cores.");
  bind_operators(module);
  bind_sources(module);
  bind_gauges(module);
  bind_runs(module);
  bind_sums(module);
  bind_factories(module);
  bind_solvers(module);
  bind_sparco(module);
  bind_files(module);
  bind_report(module);
}
