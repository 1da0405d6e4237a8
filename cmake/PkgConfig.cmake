# Files for pkg-config. Each part has a module, sparsop-<part>, that mirrors its target, and the
# module sparsop requires them all but sparsop-mpi. The libraries are static, so nothing is private.

function(sparsop_property result target property)
  get_property(values TARGET ${target} PROPERTY ${property})
  # What a part links privately is marked so, and what only our build needs is dropped.
  list(TRANSFORM values REPLACE "^\\$<LINK_ONLY:(.*)>$" "\\1")
  string(GENEX_STRIP "${values}" values)
  set(${result} "${values}" PARENT_SCOPE)
endfunction()

# Adds to `cflags`, `libs` and `requires` what it takes to link this target, file or name.
function(sparsop_describe item)
  set(linked "")
  if(item MATCHES "^sparsop::(.*)" AND CMAKE_MATCH_1 IN_LIST parts)
    list(APPEND requires "sparsop-${CMAKE_MATCH_1} = ${PROJECT_VERSION}")
  elseif(item MATCHES "^PkgConfig::SPARSOP_(.*)")
    set(name ${CMAKE_MATCH_1})
    list(TRANSFORM sparsop_modules_${name} REPLACE ">=" " >= " OUTPUT_VARIABLE modules)
    list(APPEND requires ${modules})
    # Dependencies.cmake may have added libraries that have no module.
    sparsop_property(linked ${item} INTERFACE_LINK_LIBRARIES)
    list(JOIN SPARSOP_${name}_LIBRARIES "|" in_modules)
    list(FILTER linked EXCLUDE REGEX "(^|/lib)(${in_modules})(\\.|$)")
  elseif(TARGET ${item})
    sparsop_property(definitions ${item} INTERFACE_COMPILE_DEFINITIONS)
    sparsop_property(folders ${item} INTERFACE_INCLUDE_DIRECTORIES)
    list(REMOVE_ITEM folders ${CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES})
    list(TRANSFORM definitions PREPEND -D)
    list(TRANSFORM folders PREPEND -I)
    list(APPEND cflags ${definitions} ${folders})
    sparsop_property(linked ${item} INTERFACE_LINK_LIBRARIES)
    get_target_property(type ${item} TYPE)
    get_target_property(imported ${item} IMPORTED)
    if(imported AND NOT type STREQUAL "INTERFACE_LIBRARY")
      get_target_property(file ${item} LOCATION)
      list(PREPEND linked ${file})
    elseif(type STREQUAL "STATIC_LIBRARY")
      list(APPEND libs "-L\${libdir}" -l${item})
    endif()
  elseif(item MATCHES "^(/.*)/lib([^/]+)\\.(a|so[.0-9]*)$")
    if(NOT CMAKE_MATCH_1 IN_LIST CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES)
      list(APPEND libs -L${CMAKE_MATCH_1})
    endif()
    list(APPEND libs -l${CMAKE_MATCH_2})
  elseif(item MATCHES "^[-/]")
    list(APPEND libs ${item})
  else()
    list(APPEND libs -l${item})
  endif()
  foreach(each IN LISTS linked)
    sparsop_describe(${each})
  endforeach()
  return(PROPAGATE cflags libs requires)
endfunction()

# Installs the module for these targets. Its paths start from its own folder, so it may be moved.
function(sparsop_install_module module description)
  set(cflags "-I\${includedir}")
  set(libs "")
  set(requires "")
  foreach(target IN LISTS ARGN)
    sparsop_describe(${target})
  endforeach()
  list(REMOVE_DUPLICATES cflags)
  list(JOIN cflags " " cflags)
  list(JOIN libs " " libs)
  list(JOIN requires ", " requires)
  file(RELATIVE_PATH includedir ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  file(CONFIGURE OUTPUT package/${module}.pc @ONLY CONTENT [[
libdir=${pcfiledir}/..
includedir=${libdir}/@includedir@

Name: @module@
Description: @description@
Version: @PROJECT_VERSION@
Requires: @requires@
Cflags: @cflags@
Libs: @libs@
]])
  install(FILES ${PROJECT_BINARY_DIR}/package/${module}.pc
    DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

function(sparsop_install_modules parts links)
  # Each folder imported its dependencies for itself alone.
  sparsop_find(complaint ${links})
  foreach(part IN LISTS parts)
    sparsop_install_module(sparsop-${part} "The library sparsop::${part}" sparsop_${part})
  endforeach()
  # A static library must come before those that it links, which were defined before it.
  list(TRANSFORM parts PREPEND sparsop:: OUTPUT_VARIABLE targets)
  list(REVERSE targets)
  list(REMOVE_ITEM targets sparsop::mpi)
  sparsop_install_module(sparsop "${PROJECT_DESCRIPTION}" ${targets})
endfunction()
