# Adding a file is all it takes to add entries to a table of factories: <folder>/factories/NAME.hpp
# defines `NAME_entries()`. This lists those files for <folder>/factories.cpp, which compiles them.
function(sparsop_list_factories library folder)
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME top)
  file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${folder}/factories/*.hpp)
  list(TRANSFORM files REPLACE "(.+)" "#include <sparsop/${top}/\\1>\n" OUTPUT_VARIABLE includes)
  list(TRANSFORM files REPLACE ".*factories/(.+)\\.hpp" "\\1_entries," OUTPUT_VARIABLE functions)
  string(JOIN "" includes ${includes})
  string(JOIN " " functions ${functions})
  file(CONFIGURE OUTPUT factory_files.inc CONTENT "${includes}
namespace sparsop::detail::factory {
constexpr std::array factory_files{${functions}};
}
")
  target_include_directories(sparsop_${library} PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
endfunction()
