sparsop_library(io SOURCES *.cpp)
target_link_libraries(sparsop_io PUBLIC sparsop::interface)
