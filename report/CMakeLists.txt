# The pages that the command and Python write. All its names are internal.
sparsop_library(report SOURCES *.cpp)
target_link_libraries(sparsop_report PUBLIC sparsop::solvers sparsop::io)
# Drawing takes little time, and this compiles much faster with less optimisation.
target_compile_options(sparsop_report PRIVATE $<$<CONFIG:Release>:-O1>)
