# A library, so that a program with problems and solvers of its own can offer the same commands.
sparsop_library(command HEADERS command_line.hpp SOURCES *.cpp commands/*.cpp report/*.cpp)
target_include_directories(sparsop_command PRIVATE .)
target_link_libraries(sparsop_command
  PUBLIC sparsop::sparco
  PRIVATE sparsop::spot sparsop::io sparsop::report $<BUILD_INTERFACE:CLI11::CLI11>
    $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
target_compile_definitions(sparsop_command PRIVATE SPARSOP_VERSION="${PROJECT_VERSION}")
# The time goes in the libraries below, and this compiles much faster with less optimisation.
target_compile_options(sparsop_command PRIVATE $<$<CONFIG:Release>:-O1>)
set_target_properties(sparsop_command PROPERTIES UNITY_BUILD_BATCH_SIZE 32)
# It needs CLI11 and nothing else, so it gains nothing from a batch.
set_source_files_properties(command_line.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_executable(sparsop_cli main/main.cpp)
set_target_properties(sparsop_cli PROPERTIES OUTPUT_NAME sparsop)
target_link_libraries(sparsop_cli PRIVATE sparsop::command)
sparsop_compile_settings(sparsop_cli)

if(SPARSOP_BUILD_MPI)
  add_executable(sparsop_cli_mpi mpi/main.cpp mpi/distributed_solve.cpp)
  set_target_properties(sparsop_cli_mpi PROPERTIES OUTPUT_NAME sparsop-mpi)
  target_include_directories(sparsop_cli_mpi PRIVATE .)
  target_link_libraries(sparsop_cli_mpi PRIVATE
    sparsop::command sparsop::report sparsop::mpi nlohmann_json::nlohmann_json)
  sparsop_compile_settings(sparsop_cli_mpi)
  target_compile_options(sparsop_cli_mpi PRIVATE $<$<CONFIG:Release>:-O1>)
  add_dependencies(sparsop_cli sparsop_cli_mpi)
endif()
