#include <sparsop/base/error.hpp>
#include <sparsop/io/matlab/session.hpp>

namespace sparsop::io::detail {
namespace {

/// The first fault that matio logged in the session.
std::string& mat_fault() {
  static std::string fault;
  return fault;
}

void note_mat_fault(int level, char* message) {
  const bool is_fault = level == MATIO_LOG_LEVEL_ERROR || level == MATIO_LOG_LEVEL_CRITICAL ||
                        level == MATIO_LOG_LEVEL_WARNING;
  if (!is_fault || !mat_fault().empty()) return;
  const std::string_view text = message;
  mat_fault() = text.substr(0, text.find('\n'));
}

}  // namespace

MatSession::MatSession() {
  Mat_LogInitFunc("sparsop", note_mat_fault);
  mat_fault().clear();
}

void MatSession::check(bool succeeded) {
  require(mat_fault().empty(), "bad MAT file: {}", mat_fault());
  require(succeeded, "this is not a MAT file, or it is cut short");
}

MatFile MatSession::open(const std::filesystem::path& path) {
  MatFile file(Mat_Open(path.c_str(), MAT_ACC_RDONLY), Mat_Close);
  check(file != nullptr);
  return file;
}

}  // namespace sparsop::io::detail
