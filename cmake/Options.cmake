# Which parts to build. A part that is off takes with it those that need it, and its dependencies.
include(CMakeDependentOption)

set(files_by_default ON)
if(NOT DEFINED SPARSOP_BUILD_IO AND (SKBUILD OR NOT PROJECT_IS_TOP_LEVEL))
  sparsop_find(complaint ${sparsop_links_io})
  string(COMPARE EQUAL "${complaint}" "" files_by_default)
endif()

option(SPARSOP_BUILD_OPERATORS "Build the algebra and the fast operators, which link FFTW" ON)
option(SPARSOP_BUILD_SOLVERS "Build the solvers" ON)
option(SPARSOP_BUILD_IO "Build the readers and writers of files" ${files_by_default})
cmake_dependent_option(SPARSOP_BUILD_SPOT "Build the parser of Spot's syntax" ON
  "SPARSOP_BUILD_OPERATORS;SPARSOP_BUILD_SOLVERS" OFF)
cmake_dependent_option(SPARSOP_BUILD_SPARCO "Build the test problems" ON
  "SPARSOP_BUILD_OPERATORS;SPARSOP_BUILD_SOLVERS" OFF)
cmake_dependent_option(SPARSOP_BUILD_MPI "Build the operators over MPI" OFF
  SPARSOP_BUILD_OPERATORS OFF)
cmake_dependent_option(SPARSOP_BUILD_PYTHON "Build the Python module" OFF
  "SPARSOP_BUILD_SPOT;SPARSOP_BUILD_SPARCO" OFF)

# A format that is left out gives an error at run time, which names its package.
set(sparsop_built_formats "")
foreach(format IN LISTS sparsop_optional_formats)
  set(SPARSOP_WITH_${format} AUTO CACHE STRING "ON, OFF, or AUTO: if its library is found")
  set_property(CACHE SPARSOP_WITH_${format} PROPERTY STRINGS AUTO ON OFF)
  if(NOT SPARSOP_BUILD_IO OR NOT SPARSOP_WITH_${format})
    continue()
  endif()
  sparsop_find(complaint ${format})
  if(NOT complaint)
    list(APPEND sparsop_built_formats ${format})
  elseif(SPARSOP_WITH_${format} STREQUAL "AUTO")
    message(STATUS "sparsop leaves out ${format} files, whose reader ${complaint}")
  else()
    message(FATAL_ERROR "SPARSOP_WITH_${format} ${complaint}")
  endif()
endforeach()
list(APPEND sparsop_links_io ${sparsop_built_formats})

set(every_library SPARSOP_BUILD_SPOT SPARSOP_BUILD_SPARCO SPARSOP_BUILD_IO)
cmake_dependent_option(SPARSOP_BUILD_CLI "Build the sparsop command" ${PROJECT_IS_TOP_LEVEL}
  "${every_library}" OFF)
cmake_dependent_option(SPARSOP_BUILD_TESTS "Build the tests and examples" ${PROJECT_IS_TOP_LEVEL}
  "${every_library}" OFF)
option(SPARSOP_TEST_INSTALLING "Test the packages too, with Clang and Debian's tools" OFF)
option(SPARSOP_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(SPARSOP_BUILD_FUZZERS "Build the libFuzzer targets, with Clang and a sanitizer" OFF)

option(SPARSOP_INSTALL "Add the rules for cmake --install and CPack" ${PROJECT_IS_TOP_LEVEL})
option(SPARSOP_UNITY_BUILD "Compile files in batches, for a quicker first build" ON)
option(SPARSOP_WARNINGS_AS_ERRORS "Fail on a compiler warning" OFF)
