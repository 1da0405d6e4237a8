find_package(CLI11 2.1 CONFIG REQUIRED)
find_package(nlohmann_json 3.10 CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(sparsop_cli ${sources})
set_target_properties(sparsop_cli PROPERTIES OUTPUT_NAME sparsop)
target_link_libraries(sparsop_cli PRIVATE
  sparsop::spot sparsop::sparco sparsop::io CLI11::CLI11 nlohmann_json::nlohmann_json)
target_compile_definitions(sparsop_cli PRIVATE SPARSOP_VERSION="${PROJECT_VERSION}")
sparsop_compile_settings(sparsop_cli)
# It needs CLI11 and nothing else, so it gains nothing from a batch.
set_source_files_properties(main.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
