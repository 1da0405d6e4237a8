# The interface is a library of its own, so that the solvers cannot see a concrete operator.
sparsop_library(interface
  HEADERS base interface simd
  SOURCES base/*.cpp interface/*.cpp simd/*.cpp)
target_link_libraries(sparsop_interface
  PUBLIC Eigen3::Eigen fmt::fmt
  PRIVATE hwy::hwy)
target_compile_definitions(sparsop_interface PUBLIC EIGEN_MAX_ALIGN_BYTES=64)

sparsop_library(operators
  HEADERS operators.hpp algebra fft leaves spot
  SOURCES algebra/*.cpp fft/*.cpp leaves/*.cpp spot/*.cpp)
target_link_libraries(sparsop_operators
  PUBLIC sparsop::interface Boost::headers
  PRIVATE hwy::hwy PkgConfig::FFTW PkgConfig::OPENBLAS Threads::Threads)

# Highway includes each of these once for every instruction set.
set_source_files_properties(simd/vector_kernels.cpp fft/transform_kernels.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
