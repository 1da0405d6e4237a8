find_package(Boost 1.74 CONFIG REQUIRED COMPONENTS unit_test_framework)
find_package(hwy CONFIG REQUIRED)
find_package(Threads REQUIRED)

add_library(sparsop_test_support STATIC support/checks.cpp support/dense.cpp support/main.cpp)
target_include_directories(sparsop_test_support PUBLIC .)
target_link_libraries(sparsop_test_support
  PUBLIC sparsop::interface Boost::unit_test_framework Threads::Threads
  PRIVATE hwy::hwy)
set_source_files_properties(support/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
sparsop_compile_settings(sparsop_test_support)

# Kept apart, because the support above must not see a concrete operator.
add_library(sparsop_test_samples STATIC
  support/definitions.cpp support/leaf_samples.cpp support/tree_samples.cpp)
target_link_libraries(sparsop_test_samples PUBLIC sparsop_test_support sparsop::operators)
sparsop_compile_settings(sparsop_test_samples)
target_compile_options(sparsop_test_samples PRIVATE $<$<CONFIG:Release>:-O1>)

# A program from the files of one folder, and a CTest test for each of their suites.
function(sparsop_test folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(test_${folder} ${sources})
  target_link_libraries(test_${folder} PRIVATE sparsop_test_support ${ARGN})
  sparsop_compile_settings(test_${folder})
  set_target_properties(test_${folder} PROPERTIES UNITY_BUILD_BATCH_SIZE 4)
  # Tests spend their time in the library, and compile much faster with less optimisation.
  target_compile_options(test_${folder} PRIVATE $<$<CONFIG:Release>:-O1>)
  foreach(source IN LISTS sources)
    # A case is run through its file's suite, so one outside it would never run.
    file(STRINGS ${source} outline REGEX "^BOOST_[A-Z_]+_(SUITE|CASE)")
    set(suite_name "BOOST_AUTO_TEST_SUITE\\(([a-z0-9_]+)\\)")
    if(NOT outline MATCHES "^${suite_name}(;BOOST_[A-Z]+_TEST_CASE[^;]*)+;BOOST_AUTO_TEST_SUITE_END\\(\\)$")
      message(SEND_ERROR "${source} must have one suite, which holds all its cases")
    endif()
    add_test(NAME ${folder}/${CMAKE_MATCH_1} COMMAND test_${folder} --run_test=${CMAKE_MATCH_1})
  endforeach()
endfunction()

sparsop_test(operators sparsop_test_samples)
sparsop_test(solvers sparsop::solvers sparsop_test_samples)
sparsop_test(spot sparsop::spot sparsop_test_samples)
sparsop_test(pitfalls sparsop::solvers sparsop_test_samples)
sparsop_test(isolation sparsop::solvers)
sparsop_test(sparco sparsop::sparco sparsop::solvers)
sparsop_test(io sparsop::io)
add_subdirectory(fuzz)
add_subdirectory(manual)

add_library(sparsop_allocation_counter OBJECT support/allocations.cpp)
target_include_directories(sparsop_allocation_counter PUBLIC .)
target_link_options(sparsop_allocation_counter PUBLIC
  LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=aligned_alloc)
target_compile_features(sparsop_allocation_counter PUBLIC cxx_std_20)
sparsop_compile_settings(sparsop_allocation_counter)
sparsop_test(allocation sparsop::spot sparsop_allocation_counter)

if(SPARSOP_BUILD_MPI)
  add_subdirectory(mpi)
endif()

# The vector kernels again, as processors with narrower instruction sets run them.
foreach(simd avx2 sse4 none)
  add_test(NAME operators/transforms/${simd}
    COMMAND test_operators --run_test=transforms,filters,wavelets)
  add_test(NAME solvers/one_norm/${simd} COMMAND test_solvers --run_test=one_norm)
  set_tests_properties(operators/transforms/${simd} solvers/one_norm/${simd}
    PROPERTIES ENVIRONMENT SPARSOP_TEST_SIMD=${simd})
endforeach()

# A CTest test for each script, named after its folder and file. The rest are its properties.
function(sparsop_pytest interpreter pattern)
  file(GLOB scripts CONFIGURE_DEPENDS ${pattern})
  foreach(script IN LISTS scripts)
    string(REGEX REPLACE ".*/(.*)/test_(.*)\\.py" "\\1/\\2" name ${script})
    add_test(NAME ${name} COMMAND ${interpreter} -B -m pytest -q -p no:cacheprovider ${script})
    set_tests_properties(${name} PROPERTIES SKIP_REGULAR_EXPRESSION "\n[0-9]+ skipped in " ${ARGN})
  endforeach()
endfunction()

if(TARGET sparsop_python)
  find_package(Python REQUIRED COMPONENTS Interpreter)
  sparsop_pytest(${Python_EXECUTABLE} python/test_*.py
    ENVIRONMENT PYTHONPATH=${PROJECT_BINARY_DIR}/python)
endif()

# The command line is tested from outside, with NumPy, SciPy and CVXOPT as the judges.
if(TARGET sparsop_cli)
  add_executable(test_host cli/host.cpp)
  target_link_libraries(test_host PRIVATE sparsop::command)
  sparsop_compile_settings(test_host)
  target_compile_options(test_host PRIVATE $<$<CONFIG:Release>:-O1>)

  # Without an interpreter, or a module that they import, these tests fail.
  find_package(Python3 COMPONENTS Interpreter)
  set(python python3)
  if(Python3_FOUND)
    set(python ${Python3_EXECUTABLE})
  endif()
  set(properties ENVIRONMENT SPARSOP=$<TARGET_FILE:sparsop_cli>)
  sparsop_pytest(${python} cli/test_*.py ${properties})
  set_property(TEST cli/distributed APPEND PROPERTY ENVIRONMENT ${sparsop_mpi_environment})
  set_property(TEST cli/distributed PROPERTY DISABLED $<NOT:$<BOOL:${SPARSOP_BUILD_MPI}>>)
  if(SPARSOP_BUILD_BENCHMARKS)
    sparsop_pytest(${python} papers/test_*.py ${properties})
  endif()
  foreach(folder diagnostics floors symbols)
    sparsop_pytest(${python} ${folder}/test_*.py ENVIRONMENT SPARSOP_BUILD=${PROJECT_BINARY_DIR})
  endforeach()
  if(SPARSOP_TEST_INSTALLING)
    sparsop_pytest(${python} install/test_*.py ENVIRONMENT SPARSOP_BUILD=${PROJECT_BINARY_DIR})
    if(TARGET sparsop_python)
      set_property(TEST install/released APPEND PROPERTY ENVIRONMENT
        SPARSOP_PYTHON=${Python_EXECUTABLE})
    endif()
  endif()
endif()
