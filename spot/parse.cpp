#include <algorithm>
#include <optional>
#include <span>

#include <sparsop/base/text.hpp>
#include <sparsop/spot/arithmetic.hpp>
#include <sparsop/spot/entrywise.hpp>
#include <sparsop/spot/functions.hpp>
#include <sparsop/spot/parse.hpp>
#include <sparsop/spot/subscripts.hpp>
#include <sparsop/spot/syntax.hpp>
#include <sparsop/spot/terms.hpp>
#include <sparsop/spot/volumes.hpp>

namespace sparsop::spot {
namespace detail {
namespace {

using sparsop::detail::fail;

const std::vector<Function>& functions() {
  static const std::vector<Function> all = [] {
    std::vector<Function> table;
    for (const auto group : {table_functions, algebra_functions, method_functions}) {
      std::ranges::move(group(), std::back_inserter(table));
    }
    return table;
  }();
  return all;
}

const std::vector<Function>& known_terms() {
  static const std::vector<Function> all = term_functions();
  return all;
}

/// Null if there is none. A name in both tables, as `real`, is the term if it has no arguments.
const Function* find_function(const std::string& name, bool has_arguments) {
  const auto among = [&](const std::vector<Function>& table) {
    const auto found = std::ranges::find(table, name, &Function::name);
    return found == table.end() ? nullptr : &*found;
  };
  const Function* function = among(functions());
  const Function* term = among(known_terms());
  return term == nullptr || (function != nullptr && has_arguments) ? function : term;
}

Value bound(const std::string& name, const Binding& binding) {
  if (const Operator* op = binding.op()) return *op;
  const auto checked = [&](const auto& numbers) {
    sparsop::detail::require_finite(name, numbers);
    return Value(numbers, name);
  };
  return binding.sparse() != nullptr ? checked(*binding.sparse()) : checked(*binding.numbers());
}

/// Walks the syntax tree.
class Evaluator {
 public:
  Evaluator(std::string_view program, const ParseOptions& options)
      : program_(program), random_(options.seed) {
    for (const auto& [name, binding] : options.names)
      variables_.emplace(name, bound(name, binding));
  }

  /// The program's value, as `convert` takes it.
  template <class Convert>
  std::invoke_result_t<Convert, Value> run(const Convert& convert) {
    const std::vector<Syntax> statements = parse_statements(program_);
    for (std::size_t i = 0; i + 1 < statements.size(); ++i) evaluate(statements[i]);
    return at(statements.back().token, [&] { return convert(evaluate(statements.back())); });
  }

 private:
  /// Gives an error the position of the innermost token that was being evaluated.
  template <class Work>
  std::invoke_result_t<Work> at(const Token& token, const Work& work) const {
    try {
      return work();
    } catch (const LocatedError&) {
      throw;
    } catch (const Error& error) {
      throw LocatedError(program_, token.position, error.what());
    }
  }

  Value evaluate(const Syntax& node) {
    return at(node.token, [&] { return evaluate_unlocated(node); });
  }

  Value evaluate_unlocated(const Syntax& node) {
    switch (node.kind) {
      case Syntax::name:
      case Syntax::call:
        return look_up(node);
      case Syntax::named:
        fail("only a term takes an argument by name, as {}= is here", node.token.text);
      case Syntax::colon:
        return Value(std::string(":"));
      case Syntax::range:
        return evaluate_range(evaluate_children(node));
      case Syntax::chain:
        return node.token.is("+") || node.token.is("-") ? evaluate_sum(node) : evaluate_chain(node);
      case Syntax::sign:
        return node.token.is("-") ? negate(evaluate(node.children[0])) : evaluate(node.children[0]);
      case Syntax::brackets:
        return join(Join::stacked, evaluate_children(node));
      case Syntax::row:
        return join(Join::side_by_side, evaluate_children(node));
      case Syntax::assignment:
        return assign(node.children[0], node.children[1]);
      default:
        return literal(node.token);
    }
  }

  std::vector<Value> evaluate_children(const Syntax& node) {
    std::vector<Value> values;
    values.reserve(node.children.size());
    for (const Syntax& child : node.children) values.push_back(evaluate(child));
    return values;
  }

  static Value literal(const Token& token) {
    if (token.kind == Token::string) return Value(token.text);
    const std::optional<double> number = sparsop::detail::parse_number(token.text);
    if (!number) fail("the number {} is out of range", token.text);
    return token.kind == Token::imaginary ? Value::scalar(Complex(0, *number))
                                          : Value::scalar(*number);
  }

  static Value evaluate_range(const std::vector<Value>& parts) {
    const double step = parts.size() == 3 ? parts[1].real("the step of a range") : 1;
    return stepped_row(parts.front().real("the start of a range"), step,
                       parts.back().real("the end of a range"));
  }

  /// One node for all the terms, so that a long sum is wide instead of deep.
  Value evaluate_sum(const Syntax& chain) {
    std::vector<Value> terms{evaluate(chain.children[0])};
    for (const Syntax& link : std::span(chain.children).subspan(1)) {
      const Value term = evaluate(link.children[0]);
      if (term.is_sum() || terms.back().is_sum()) {
        terms = {
            at(link.token, [&] { return combine_terms(terms.back(), link.token.text, term); })};
      } else {
        terms.push_back(link.token.is("-") ? negate(term) : term);
      }
    }
    return terms.back().is_sum() ? terms.back() : add(terms);
  }

  Value evaluate_chain(const Syntax& chain) {
    Value value = evaluate(chain.children[0]);
    for (const Syntax& link : std::span(chain.children).subspan(1)) {
      value = at(link.token, [&] { return apply_link(value, link); });
    }
    return value;
  }

  Value apply_link(const Value& left, const Syntax& link) {
    if (link.children.empty()) return transpose(left, link.token.is("'"));
    const Value right = evaluate(link.children[0]);
    if (left.is_sum() || right.is_sum() || link.token.is("<="))
      return combine_terms(left, link.token.text, right);
    if (link.token.is("^")) return power(left, right);
    if (link.token.is("/")) return divide(left, right);
    if (link.token.is("\\")) return backslash(left, right);
    if (link.token.is(".*")) return multiply_entries(left, right);
    if (link.token.is("./")) return divide_entries(left, right);
    if (link.token.is(".\\")) return divide_entries(right, left);
    if (link.token.is(".^")) return power_of_entries(left, right);
    return multiply(left, right);
  }

  Value assign(const Syntax& target, const Syntax& source) {
    Value value = evaluate(source);
    if (target.kind == Syntax::call) {
      const std::string& name = target.token.text;
      require(variables_.contains(name), "{} has no value yet, so it has no part to assign to",
              name);
      require(target.children.size() == 2, "assigning to {} takes two subscripts, (rows, columns)",
              name);
      const Value& whole = variables_.at(name);
      const std::vector<Value> at = subscripts(whole, target);
      const bool deletes = source.kind == Syntax::brackets && source.children.empty();
      value = deletes ? without_part(whole, at[0], at[1]) : with_part(whole, at[0], at[1], value);
    }
    variables_.insert_or_assign(target.token.text, value);
    return value;
  }

  Value look_up(const Syntax& node) {
    const std::string& name = node.token.text;
    if (const auto variable = variables_.find(name); variable != variables_.end()) {
      return node.kind == Syntax::call ? index(variable->second, node) : variable->second;
    }
    if (node.kind == Syntax::name && (name == "true" || name == "false")) {
      return Value::scalar(name == "true");
    }
    if (node.kind == Syntax::name && name == "end") {
      require(!extents_.empty(), "end has a meaning only inside a subscript");
      return Value::scalar(static_cast<double>(extents_.back()));
    }
    return call(node);
  }

  Value index(const Value& value, const Syntax& node) {
    const std::size_t count = node.children.size();
    if (value.is_volume() && count > 1) {
      require(count == value.shape().size(), "{} is {}, so it takes 1 or {} subscripts, not {}",
              node.token.text, value.description(), value.shape().size(), count);
      return part_of_volume(value, subscripts(value, node));
    }
    require(count == 1 || count == 2, "{} takes one or two subscripts, but has {}", node.token.text,
            count);
    const std::vector<Value> at = subscripts(value, node);
    return count == 1 ? entries_at(value, at[0]) : subscript(value, at[0], at[1]);
  }

  std::vector<Value> subscripts(const Value& value, const Syntax& node) {
    std::vector<Value> values;
    for (const Syntax& child : node.children) {
      extents_.push_back(node.children.size() == 1 ? entry_count(value)
                                                   : value.shape()[values.size()]);
      values.push_back(evaluate(child));
      extents_.pop_back();
    }
    return values;
  }

  Value call(const Syntax& node) {
    const Function* function = find_function(node.token.text, !node.children.empty());
    if (function == nullptr) {
      std::vector<std::string> known = sparsop::detail::names_of(functions());
      for (const Function& term : known_terms()) known.push_back(term.name);
      for (const auto& [name, value] : variables_) known.insert(known.begin(), name);
      sparsop::detail::fail_unknown("name", node.token.text, known);
    }
    const std::size_t count = node.children.size();
    require(count >= function->fewest_arguments && count <= function->most_arguments,
            "{} arguments do not fit {}", count, function->usage);
    std::vector<Value> arguments;
    for (const Syntax& child : node.children) {
      // NAME=value stands for MATLAB's 'NAME', value.
      const bool is_named = child.kind == Syntax::named && function->takes_names;
      if (is_named) arguments.emplace_back(child.token.text);
      arguments.push_back(evaluate(is_named ? child.children[0] : child));
    }
    return function->build(Call(*function, std::move(arguments), random_));
  }

  std::string_view program_;
  Random random_;
  std::map<std::string, Value> variables_;
  /// What `end` means in each subscript that is being evaluated.
  std::vector<Index> extents_;
};

}  // namespace
}  // namespace detail

Operator parse(std::string_view program, const ParseOptions& options) {
  return detail::Evaluator(program, options).run([](const detail::Value& value) {
    return value.to_operator();
  });
}

terms::Sum parse_sum(std::string_view program, const ParseOptions& options) {
  return detail::Evaluator(program, options).run([](const detail::Value& value) {
    return value.sum("the expression");
  });
}

std::vector<FunctionInfo> list_functions() {
  return {detail::functions().begin(), detail::functions().end()};
}

std::vector<FunctionInfo> list_terms() {
  return {detail::known_terms().begin(), detail::known_terms().end()};
}

}  // namespace sparsop::spot
