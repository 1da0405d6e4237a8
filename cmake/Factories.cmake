# Adding a file is all it takes to add entries to a table of factories: <folder>/factories/NAME.hpp
# defines `NAME_entries()`. This lists those files for <folder>/factories.cpp, which compiles them.
function(sparsop_list_factories folder)
  set(root ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
  file(GLOB files CONFIGURE_DEPENDS RELATIVE ${root} ${root}/factories/*.hpp)
  list(TRANSFORM files REPLACE "(.+)" "#include \"\\1\"\n" OUTPUT_VARIABLE includes)
  list(TRANSFORM files REPLACE "factories/(.+)\\.hpp" "\\1_entries," OUTPUT_VARIABLE functions)
  string(JOIN "" includes ${includes})
  string(JOIN " " functions ${functions})
  file(CONFIGURE OUTPUT factory_files.inc CONTENT "${includes}
namespace sparsop::detail::factory {
constexpr std::array factory_files{${functions}};
}
")
  # An entry only calls a constructor, and compiles much faster with less optimisation.
  set_source_files_properties(${folder}/factories.cpp PROPERTIES
    INCLUDE_DIRECTORIES "${root};${CMAKE_CURRENT_BINARY_DIR}"
    COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>
    SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()
