if(NOT TARGET sparsop_allocation_counter OR NOT TARGET sparsop_cli)
  message(FATAL_ERROR "The benchmarks need SPARSOP_BUILD_TESTS and SPARSOP_BUILD_CLI")
endif()

add_executable(bench_overhead overhead.cpp)
target_link_libraries(bench_overhead PRIVATE
  sparsop::operators sparsop::solvers sparsop_allocation_counter)
sparsop_compile_settings(bench_overhead)

foreach(name growth convolution threads)
  add_executable(bench_${name} ${name}.cpp)
  target_link_libraries(bench_${name} PRIVATE sparsop::operators sparsop::solvers sparsop::sparco)
  sparsop_compile_settings(bench_${name})
endforeach()

file(GLOB sources CONFIGURE_DEPENDS papers/*.cpp)
add_executable(bench_papers ${sources})
target_link_libraries(bench_papers PRIVATE sparsop::sparco sparsop::solvers)
sparsop_compile_settings(bench_papers)
# It counts products and times nothing of its own.
target_compile_options(bench_papers PRIVATE $<$<CONFIG:Release>:-O1>)

add_library(bench_kernels MODULE kernels_module.cpp)
target_link_libraries(bench_kernels PRIVATE sparsop::operators)
sparsop_compile_settings(bench_kernels)

add_custom_target(benchmarks DEPENDS bench_papers bench_overhead bench_growth bench_convolution
  bench_threads bench_kernels sparsop_cli)

if(SPARSOP_BUILD_PYTHON)
  add_dependencies(benchmarks sparsop_python)
endif()

if(SPARSOP_BUILD_MPI)
  add_executable(bench_mpi mpi.cpp)
  target_link_libraries(bench_mpi PRIVATE sparsop::mpi sparsop::solvers sparsop_traffic_counter)
  sparsop_compile_settings(bench_mpi)
  target_compile_options(bench_mpi PRIVATE $<$<CONFIG:Release>:-O1>)
  add_dependencies(benchmarks bench_mpi)
endif()
