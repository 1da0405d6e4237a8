sparsop_library(sparco SOURCES *.cpp */*.cpp problems/*/*.cpp)
target_link_libraries(sparsop_sparco PUBLIC sparsop::operators sparsop::solvers)
if(SPARSOP_BUILD_IO)
  target_link_libraries(sparsop_sparco PRIVATE sparsop::io)
  target_compile_definitions(sparsop_sparco PRIVATE SPARSOP_READS_FILES)
endif()
set_target_properties(sparsop_sparco PROPERTIES UNITY_BUILD_BATCH_SIZE 50)

# Adding a file is all it takes to add a problem or a set: problems/SUBJECT/NAME.cpp defines
# `Definition NAME()`, and sets/NAME.cpp defines `std::vector<Definition> NAME_set()`.
file(GLOB problem_list CONFIGURE_DEPENDS problems/*/*.cpp)
file(GLOB set_list CONFIGURE_DEPENDS sets/*.cpp)
list(TRANSFORM problem_list REPLACE ".*/([^/]+)\\.cpp$" "SPARSOP_PROBLEM(\\1)")
list(TRANSFORM set_list REPLACE ".*/([^/]+)\\.cpp$" "SPARSOP_SET(\\1)")
string(JOIN "\n" problem_list ${problem_list} ${set_list})
file(CONFIGURE OUTPUT problem_list.inc CONTENT "${problem_list}\n")
target_include_directories(sparsop_sparco PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
