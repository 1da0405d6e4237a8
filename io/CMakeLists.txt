sparsop_library(io SOURCES *.cpp */*.cpp)
# Its own sources see only the base. Programs that link it have always got the interface too.
target_link_libraries(sparsop_io
  PUBLIC sparsop::base
  PRIVATE PkgConfig::SPARSOP_FORMATS
  INTERFACE sparsop::interface)
set_target_properties(sparsop_io PROPERTIES UNITY_BUILD_BATCH_SIZE 32)
set_source_files_properties(media/netpbm.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
