#pragma once

#include <array>
#include <map>
#include <memory>
#include <mutex>

#include <sparsop/base/lazy.hpp>
#include <sparsop/base/types.hpp>

namespace sparsop::detail {

/// The plans of one transform and length, each precision's made on first use.
template <template <class> class Plan>
class Plans {
 public:
  explicit Plans(Index n) : n_(n) {}

  /// All operators of a length share its plans. The latest few outlive their operators, so that
  /// dct(n) * x in a loop plans once.
  static std::shared_ptr<const Plans> shared(Index n) {
    static Cache cache;
    const std::scoped_lock lock(cache.mutex);
    std::shared_ptr<const Plans> plans = cache.live[n].lock();
    if (!plans) {
      plans = std::make_shared<const Plans>(n);
      cache.live[n] = plans;
      cache.latest[cache.made++ % cache.latest.size()] = plans;
      std::erase_if(cache.live, [](const auto& entry) { return entry.second.expired(); });
    }
    return plans;
  }

  template <RealScalar Real>
  const Plan<Real>& get() const {
    return std::get<Lazy<Plan<Real>>>(plans_).get([&] { return Plan<Real>(n_); });
  }

 private:
  struct Cache {
    std::mutex mutex;
    std::map<Index, std::weak_ptr<const Plans>> live;
    std::array<std::shared_ptr<const Plans>, 8> latest;
    std::size_t made = 0;
  };

  Index n_;
  std::tuple<Lazy<Plan<float>>, Lazy<Plan<double>>> plans_;
};

}  // namespace sparsop::detail
