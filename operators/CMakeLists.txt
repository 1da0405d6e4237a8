# The interface is a library of its own, so that the solvers cannot see a concrete operator.
sparsop_library(interface
  HEADERS base interface simd
  SOURCES base/*.cpp interface/*.cpp simd/*.cpp)
target_link_libraries(sparsop_interface
  PUBLIC Eigen3::Eigen fmt::fmt
  PRIVATE hwy::hwy TBB::tbb PkgConfig::SPARSOP_OPENBLAS PkgConfig::SPARSOP_LAPACKE)
target_compile_definitions(sparsop_interface PUBLIC EIGEN_MAX_ALIGN_BYTES=64)

# Any Eigen matrix converts to an Operator, so the leaf for matrices is compiled here, with the
# factorisations that invert it. Its headers are published with the other operators.
set(matrix_sources matrices/dense_factors.cpp matrices/factorization.cpp matrices/matrix.cpp
  matrices/matrix_model.cpp matrices/sparse_factors.cpp)
target_sources(sparsop_interface PRIVATE ${matrix_sources})
sparsop_link_headers(${PROJECT_BINARY_DIR}/include/matrices matrices)
target_include_directories(sparsop_interface PRIVATE ${PROJECT_BINARY_DIR}/include/matrices)

# These take longest to compile, so each is a job of its own.
set_source_files_properties(models.cpp matrices/sparse_factors.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# Highway includes such a file once for every instruction set.
function(sparsop_vector_sources)
  set_source_files_properties(${ARGN}
    PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
endfunction()
sparsop_vector_sources(simd/vector_kernels.cpp)

if(NOT SPARSOP_BUILD_OPERATORS)
  return()
endif()
sparsop_library(operators
  HEADERS operators.hpp algebra fft filters leaves matrices multiscale transforms
  SOURCES *.cpp algebra/*.cpp fft/*.cpp filters/*.cpp leaves/*.cpp matrices/*.cpp multiscale/*.cpp
    transforms/*.cpp
  EXCEPT ${matrix_sources})
target_link_libraries(sparsop_operators
  PUBLIC sparsop::interface Boost::headers
  PRIVATE hwy::hwy PkgConfig::SPARSOP_FFTW PkgConfig::SPARSOP_OPENBLAS PkgConfig::SPARSOP_LAPACKE
    Threads::Threads)
sparsop_vector_sources(fft/transform_kernels.cpp filters/tap_kernels.cpp)
