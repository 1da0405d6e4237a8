find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS bindings/*.cpp)
# The stable ABI takes effect only where wheel.py-api asks for it, as ./run wheel does.
nanobind_add_module(sparsop_python STABLE_ABI NB_SUPPRESS_WARNINGS NOMINSIZE NB_DOMAIN sparsop
  ${sources})
target_link_libraries(sparsop_python PRIVATE sparsop::spot sparsop::sparco)
if(SPARSOP_BUILD_IO)
  target_link_libraries(sparsop_python PRIVATE sparsop::io sparsop::report)
else()
  target_compile_definitions(sparsop_python PRIVATE SPARSOP_WITHOUT_IO)
endif()
target_compile_definitions(sparsop_python PRIVATE SPARSOP_VERSION="${PROJECT_VERSION}")
target_link_options(sparsop_python PRIVATE LINKER:--exclude-libs,ALL)
sparsop_compile_settings(sparsop_python)
# The time goes in the libraries below, and this compiles much faster with less optimisation.
target_compile_options(sparsop_python PRIVATE $<$<CONFIG:Release>:-O1>)
set_target_properties(sparsop_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY sparsop)

if(SKBUILD)
  install(TARGETS sparsop_python DESTINATION sparsop)
else()
  # With these links beside the module, this build folder serves as PYTHONPATH.
  file(GLOB modules CONFIGURE_DEPENDS sparsop/*.py)
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/sparsop)
  foreach(module IN LISTS modules)
    cmake_path(GET module FILENAME name)
    file(CREATE_LINK ${module} ${CMAKE_CURRENT_BINARY_DIR}/sparsop/${name} SYMBOLIC)
  endforeach()
endif()
