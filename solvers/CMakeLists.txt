sparsop_library(solvers
  SOURCES *.cpp automatic/*.cpp constrained/*.cpp core/*.cpp dense/*.cpp diagnostics/*.cpp engine/*.cpp gauges/*.cpp
    interior/*.cpp inverse/*.cpp krylov/*.cpp pareto/*.cpp penalized/*.cpp spectral/*.cpp support/*.cpp)
# Only the interface: including a concrete operator here fails to compile.
target_link_libraries(sparsop_solvers
  PUBLIC sparsop::interface
  PRIVATE $<BUILD_INTERFACE:Spectra::Spectra> PkgConfig::SPARSOP_LAPACKE PkgConfig::SPARSOP_OPENBLAS)
set_target_properties(sparsop_solvers PROPERTIES UNITY_BUILD_BATCH_SIZE 20)
# It takes longest to compile, so it is a job of its own.
set_source_files_properties(spectral/leading_subspace.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
