# Each example checks its own answer, and runs as a test.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  add_executable(example_${name} ${source})
  target_link_libraries(example_${name} PRIVATE sparsop::operators sparsop::solvers sparsop::sparco)
  sparsop_compile_settings(example_${name})
  # They spend their time in the library, and compile much faster with less optimisation.
  target_compile_options(example_${name} PRIVATE $<$<CONFIG:Release>:-O1>)
  add_test(NAME examples/${name} COMMAND example_${name})
endforeach()

if(SPARSOP_BUILD_MPI)
  add_executable(example_seismic_volume mpi/seismic_volume.cpp)
  target_link_libraries(example_seismic_volume PRIVATE sparsop::mpi sparsop::solvers)
  sparsop_compile_settings(example_seismic_volume)
  target_compile_options(example_seismic_volume PRIVATE $<$<CONFIG:Release>:-O1>)
  sparsop_mpi_test(examples/seismic_volume 3 example_seismic_volume)
endif()
