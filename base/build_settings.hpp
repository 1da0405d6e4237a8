// Refuses the settings under which a program and the library would read one object differently.
#pragma once

#include <concepts>
#include <cstddef>

#include <Eigen/Core>

// Eigen picks its allocator from the instruction set. One fixed alignment lets a vector cross
// between code compiled with and without -march=native.
static_assert(EIGEN_MAX_ALIGN_BYTES == 64,
              "sparsop needs -DEIGEN_MAX_ALIGN_BYTES=64, which its CMake targets set");
static_assert(EIGEN_MALLOC_ALREADY_ALIGNED == 0,
              "sparsop needs Eigen's aligned allocator: leave EIGEN_MALLOC_ALREADY_ALIGNED unset");
static_assert(EIGEN_DEFAULT_MATRIX_STORAGE_ORDER_OPTION == Eigen::ColMajor,
              "sparsop stores matrices by columns: leave EIGEN_DEFAULT_TO_ROW_MAJOR unset");
static_assert(std::same_as<Eigen::Index, std::ptrdiff_t>,
              "sparsop needs Eigen's own index: leave EIGEN_DEFAULT_DENSE_INDEX_TYPE unset");

// libstdc++'s debug mode enlarges the containers, but not the names of the structs that hold them.
// So each file refers to a symbol that the library has only if it was built in the same mode.
#ifdef _GLIBCXX_DEBUG
#define SPARSOP_CONTAINER_MODE library_built_with_GLIBCXX_DEBUG
#else
#define SPARSOP_CONTAINER_MODE library_built_without_GLIBCXX_DEBUG
#endif

namespace sparsop::detail {

extern const bool SPARSOP_CONTAINER_MODE;
[[gnu::used]] static const bool* const container_mode = &SPARSOP_CONTAINER_MODE;

}  // namespace sparsop::detail
