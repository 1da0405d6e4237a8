# Compiler settings for the project's own targets. None of them reaches a user's targets.
function(sparsop_compile_settings target)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wnon-virtual-dtor
    $<$<BOOL:${SPARSOP_WARNINGS_AS_ERRORS}>:-Werror>
    # Fusing a * b + c behind our back would make a seed's numbers depend on the processor.
    -ffp-contract=off)
  # Parsing Eigen takes longer than compiling most files, so files are compiled in batches.
  set_target_properties(${target} PROPERTIES
    UNITY_BUILD ${SPARSOP_UNITY_BUILD} UNITY_BUILD_BATCH_SIZE 12)
endfunction()

# sparsop_library(<name> HEADERS <files or folders>... SOURCES <globs>...)
#
# Defines sparsop::<name>. Its headers are included as <sparsop/<this folder>/...>, through links
# in an include directory of its own, so a target sees only the libraries that it links.
function(sparsop_library name)
  cmake_parse_arguments(PARSE_ARGV 1 library "" "" "HEADERS;SOURCES")
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME folder)
  set(include_root ${PROJECT_BINARY_DIR}/include/${name})
  set(links ${include_root}/sparsop/${folder})
  if(library_HEADERS)
    file(MAKE_DIRECTORY ${links})
    foreach(entry IN LISTS library_HEADERS)
      file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${entry} ${links}/${entry} SYMBOLIC)
    endforeach()
  else()
    file(MAKE_DIRECTORY ${include_root}/sparsop)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${links} SYMBOLIC)
  endif()

  file(GLOB sources CONFIGURE_DEPENDS ${library_SOURCES})
  add_library(sparsop_${name} STATIC ${sources})
  add_library(sparsop::${name} ALIAS sparsop_${name})
  target_include_directories(sparsop_${name} PUBLIC $<BUILD_INTERFACE:${include_root}>)
  target_compile_features(sparsop_${name} PUBLIC cxx_std_20)
  set_target_properties(sparsop_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  sparsop_compile_settings(sparsop_${name})
endfunction()
