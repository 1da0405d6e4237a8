sparsop_library(solvers
  SOURCES *.cpp */*.cpp */*/*.cpp)
# Only the interface: including a concrete operator here fails to compile.
target_link_libraries(sparsop_solvers
  PUBLIC sparsop::interface
  PRIVATE $<BUILD_INTERFACE:Spectra::Spectra> PkgConfig::SPARSOP_LAPACKE PkgConfig::SPARSOP_OPENBLAS)
set_target_properties(sparsop_solvers PROPERTIES UNITY_BUILD_BATCH_SIZE 36)
# It takes longest to compile, so it is a job of its own.
set_source_files_properties(linear/spectral/leading_subspace.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
sparsop_list_factories(solvers objective/gauges)
