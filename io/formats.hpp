// Each format, between bytes and arrays. Decoders throw an Error that names the cause.
#pragma once

#include <iosfwd>
#include <string_view>

#include <sparsop/operators/base/array.hpp>

namespace sparsop::io::detail {

Array decode_npy(std::string_view bytes);
void encode_npy(const Array& values, std::ostream& out);

Array decode_csv(std::string_view text);
void encode_csv(const Array& values, std::ostream& out);

}  // namespace sparsop::io::detail
