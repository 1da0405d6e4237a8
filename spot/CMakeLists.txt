# Above both, because inv and the backslash need a solver.
sparsop_library(spot SOURCES *.cpp)
target_link_libraries(sparsop_spot PUBLIC sparsop::operators sparsop::solvers)
# The time goes in the libraries below, and this compiles much faster with less optimisation.
target_compile_options(sparsop_spot PRIVATE $<$<CONFIG:Release>:-O1>)
