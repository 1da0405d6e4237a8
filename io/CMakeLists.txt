sparsop_library(io SOURCES *.cpp */*.cpp)
# Its own sources see only the base. Programs that link it have always got the interface too.
target_link_libraries(sparsop_io
  PUBLIC sparsop::base
  PRIVATE PkgConfig::SPARSOP_FORMATS
  INTERFACE sparsop::interface)
set_target_properties(sparsop_io PROPERTIES UNITY_BUILD_BATCH_SIZE 32)
set_source_files_properties(media/netpbm.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# The sources of an optional format begin with its name. Without them, the table of formats names
# its package.
foreach(format IN LISTS sparsop_optional_formats)
  string(TOLOWER ${format} name)
  if(format IN_LIST sparsop_built_formats)
    target_link_libraries(sparsop_io PRIVATE sparsop::${name})
  else()
    file(GLOB sources scanners/${name}*.cpp)
    set_source_files_properties(${sources} PROPERTIES HEADER_FILE_ONLY ON)
    target_compile_definitions(sparsop_io PRIVATE
      SPARSOP_WITHOUT_${format}="${sparsop_debian_${format}}")
  endif()
endforeach()
