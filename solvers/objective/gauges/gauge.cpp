#include <sparsop/solvers/objective/gauges/gauge.hpp>
#include <sparsop/solvers/objective/gauges/one_norm.hpp>

namespace sparsop {

Gauge::Gauge() : Gauge(OneNorm()) {}

Gauge::Gauge(std::in_place_t /*tag*/, std::shared_ptr<const detail::GaugeInterface> model)
    : model_(std::move(model)),
      name_(model_->name()),
      structure_(std::make_shared<GaugeStructure>(detail::completed(name_, model_->structure()))) {}

Gauge::Gauge(Gauge k, Operator W, std::string name, std::string listed_as) : Gauge(std::move(k)) {
  require(!analysis_, "the gauge {} has an analysis operator already; multiply the two", name_);
  name_ = std::move(name);
  analysis_ = std::move(W);
  auto relisted = std::make_shared<GaugeStructure>(*structure_);
  relisted->listed_as = std::move(listed_as);
  structure_ = std::move(relisted);
}

Gauge Gauge::without_analysis() const { return analysis_ ? Gauge(std::in_place, model_) : *this; }

Gauge Gauge::watched_by(const GaugeWatch& watch) const {
  Gauge copy = *this;
  if (auto watched = model_->watched_by(watch)) copy.model_ = std::move(watched);
  return copy;
}

Gauge analysis_norm(const Operator& W, const Gauge& k) {
  return {k, W, fmt::format("{} of {}", k.name(), detail::short_name(W))};
}

}  // namespace sparsop
