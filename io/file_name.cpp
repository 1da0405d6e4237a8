#include <sstream>

#include <sparsop/io/file_name.hpp>
#include <sparsop/io/files.hpp>

namespace sparsop::io::detail {

std::string FileName::extension() const {
  const std::string last = extension_of(path);
  return last == ".gz" ? extension_of(path.stem()) + last : last;
}

FileName parse_file_name(const std::filesystem::path& given,
                         Suffix (*suffix_of)(std::string_view extension)) {
  const std::string whole = given.string();
  std::size_t colon = whole.find(':');
  const auto suffix = [&] { return suffix_of(FileName{whole.substr(0, colon)}.extension()); };
  while (colon != std::string::npos && suffix() == Suffix::none) colon = whole.find(':', colon + 1);
  std::error_code ignored;
  if (colon == std::string::npos || std::filesystem::exists(given, ignored)) return {given};

  FileName name{whole.substr(0, colon)};
  std::istringstream pieces(whole.substr(colon + 1));
  if (suffix() == Suffix::path) {
    for (std::string piece; std::getline(pieces, piece, '/');) {
      if (!piece.empty() && piece != ".")
        name.variable += (name.variable.empty() ? "" : "/") + piece;
    }
    return name;
  }
  for (std::string piece; std::getline(pieces, piece, ':');) {
    const std::size_t equals = piece.find('=');
    if (equals == std::string::npos) {
      require(name.variable.empty(), "{} names two things, '{}' and '{}'", whole, name.variable,
              piece);
      name.variable = piece;
      continue;
    }
    const std::string key = piece.substr(0, equals);
    require(name.options.emplace(key, piece.substr(equals + 1)).second, "{} gives {} twice", whole,
            key);
  }
  return name;
}

}  // namespace sparsop::io::detail
