pkg_check_modules(FORMATS REQUIRED IMPORTED_TARGET
  libpng libtiff-4>=4.5 stb netpbm sndfile matio libzip)

sparsop_library(io SOURCES *.cpp matlab/*.cpp media/*.cpp numpy/*.cpp table/*.cpp text/*.cpp)
target_link_libraries(sparsop_io PUBLIC sparsop::interface PRIVATE PkgConfig::FORMATS tiffxx)
set_source_files_properties(media/netpbm.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
