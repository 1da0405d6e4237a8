# Compiler settings for the project's own targets. None of them reaches a user's targets.
function(sparsop_compile_settings target)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wnon-virtual-dtor
    $<$<BOOL:${SPARSOP_WARNINGS_AS_ERRORS}>:-Werror>
    # A parent project with no build type would leave the kernels unoptimised.
    $<$<CONFIG:>:-O2>
    # Fusing a * b + c behind our back would make a seed's numbers depend on the processor.
    -ffp-contract=off)
  # Parsing Eigen takes longer than compiling most files, so files are compiled in batches.
  set_target_properties(${target} PROPERTIES
    UNITY_BUILD ${SPARSOP_UNITY_BUILD} UNITY_BUILD_BATCH_SIZE 12)
endfunction()

# Highway includes such a file once for every instruction set.
function(sparsop_vector_sources)
  set_source_files_properties(${ARGN}
    PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
endfunction()

# Links these entries of the current folder, or all of it, as <include_root>/sparsop/<folder>/...
function(sparsop_link_headers include_root)
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME folder)
  set(links ${include_root}/sparsop/${folder})
  if(ARGN)
    file(MAKE_DIRECTORY ${links})
    foreach(entry IN LISTS ARGN)
      file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${entry} ${links}/${entry} SYMBOLIC)
    endforeach()
  else()
    file(MAKE_DIRECTORY ${include_root}/sparsop)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${links} SYMBOLIC)
  endif()
endfunction()

# Lets the target include these entries of the current folder as <sparsop/<folder>/...>. That goes
# through links in an include directory of its own, so a target sees only the libraries it links.
# The files after EXCEPT are not installed.
function(sparsop_publish_headers name)
  cmake_parse_arguments(PARSE_ARGV 1 headers "" "" EXCEPT)
  set(entries ${headers_UNPARSED_ARGUMENTS})
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME folder)
  set(include_root ${PROJECT_BINARY_DIR}/include/${name})
  sparsop_link_headers(${include_root} ${entries})
  target_include_directories(sparsop_${name} PUBLIC $<BUILD_INTERFACE:${include_root}>)

  if(NOT SPARSOP_INSTALL)
    return()
  endif()
  set(destination ${CMAKE_INSTALL_INCLUDEDIR}/sparsop/${folder})
  list(TRANSFORM headers_EXCEPT REPLACE "(.+)" "PATTERN;\\1;EXCLUDE")
  if(NOT entries)
    set(entries ./)
  endif()
  foreach(entry IN LISTS entries)
    if(entry MATCHES "\\.hpp$")
      install(FILES ${entry} DESTINATION ${destination})
    else()
      install(DIRECTORY ${entry} DESTINATION ${destination}
        FILES_MATCHING PATTERN *.hpp ${headers_EXCEPT})
    endif()
  endforeach()
endfunction()

# sparsop_library(<name> [HEADERS <files or folders>...] SOURCES <globs>... [EXCEPT <files>...])
#
# Defines sparsop::<name>, and imports what Dependencies.cmake lists for it. The files after
# EXCEPT are neither compiled nor installed.
function(sparsop_library name)
  cmake_parse_arguments(PARSE_ARGV 1 library "" "" "HEADERS;SOURCES;EXCEPT")
  sparsop_find(complaint ${sparsop_links_${name}} ${sparsop_includes_${name}})
  if(complaint)
    message(FATAL_ERROR "sparsop::${name} ${complaint}\n"
      "docs/installing.md has the options that leave parts out.")
  endif()

  file(GLOB sources CONFIGURE_DEPENDS ${library_SOURCES})
  foreach(file IN LISTS library_EXCEPT)
    list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/${file})
  endforeach()
  add_library(sparsop_${name} STATIC ${sources})
  add_library(sparsop::${name} ALIAS sparsop_${name})
  target_compile_features(sparsop_${name} PUBLIC cxx_std_20)
  set_target_properties(sparsop_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON EXPORT_NAME ${name})
  sparsop_compile_settings(sparsop_${name})
  sparsop_publish_headers(${name} ${library_HEADERS} EXCEPT ${library_EXCEPT})
  add_custom_command(TARGET sparsop_${name} POST_BUILD VERBATIM
    COMMAND ${CMAKE_COMMAND} -DLIBRARY=$<TARGET_FILE:sparsop_${name}> -DNM=${CMAKE_NM}
      -DOBJCOPY=${CMAKE_OBJCOPY} -P ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/PrivateSymbols.cmake)
  set_property(GLOBAL APPEND PROPERTY sparsop_parts ${name})
  if(NOT PROJECT_IS_TOP_LEVEL)
    # A parent project compiles only what it links, and its warnings do not apply to our headers.
    set_target_properties(sparsop_${name} PROPERTIES SYSTEM ON)
    if(NOT SPARSOP_INSTALL)
      set_target_properties(sparsop_${name} PROPERTIES EXCLUDE_FROM_ALL ON)
    endif()
  endif()
endfunction()
