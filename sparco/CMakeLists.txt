sparsop_library(sparco SOURCES *.cpp problems/*.cpp)
target_link_libraries(sparsop_sparco PUBLIC sparsop::operators)

# Adding a file to problems/ is all it takes to add a problem.
file(GLOB problem_list CONFIGURE_DEPENDS problems/*.cpp)
list(TRANSFORM problem_list REPLACE ".*/([^/]+)\\.cpp$" "SPARSOP_PROBLEM(\\1)")
list(JOIN problem_list "\n" problem_list)
file(CONFIGURE OUTPUT problem_list.inc CONTENT "${problem_list}\n")
target_include_directories(sparsop_sparco PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
