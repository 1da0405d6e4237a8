#include <array>

#include "harness.hpp"

// The first byte chooses what goes with the file's name.
SPARSOP_FUZZ_TARGET(bytes) {
  constexpr std::array names{"a.csv",
                             "a.txt",
                             "a.csv:2",
                             "a.csv:b",
                             "a.csv:skip=1",
                             "a.csv:header=yes:index=no",
                             "a.tsv:index=yes",
                             "a.csv:header=no",
                             "a.csv:decimal=comma",
                             "a.csv:delimiter=space"};
  if (bytes.empty()) return;
  const auto choice = static_cast<unsigned char>(bytes[0]);
  const sparsop::io::ReadOptions wanted{.finite = choice >= 64, .length = 3};
  sparsop::test::decode_and_round_trip(
      {sparsop::io::detail::parse_file_name(names.at(choice % 16 % names.size())),
       std::string(bytes.substr(1)), choice >= 128 ? wanted : sparsop::io::ReadOptions()});
}
