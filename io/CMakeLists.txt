sparsop_library(io SOURCES *.cpp matlab/*.cpp media/*.cpp numpy/*.cpp table/*.cpp text/*.cpp)
target_link_libraries(sparsop_io PUBLIC sparsop::interface PRIVATE PkgConfig::SPARSOP_FORMATS)
set_source_files_properties(media/netpbm.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
