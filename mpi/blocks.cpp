#include <numeric>

#include <sparsop/mpi/blocks.hpp>
#include <sparsop/mpi/team.hpp>
#include <sparsop/operators/algebra/blockwise.hpp>
#include <sparsop/operators/interface/leaf.hpp>
#include <sparsop/operators/leaves/constant.hpp>

namespace sparsop::mpi {
namespace detail {
namespace {

/// What a rank tells the others of its blocks, taken together.
struct Summary {
  Index blocks = 0;
  Size size{};
  Structure structure{};
  bool is_complex = false;
  bool tested_adjoint = true;
};

std::string name_of(Layout layout) { return "mpi::" + layout_notation(layout).label; }

Operator laid_out(Layout layout, std::vector<Operator> blocks) {
  for (const Operator& block : blocks) {
    require(!block.domain().reducer() && !block.range().reducer(),
            "{}: {} is distributed already; combine such operators with the ordinary {}",
            name_of(layout), short_name(block), layout_notation(layout).label);
  }
  if (blocks.size() == 1) return blocks.front();
  if (layout == Layout::block_diag) return sparsop::block_diag(std::move(blocks));
  return layout == Layout::hcat ? sparsop::hcat(std::move(blocks))
                                : sparsop::vcat(std::move(blocks));
}

/// The size and the claims of the whole, by the same rule as on one machine.
Signature whole_signature(Layout layout, const std::vector<Summary>& summaries) {
  std::vector<Part> parts;
  for (std::size_t rank = 0; rank < summaries.size(); ++rank) {
    const Summary& each = summaries[rank];
    if (each.blocks == 0) continue;
    parts.push_back({{.range = Space(each.size.rows),
                      .domain = Space(each.size.cols),
                      .structure = each.structure,
                      .is_complex = each.is_complex,
                      .tested_adjoint = each.tested_adjoint},
                     [rank] { return Description{{fmt::format("the part on rank {}", rank)}}; }});
  }
  require(!parts.empty(), "{}: no rank has a block", name_of(layout));
  return inherit(Placement().prepare(layout, parts), parts);
}

/// The side that all blocks have in common, of which each rank holds a share.
class SharedSide {
 public:
  SharedSide(const Team& team, Index total, Index held) : team_(&team), total_(as_count(total)) {
    const std::array own{static_cast<int>(held)};
    counts_ = team.all_of<int>(own);
    starts_.resize(counts_.size());
    std::exclusive_scan(counts_.begin(), counts_.end(), starts_.begin(), 0);
  }

  /// y = op x, for an x that is put together from all the shares.
  template <class T>
  void gather_and_apply(const Operator& op, Action action, InBlock<T> x, OutBlock<T> y) const {
    const Scratch<T> whole(total_, x.cols);
    for (Index j = 0; j < x.cols; ++j) {
      MPI_Allgatherv(x.col(j).data(), static_cast<int>(x.rows), datatype_of<T>(),
                     whole.block().col(j).data(), counts_.data(), starts_.data(), datatype_of<T>(),
                     team_->ready());
    }
    Access::run<T>(op, action, whole.block(), y);
  }

  /// y = this rank's share of the sum of every rank's op x.
  template <class T>
  void apply_and_add_up(const Operator& op, Action action, InBlock<T> x, OutBlock<T> y) const {
    const Scratch<T> term(total_, x.cols);
    Access::run<T>(op, action, x, term.block());
    for (Index j = 0; j < x.cols; ++j) {
      MPI_Reduce_scatter(term.block().col(j).data(), y.col(j).data(), counts_.data(),
                         datatype_of<T>(), MPI_SUM, team_->ready());
    }
  }

 private:
  const Team* team_;
  int total_;
  std::vector<int> counts_;
  std::vector<int> starts_;
};

class Blocks : public Leaf<Blocks> {
 public:
  Blocks(const Communicator& ranks, Layout layout, std::vector<Operator> blocks)
      : layout_(layout), own_(zeros(0, 0)) {
    std::array summary{Summary{std::ssize(blocks)}};
    if (!blocks.empty()) {
      own_ = laid_out(layout, std::move(blocks));
      summary[0] = {summary[0].blocks,
                    {own_.rows(), own_.cols()},
                    own_.structure(),
                    own_.is_complex(),
                    Access::signature(own_).tested_adjoint};
    }
    const Team& team = Team::of(name_of(layout), ranks.space(0));
    whole_ = whole_signature(layout, team.all_of<Summary>(summary));
    const Index all_rows = whole_.range.size();
    const Index all_cols = whole_.domain.size();
    if (summary[0].blocks == 0)
      own_ = zeros(layout == Layout::hcat ? all_rows : 0, layout == Layout::vcat ? all_cols : 0);

    range_ = ranks.space(layout == Layout::hcat ? ranks.share(all_rows).count : own_.rows());
    domain_ = ranks.space(layout == Layout::vcat ? ranks.share(all_cols).count : own_.cols());
    if (layout == Layout::hcat) shared_.emplace(team, all_rows, range_.size());
    if (layout == Layout::vcat) shared_.emplace(team, all_cols, domain_.size());
  }

  Index rows() const { return range_.size(); }
  Index cols() const { return domain_.size(); }
  Space range() const { return range_; }
  Space domain() const { return domain_; }
  std::string name() const {
    return fmt::format("{}({} x {})", name_of(layout_), whole_.range.size(), whole_.domain.size());
  }
  bool is_complex() const { return whole_.is_complex; }
  Structure structure() const { return whole_.structure; }
  Signature hidden_signature() const { return whole_; }

  template <class T>
  void multiply_block(InBlock<T> x, OutBlock<T> y) const {
    run<T>({}, x, y);
  }
  template <class T>
  void multiply_adjoint_block(InBlock<T> y, OutBlock<T> x) const {
    run<T>({.adjoint = true}, y, x);
  }

 private:
  template <class T>
  void run(Action action, InBlock<T> x, OutBlock<T> y) const {
    if (!shared_) {
      Access::run<T>(own_, action, x, y);
    } else if (action.adjoint == (layout_ == Layout::hcat)) {
      shared_->gather_and_apply<T>(own_, action, x, y);
    } else {
      shared_->apply_and_add_up<T>(own_, action, x, y);
    }
  }

  Layout layout_;
  Operator own_;
  Signature whole_;
  Space range_;
  Space domain_;
  std::optional<SharedSide> shared_;
};

Operator distributed(const Communicator& ranks, Layout layout, std::vector<Operator> own) {
  return ranks.together([&] { return Operator(Blocks(ranks, layout, std::move(own))); });
}

}  // namespace
}  // namespace detail

Operator block_diag(const Communicator& ranks, std::vector<Operator> own) {
  return detail::distributed(ranks, detail::Layout::block_diag, std::move(own));
}

Operator vcat(const Communicator& ranks, std::vector<Operator> own) {
  return detail::distributed(ranks, detail::Layout::vcat, std::move(own));
}

Operator hcat(const Communicator& ranks, std::vector<Operator> own) {
  return detail::distributed(ranks, detail::Layout::hcat, std::move(own));
}

}  // namespace sparsop::mpi
