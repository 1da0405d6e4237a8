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

# sparsop_library(<name> [HEADERS <files or folders>...] [SOURCES <globs>...])
#
# Defines sparsop::<name>, and imports what Dependencies.cmake lists for it. HEADERS are the entries
# of the current folder that the target offers; by default it offers the whole folder.
function(sparsop_library name)
  cmake_parse_arguments(PARSE_ARGV 1 library "" "" "HEADERS;SOURCES")
  sparsop_find(complaint ${sparsop_links_${name}} ${sparsop_includes_${name}})
  if(complaint)
    message(FATAL_ERROR "sparsop::${name} ${complaint}\n"
      "docs/installing.md has the options that leave parts out.")
  endif()

  if(library_SOURCES)
    file(GLOB sources CONFIGURE_DEPENDS ${library_SOURCES})
    add_library(sparsop_${name} STATIC ${sources})
    target_compile_features(sparsop_${name} PUBLIC cxx_std_20)
    set_target_properties(sparsop_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
    sparsop_compile_settings(sparsop_${name})
    add_custom_command(TARGET sparsop_${name} POST_BUILD VERBATIM
      COMMAND ${CMAKE_COMMAND} -DLIBRARY=$<TARGET_FILE:sparsop_${name}> -DNM=${CMAKE_NM}
        -DOBJCOPY=${CMAKE_OBJCOPY} -P ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/PrivateSymbols.cmake)
  else()
    add_library(sparsop_${name} INTERFACE)
  endif()
  add_library(sparsop::${name} ALIAS sparsop_${name})
  set_target_properties(sparsop_${name} PROPERTIES EXPORT_NAME ${name})
  sparsop_publish_headers(${name} ${library_HEADERS})
  set_property(GLOBAL APPEND PROPERTY sparsop_parts ${name})
  if(NOT PROJECT_IS_TOP_LEVEL)
    # A parent project compiles only what it links, and its warnings do not apply to our headers.
    set_target_properties(sparsop_${name} PROPERTIES SYSTEM ON)
    if(NOT SPARSOP_INSTALL)
      set_target_properties(sparsop_${name} PROPERTIES EXCLUDE_FROM_ALL ON)
    endif()
  endif()
endfunction()
