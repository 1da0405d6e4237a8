// A sparse matrix as scipy.sparse.save_npz stores it: several .npy files in one archive.
#pragma once

#include <functional>
#include <map>
#include <string>

#include <sparsop/base/sparse_array.hpp>
#include <sparsop/io/byte_stream.hpp>

namespace sparsop::io::detail {

bool is_scipy_sparse(const std::vector<std::string>& names);

/// Reads any of SciPy's formats: csr, csc, bsr, coo and dia. `member` gives the bytes of a .npy
/// file.
SparseArray read_scipy_sparse(const std::vector<std::string>& names,
                              const std::function<ByteStream(const std::string&)>& member);

std::map<std::string, std::string> scipy_sparse_members(const SparseArray& values);

}  // namespace sparsop::io::detail
