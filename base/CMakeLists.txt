sparsop_library(base SOURCES *.cpp simd/*.cpp)
target_link_libraries(sparsop_base
  PUBLIC Eigen3::Eigen fmt::fmt
  PRIVATE hwy::hwy TBB::tbb PkgConfig::SPARSOP_OPENBLAS)
target_compile_definitions(sparsop_base PUBLIC EIGEN_MAX_ALIGN_BYTES=64)
set_target_properties(sparsop_base PROPERTIES UNITY_BUILD_BATCH_SIZE 20)
sparsop_vector_sources(simd/vector_kernels.cpp)
