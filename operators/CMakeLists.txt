# The interface is a library of its own, so that the solvers cannot see a concrete operator.
sparsop_library(interface HEADERS interface SOURCES interface/*.cpp)
target_link_libraries(sparsop_interface
  PUBLIC sparsop::base
  PRIVATE PkgConfig::SPARSOP_OPENBLAS PkgConfig::SPARSOP_LAPACKE)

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

if(NOT SPARSOP_BUILD_OPERATORS)
  return()
endif()
sparsop_library(operators
  HEADERS factories.hpp operators.hpp algebra fft filters leaves matrices multiscale transforms
  SOURCES *.cpp algebra/*.cpp fft/*.cpp filters/*.cpp leaves/*.cpp matrices/*.cpp multiscale/*.cpp
    transforms/*.cpp
  EXCEPT ${matrix_sources})
target_link_libraries(sparsop_operators
  PUBLIC sparsop::interface Boost::headers
  PRIVATE hwy::hwy PkgConfig::SPARSOP_FFTW PkgConfig::SPARSOP_OPENBLAS PkgConfig::SPARSOP_LAPACKE
    Threads::Threads)
sparsop_vector_sources(fft/transform_kernels.cpp filters/tap_kernels.cpp)
sparsop_list_factories(.)
