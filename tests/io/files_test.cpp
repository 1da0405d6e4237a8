#include <cmath>
#include <filesystem>
#include <fstream>
#include <future>
#include <unistd.h>

#include <sparsop/io/files.hpp>

#include "support/checks.hpp"

namespace sparsop::test {
BOOST_AUTO_TEST_SUITE(files)

namespace fs = std::filesystem;

class Folder {
 public:
  Folder() { fs::create_directory(path_); }
  ~Folder() { fs::remove_all(path_); }
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;

  fs::path file(const std::string& name) const { return path_ / name; }
  Index file_count() const { return std::distance(fs::directory_iterator(path_), {}); }
  Array read(const std::string& name, const std::string& bytes) const {
    std::ofstream(file(name), std::ios::binary) << bytes;
    return io::read_array(file(name));
  }
  Array read_npy(const std::string& dictionary, const std::string& data) const {
    return read("a.npy", fmt::format("\x93NUMPY\1{:c}{:c}{:c}{}{}", 0, dictionary.size(), 0,
                                     dictionary, data));
  }

 private:
  fs::path path_ = fs::temp_directory_path() / fmt::format("sparsop-test-{}", getpid());
};

BOOST_FIXTURE_TEST_CASE(round_trips_are_exact, Folder) {
  Random random(12);
  for (const char* name : {"a.npy", "a.csv", "A.TXT"}) {
    for (const Array& values :
         {Array(random_matrix(3, 4, random)), Array(random_matrix<Complex>(2, 3, random) * 1e-9),
          Array(column({1e300, -0.1, 5e-324})), Array(complex_column({1, {0, -2}}))}) {
      io::write_array(file(name), values);
      const Array again = io::read_array(file(name));
      BOOST_TEST(close(again, values, 0));
      BOOST_TEST(
          (again.is_complex() == values.is_complex() && again.is_flat() == values.is_flat()));
    }
  }
  io::write_array(file("mask.npy"), column({1, 0}).array() > 0);
  BOOST_TEST(io::read_array(file("mask.npy")).is_mask());
  BOOST_TEST(file_count() == 4);
}

BOOST_FIXTURE_TEST_CASE(numbers_in_tables, Folder) {
  BOOST_TEST(
      close(read("a.csv", "\xEF\xBB\xBF 1, +2.5\r\n\r\n-3e0,.5\r"), table({{1, 2.5}, {-3, 0.5}})));
  BOOST_TEST(close(read("a.csv", "1+2i\n(1e-1-2E+1j)\n-3i\n4\n1-i"),
                   complex_column({{1, 2}, {0.1, -20}, {0, -3}, 4, {1, -1}})));
  BOOST_TEST(read("a.dat", "0.15-102").vector()[0] == 1.5e-103);
  CHECK_REFUSES(read("a.csv", "1\r\n2;3x\r\n4\n5\n"),
                "a.csv: line 2, column 1: '2;3x' is not a number");
  CHECK_REFUSES(read("a.csv", "1\ni"), "not a number");
  CHECK_REFUSES(read("a.csv", "1\n1-100"), "not a number");
}

BOOST_FIXTURE_TEST_CASE(sparse_round_trips_are_exact, Folder) {
  const Matrix<double> entries = table({{0, 0.1, 0}, {-1e300, 0, 0}});
  for (const char* name : {"a.mtx", "a.npz", "a.mat", "a.mat:version=7.3"}) {
    io::write_sparse(file(name), entries.sparseView());
    const io::Values again = io::read_file(file(std::string(name, 5))).values;
    BOOST_TEST(close(std::get<SparseArray>(again).dense(), entries, 0), name);
  }
}

BOOST_FIXTURE_TEST_CASE(threads_write_and_read_volumes_at_once, Folder) {
  const Array volume = Array(Vector<float>::LinSpaced(24, 0, 23)).reshaped({2, 3, 4});
  const auto round_trips = [&](const std::string& name, const std::string& options) {
    bool is_same = true;
    for (int i = 0; i < 5; ++i) {
      io::write_array(file(name + options), volume);
      const Array again = io::read_array(file(name));
      is_same = is_same && again.is_single() && again.shape() == volume.shape() &&
                again.vector() == volume.vector();
    }
    return is_same;
  };
  std::vector<std::future<bool>> threads;
  for (const char* name : {"a.h5:g/v", "b.h5", "a.mat", "a.npz"})
    threads.push_back(std::async(std::launch::async, round_trips, name, ""));
  BOOST_TEST(round_trips("b.mat", ":version=7.3"));
  for (std::future<bool>& thread : threads) BOOST_TEST(thread.get());
}

BOOST_FIXTURE_TEST_CASE(npy_headers, Folder) {
  const auto header = [](const char* type, const char* shape) {
    return fmt::format("{{'descr': {}, 'fortran_order': False, 'shape': {}}}", type, shape);
  };
  BOOST_TEST(close(read_npy(header("'|i1'", "(2, 2)"), "\1\2\3\xFF"), table({{1, 2}, {3, -1}})));
  BOOST_TEST(close(read_npy(header("'>u2'", "()"), "\1\2"), column({258})));
  CHECK_REFUSES(read_npy(header("'<f8'", "(3,)"), "short"), "takes 24 bytes but the file holds 5");
  CHECK_REFUSES(read_npy(header("'<f8'", "(9999999999, 9999999999)"), ""), "too large");
  CHECK_REFUSES(read_npy(header("'<f8'", "(-1,)"), ""), "damaged");
  CHECK_REFUSES(read_npy(header("'|O'", "(1,)"), ""), "Python objects");
  CHECK_REFUSES(read_npy(header("[('a', '<f8')]", "(1,)"), ""), "structured");
  CHECK_REFUSES(read_npy("{'descr': '<f8'}", ""), "has no fortran_order");
  CHECK_REFUSES(read("a.npy", "1,2,3\n4,5,6\n7,8,9"), "not a .npy file");
  CHECK_REFUSES(read("a.xlsx", "1"), "unknown file format");
  CHECK_REFUSES(io::read_array(file("absent.npy")), "No such file");
}

BOOST_FIXTURE_TEST_CASE(a_failed_write_changes_nothing, Folder) {
  const io::Output first{file("x.csv"), column({2})};
  io::write_array(first.path, column({1}));
  CHECK_REFUSES(io::write_files({first, {file("absent/y.npy"), column({3})}}), "cannot write");
  CHECK_REFUSES(io::write_files({first, first}), "named for two outputs");
  io::check_writable({first.path, file("new.npy")});
  BOOST_TEST(close(io::read_array(first.path), column({1})));
  BOOST_TEST(file_count() == 1);
}

BOOST_FIXTURE_TEST_CASE(writing_through_a_link_keeps_it, Folder) {
  io::write_array(file("x.csv"), column({1}));
  fs::create_symlink(file("x.csv"), file("link.csv"));
  io::write_array(file("link.csv"), column({2}));
  BOOST_TEST(close(io::read_array(file("x.csv")), column({2})));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace sparsop::test
