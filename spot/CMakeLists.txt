# Above both, because inv and the backslash need a solver.
sparsop_library(spot SOURCES *.cpp)
target_link_libraries(sparsop_spot PUBLIC sparsop::operators sparsop::solvers)
