find_package(MPI REQUIRED COMPONENTS CXX)

add_library(sparsop_traffic_counter OBJECT traffic.cpp)
target_include_directories(sparsop_traffic_counter PUBLIC ..)
target_link_libraries(sparsop_traffic_counter PUBLIC MPI::MPI_CXX)
target_compile_features(sparsop_traffic_counter PUBLIC cxx_std_20)
sparsop_compile_settings(sparsop_traffic_counter)

file(GLOB sources CONFIGURE_DEPENDS *_test.cpp)
add_executable(test_mpi samples.cpp ${sources})
target_link_libraries(test_mpi PRIVATE
  sparsop::mpi sparsop::solvers sparsop_snippets sparsop_test_support sparsop_traffic_counter)
sparsop_compile_settings(test_mpi)
target_compile_options(test_mpi PRIVATE $<$<CONFIG:Release>:-O1>)

foreach(ranks 1 2 3)
  sparsop_mpi_test(mpi/ranks_${ranks} ${ranks} test_mpi)
endforeach()
