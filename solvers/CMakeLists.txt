sparsop_library(solvers SOURCES *.cpp core/*.cpp gauges/*.cpp krylov/*.cpp sparse/*.cpp)
# Only the interface: including a concrete operator here fails to compile.
target_link_libraries(sparsop_solvers PUBLIC sparsop::interface)
