// In versions 5 and 7, a variable's elements are its flags, its sizes and its name. Then come the
// parts of an array, after the indices if it is sparse; or a struct's field names and its fields,
// each of which is like a variable.
#include <algorithm>
#include <map>

#include <sparsop/base/text.hpp>
#include <sparsop/io/entries.hpp>
#include <sparsop/io/matlab/elements.hpp>
#include <sparsop/io/matlab/versions.hpp>

namespace sparsop::io::detail {
namespace {

class Mat5Reader : public MatReader {
 public:
  explicit Mat5Reader(std::istream& file) : elements_(file) {
    for (Index offset = MatElements::first_variable; elements_.has_variable(offset);) {
      const Index size = elements_.open_variable(offset);
      const MatHeader header = size > 0 ? next_header() : MatHeader();
      // The one without a name holds the insides of the objects.
      if (!header.name.empty() && offsets_.emplace(header.name, offset).second) {
        names_.push_back(header.name);
        if (!header.shape.empty()) arrays_.push_back(header.name);
      }
      offset += 8 + size;
    }
  }

  std::vector<std::string> variables() override { return names_; }
  /// The only array needs no name, even beside objects such as tables.
  std::vector<std::string> candidates() override { return arrays_.size() == 1 ? arrays_ : names_; }

  MatHeader describe(const MatRoute& route) override {
    elements_.open_variable(offsets_.at(route[0]));
    MatHeader header = next_header();
    for (const std::string& field : std::span(route).subspan(1)) {
      const std::vector<std::string> fields = next_field_names();
      for (auto before = fields.begin(); before != fields.end() && *before != field; ++before)
        elements_.next();
      const bool is_empty = elements_.next().bytes.left() == 0;
      elements_.descend();
      header = is_empty ? MatHeader{"", "double", {0, 0}} : next_header();
    }
    header.name = sparsop::detail::joined(route, ".");
    if (header.kind == "struct") header.fields = next_field_names();
    return header;
  }

  Values read(const MatRoute& route) override {
    const MatHeader header = describe(route);
    Values values = header.is_sparse
                        ? next_sparse(header)
                        : header.entries(header.shape, [&] { return elements_.next(); });
    elements_.close_variable();
    return values;
  }

 private:
  std::vector<Index> next_indices() {
    MatNumbers list = elements_.next();
    const MatHeader header{"a list of indices"};
    return as_indices(header.name, header.entries({list.count()}, [&] { return list; }));
  }

  std::string next_text() {
    constexpr Index longest = 1 << 22;
    ByteStream text = elements_.next().bytes;
    require_sound_mat(text.left() <= longest);
    return text.take(text.left());
  }

  static std::string up_to_null(std::string_view text) {
    return std::string(text.substr(0, text.find('\0')));
  }

  MatHeader next_header() {
    const std::vector<Index> words = next_indices();
    require_sound_mat(!words.empty());
    // The class is the low byte of the flags.
    const auto flags = static_cast<unsigned>(words[0]);
    const unsigned code = flags & 0xffU;
    MatHeader header{.name = "",
                     .kind = mat_class_name(code),
                     .is_complex = (flags & MAT_F_COMPLEX) != 0,
                     .is_sparse = code == MAT_C_SPARSE};
    if (header.is_numeric() && (flags & MAT_F_LOGICAL) != 0) header.kind = "logical";
    // An object has no sizes before its name.
    if (code != MAT_C_OPAQUE) header.set_shape(next_indices());
    if (header.kind == "struct" && header.shape != Shape{1, 1}) header.kind = "struct array";
    header.name = up_to_null(next_text());
    return header;
  }

  /// They are padded to one length, which comes first.
  std::vector<std::string> next_field_names() {
    const std::vector<Index> length = next_indices();
    const std::string text = next_text();
    require_sound_mat(length.size() == 1 && (length[0] > 0 || text.empty()));
    std::vector<std::string> names;
    for (std::size_t start = 0; start < text.size(); start += length[0])
      names.push_back(up_to_null(std::string_view(text).substr(start, length[0])));
    return names;
  }

  Values next_sparse(const MatHeader& header) {
    const std::vector<Index> rows = next_indices();
    const std::vector<Index> starts = next_indices();
    require_sound_mat(!starts.empty());
    const auto next_part = [&] {
      MatNumbers part = elements_.next();
      // MATLAB stores logical entries as bytes, but calls them doubles.
      const bool is_bytes = part.count() < starts.back() || part.bytes.left() == std::ssize(rows);
      if (header.kind == "logical" && part.type == MAT_T_DOUBLE && is_bytes)
        part.type = MAT_T_UINT8;
      return part;
    };
    return header.sparse(starts, rows, header.entries({starts.back()}, next_part));
  }

  MatElements elements_;
  std::map<std::string, Index> offsets_;
  std::vector<std::string> names_;
  std::vector<std::string> arrays_;
};

}  // namespace

std::unique_ptr<MatReader> mat5_reader(std::istream& file) {
  return std::make_unique<Mat5Reader>(file);
}

void require_whole_mat5(std::istream& file) {
  MatElements elements(file);
  for (Index offset = MatElements::first_variable; elements.has_variable(offset);) {
    const Index size = elements.open_variable(offset);
    require_sound_mat(size > 0 && elements.close_variable());
    offset += 8 + size;
  }
}

}  // namespace sparsop::io::detail
