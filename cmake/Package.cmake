# The installed CMake package and pkg-config modules, and the Debian package.
include(CMakePackageConfigHelpers)
include(cmake/PkgConfig.cmake)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/sparsop)
get_property(parts GLOBAL PROPERTY sparsop_parts)
list(JOIN parts " " sparsop_part_names)

# A part is defined after those that it links, so one pass finds all that each needs, in order.
set(sparsop_part_needs "")
set(links "")
foreach(part IN LISTS parts)
  get_target_property(linked sparsop_${part} INTERFACE_LINK_LIBRARIES)
  set(needs_${part} "")
  foreach(library IN LISTS linked)
    if(library MATCHES "sparsop::([a-z_]+)")
      list(APPEND needs_${part} ${needs_${CMAKE_MATCH_1}})
    endif()
  endforeach()
  list(APPEND needs_${part} ${part})
  list(REMOVE_DUPLICATES needs_${part})
  list(JOIN needs_${part} " " words)
  list(APPEND sparsop_part_needs "set(sparsop_needs_${part} ${words})")
  list(APPEND links ${sparsop_links_${part}})

  install(TARGETS sparsop_${part} EXPORT sparsop_${part}
    INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(EXPORT sparsop_${part} NAMESPACE sparsop:: FILE ${part}-targets.cmake
    DESTINATION ${package_folder})
endforeach()
list(JOIN sparsop_part_needs "\n  " sparsop_part_needs)

install(SCRIPT cmake/InstallHeaders.cmake)
install(CODE "sparsop_install_headers(\"${PROJECT_BINARY_DIR}\" \"${CMAKE_INSTALL_INCLUDEDIR}\"
  ${sparsop_part_names})")

configure_file(cmake/sparsopConfig.cmake.in package/sparsopConfig.cmake @ONLY)
# A program written against one release works with every later one.
write_basic_package_version_file(package/sparsopConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/Dependencies.cmake ${PROJECT_BINARY_DIR}/package/sparsopConfig.cmake
  ${PROJECT_BINARY_DIR}/package/sparsopConfigVersion.cmake DESTINATION ${package_folder})
list(REMOVE_DUPLICATES links)
sparsop_install_modules("${parts}" "${links}")
if(TARGET sparsop_cli)
  install(TARGETS sparsop_cli)
endif()
if(TARGET sparsop_cli_mpi)
  install(TARGETS sparsop_cli_mpi)
endif()
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR}
  FILES_MATCHING REGEX "\\.(md|png|cpp)$")

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The sparsop developers")
set(CPACK_PACKAGE_DESCRIPTION "A C++20 toolkit that composes implicit operators and solves sparse
recovery problems, with a certificate for every answer. This package has
the static libraries, their headers, files for CMake and pkg-config, and
the command.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, g++")
# dpkg-shlibdeps finds what the command loads. The libraries are static, so a program that links
# them needs the development packages.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
sparsop_debian_packages(packages ${links})
list(JOIN packages ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
include(CPack)
