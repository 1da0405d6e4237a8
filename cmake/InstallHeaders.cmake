# Run by `cmake --install`: installs the public headers and what they include, and no others.
#
# A header is public if it opens a namespace other than `detail`, if it is named after its folder
# (solvers/solvers.hpp), or if it forwards an old path. Headers.cmake makes the include directories.
cmake_policy(VERSION 3.25)

function(sparsop_is_public result header)
  file(READ ${header} text)
  # A forward declaration alone does not count.
  string(REGEX REPLACE "\nnamespace sparsop {\nclass [A-Za-z]+;\n}" "" text "${text}")
  string(REGEX MATCHALL "\nnamespace sparsop[a-z_:]*" namespaces "${text}")
  list(FILTER namespaces EXCLUDE REGEX "::detail")
  cmake_path(GET header STEM stem)
  if(namespaces OR header MATCHES "/sparsop/${stem}/${stem}\\.hpp$")
    set(${result} TRUE PARENT_SCOPE)
  else()
    set(${result} FALSE PARENT_SCOPE)
  endif()
endfunction()

function(sparsop_install_headers build destination)
  # Each header has a name, as in its #include line, and a file, which is in file_of_<name>.
  set(pending "")
  foreach(library IN LISTS ARGN)
    foreach(kind include moved)
      set(root ${build}/${kind}/${library})
      file(GLOB_RECURSE names FOLLOW_SYMLINKS RELATIVE ${root} ${root}/*.hpp)
      foreach(name IN LISTS names)
        file(REAL_PATH ${root}/${name} file_of_${name})
        sparsop_is_public(is_public ${root}/${name})
        if(is_public OR kind STREQUAL "moved")
          list(APPEND pending ${name})
        endif()
      endforeach()
    endforeach()
  endforeach()

  cmake_path(ABSOLUTE_PATH destination BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}/")
  set(installed "")
  while(pending)
    list(POP_FRONT pending name)
    if(name IN_LIST installed)
      continue()
    endif()
    list(APPEND installed ${name})
    cmake_path(GET name PARENT_PATH folder)
    file(INSTALL ${file_of_${name}} DESTINATION ${destination}/${folder})
    file(STRINGS ${file_of_${name}} includes REGEX "^#include <sparsop/")
    list(TRANSFORM includes REPLACE "^#include <([^>]+)>.*" "\\1")
    list(APPEND pending ${includes})
  endwhile()
  # file(INSTALL) adds to the list from which CMake writes install_manifest.txt.
  return(PROPAGATE CMAKE_INSTALL_MANIFEST_FILES)
endfunction()
