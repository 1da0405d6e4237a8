# A libFuzzer target for each parser of our own. Other builds only compile them.
foreach(parser expression table npy mat matrix_market nifti segy cfl_header picture_tags)
  if(SPARSOP_BUILD_FUZZERS)
    add_executable(fuzz_${parser} ${parser}.cpp allocation_cap.cpp)
    target_link_options(fuzz_${parser} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(fuzz_${parser} OBJECT ${parser}.cpp allocation_cap.cpp)
  endif()
  target_link_libraries(fuzz_${parser} PRIVATE sparsop::spot sparsop::io)
  sparsop_compile_settings(fuzz_${parser})
  list(APPEND fuzzers fuzz_${parser})
endforeach()
add_custom_target(fuzzers DEPENDS ${fuzzers})

# Only the parsers guide the search, so the other tests can share this build.
if(SPARSOP_BUILD_FUZZERS)
  target_compile_options(sparsop_io PRIVATE -fsanitize=fuzzer-no-link)
  target_compile_options(sparsop_spot PRIVATE -fsanitize=fuzzer-no-link)
endif()
