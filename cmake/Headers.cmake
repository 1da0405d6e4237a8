# How headers reach those who include them. Each library has two include directories in the build:
#
#   include/<library>   links to its own folders, so a target sees only the libraries that it links
#   moved/<library>     a forwarding header at each old path in moved_headers.txt
#
# The links are made anew whenever CMake runs, so none stays behind from an earlier layout.
file(REMOVE_RECURSE ${PROJECT_BINARY_DIR}/include)
file(STRINGS ${CMAKE_CURRENT_LIST_DIR}/moved_headers.txt sparsop_moves REGEX "^[^#]")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS
  ${CMAKE_CURRENT_LIST_DIR}/moved_headers.txt)

# Writes the forwarding headers whose first new path is in the library's include directory.
function(sparsop_forward_headers name)
  foreach(move IN LISTS sparsop_moves)
    separate_arguments(new_paths UNIX_COMMAND "${move}")
    list(POP_FRONT new_paths old_path)
    list(GET new_paths 0 first)
    if(EXISTS ${PROJECT_BINARY_DIR}/include/${name}/sparsop/${first})
      list(JOIN new_paths ">\n#include <sparsop/" includes)
      file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/moved/${name}/sparsop/${old_path} CONTENT
        "// This header has moved, and its old path keeps working.\n#include <sparsop/${includes}>\n")
    endif()
  endforeach()
endfunction()

# Offers these entries of the current folder, or all of it, as <sparsop/<folder>/...>.
function(sparsop_publish_headers name)
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME folder)
  set(include_root ${PROJECT_BINARY_DIR}/include/${name})
  if(ARGN)
    file(MAKE_DIRECTORY ${include_root}/sparsop/${folder})
    foreach(entry IN LISTS ARGN)
      file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${entry} ${include_root}/sparsop/${folder}/${entry}
        SYMBOLIC)
    endforeach()
  else()
    file(MAKE_DIRECTORY ${include_root}/sparsop)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${include_root}/sparsop/${folder} SYMBOLIC)
  endif()
  sparsop_forward_headers(${name})

  get_target_property(type sparsop_${name} TYPE)
  if(NOT type STREQUAL "INTERFACE_LIBRARY")
    target_include_directories(sparsop_${name} PRIVATE ${include_root})
  endif()
  target_include_directories(sparsop_${name} INTERFACE $<BUILD_INTERFACE:${include_root}>)
  # The old paths are for other projects, so our own build does not see them.
  if(NOT PROJECT_IS_TOP_LEVEL AND EXISTS ${PROJECT_BINARY_DIR}/moved/${name})
    target_include_directories(sparsop_${name} INTERFACE
      $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/moved/${name}>)
  endif()
endfunction()
