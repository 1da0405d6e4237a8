# The solvers link the interface and nothing else here, so they cannot include a concrete operator.
# But any Eigen matrix converts to an Operator, so the interface's library holds the compiled code
# of matrices/. The headers of that folder have a target of their own. Neither target needs FFTW.
sparsop_library(interface HEADERS interface SOURCES interface/*.cpp matrices/*.cpp)
sparsop_library(matrices HEADERS matrices)
target_link_libraries(sparsop_interface
  PUBLIC sparsop::base
  PRIVATE PkgConfig::SPARSOP_OPENBLAS PkgConfig::SPARSOP_LAPACKE)
target_include_directories(sparsop_interface PRIVATE ${PROJECT_BINARY_DIR}/include/matrices)
target_link_libraries(sparsop_matrices INTERFACE sparsop::interface)
set_target_properties(sparsop_interface PROPERTIES UNITY_BUILD_BATCH_SIZE 20)

# These take longest to compile, so each is a job of its own.
set_source_files_properties(models.cpp matrices/sparse_factors.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

if(NOT SPARSOP_BUILD_OPERATORS)
  return()
endif()
# Every other folder here belongs to sparsop::operators.
file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
list(FILTER folders EXCLUDE REGEX "^(interface|matrices)$|[.]")
file(GLOB headers CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.hpp)
list(TRANSFORM folders APPEND /*.cpp OUTPUT_VARIABLE sources)
sparsop_library(operators HEADERS ${headers} ${folders} SOURCES *.cpp ${sources})
target_link_libraries(sparsop_operators
  PUBLIC sparsop::matrices Boost::headers
  PRIVATE hwy::hwy PkgConfig::SPARSOP_FFTW PkgConfig::SPARSOP_OPENBLAS PkgConfig::SPARSOP_LAPACKE
    Threads::Threads)
set_target_properties(sparsop_operators PROPERTIES UNITY_BUILD_BATCH_SIZE 20)
sparsop_vector_sources(fft/transform_kernels.cpp filters/tap_kernels.cpp)
sparsop_list_factories(operators .)
# An entry only calls a constructor, and compiles much faster with less optimisation.
set_source_files_properties(factories.cpp PROPERTIES
  COMPILE_OPTIONS $<$<CONFIG:Release>:-O1> SKIP_UNITY_BUILD_INCLUSION ON)
