#include "bindings.hpp"

#include "target.hpp"

namespace sparsop::cli {

Bindings read_bindings(const TargetArguments& arguments) {
  Bindings bindings{.options = {.seed = arguments.seed}};
  for (const auto& [name, path] : parse_pairs("--let", arguments.bindings)) {
    io::Contents file = read_input(path.text(), {.finite = true, .colour = arguments.colour});
    io::Values values = std::exchange(file.values, {});
    const auto bind = [](auto& numbers) { return spot::Binding(std::move(numbers)); };
    bindings.options.names.emplace(name, std::visit(bind, values));
    bindings.facts.emplace(name, std::move(file));
  }
  return bindings;
}

}  // namespace sparsop::cli
