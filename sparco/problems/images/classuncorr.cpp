#include <sparsop/solvers/linear/inverse/lstsq.hpp>
#include <sparsop/sparco/parts/faces.hpp>
#include <sparsop/sparco/parts/parts.hpp>

namespace sparsop::sparco::detail {
namespace {

Instance build_classuncorr(Inputs& inputs) {
  Lineup lineup = draw_lineup(inputs);
  Instance instance = lineup.instance();
  const Operator A = lineup.seen_gallery();
  // Sigma is a twentieth of the way from the least possible misfit to |b|.
  const Vector<double> b = restriction(lineup.face.size(), lineup.seen) * lineup.face;
  const double closest = lstsq(A, b).residual_norm;
  instance.sigma = closest + ((b.norm() - closest) / 20);
  instance.A = A;
  instance.B = matrix(std::move(lineup.gallery));
  return instance;
}

}  // namespace

Definition classuncorr() {
  return {
      {.id = 801,
       .name = "classuncorr",
       .title = "Recognising a face",
       .description =
           "Some pixels of a face, as a sparse mix of pictures of eight people under other lights. "
           "The largest of the eight blocks of x names the person. No mix fits exactly.",
       .parameters = lineup_parameters(),
       .citations = {cite::faces},
       .data_files = {face_files}},
      build_classuncorr};
}

}  // namespace sparsop::sparco::detail
