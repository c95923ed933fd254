#include "flatzinc/arguments.hpp"

#include <fmt/format.h>

namespace foothold::models::flatzinc {
namespace {

[[noreturn]] void expected(std::string_view what, int position) {
  throw BadItem(fmt::format("expected {} in argument {}", what, position + 1));
}

int to_integer(ast::Node& node, int position) {
  if (const auto* literal = as<ast::IntLit>(node)) return literal->i;
  if (const auto* literal = as<ast::BoolLit>(node)) return literal->b ? 1 : 0;
  expected("a fixed value", position);
}

}  // namespace

ast::Node& Arguments::node(int i) const {
  if (i >= size()) throw BadItem(fmt::format("expected at least {} arguments, found {}", i + 1, size()));
  return *nodes_[i];
}

std::span<ast::Node* const> Arguments::array(int i) const {
  if (const auto* array = as<ast::Array>(node(i))) return array->a;
  expected("an array", i);
}

int Arguments::integer(int i) const { return to_integer(node(i), i); }

double Arguments::real(int i) const {
  if (const auto* literal = as<ast::FloatLit>(node(i))) return literal->d;
  return integer(i);
}

const std::string& Arguments::word(int i) const {
  if (const auto* atom = as<ast::Atom>(node(i))) return atom->id;
  expected("a name", i);
}

Gecode::IntSet Arguments::int_set(int i) const {
  if (!node(i).isSet()) expected("a fixed set", i);
  return space_.arg2intset(&node(i));
}

Gecode::IntArgs Arguments::integers(int i) const {
  const auto nodes = array(i);
  Gecode::IntArgs values(static_cast<int>(nodes.size()));
  for (int k = 0; k < values.size(); ++k) values[k] = to_integer(*nodes[k], i);
  return values;
}

Gecode::IntVarArgs Arguments::int_vars(int i) const {
  const auto nodes = array(i);
  Gecode::IntVarArgs x(static_cast<int>(nodes.size()));
  for (int k = 0; k < x.size(); ++k) x[k] = to_int_var(*nodes[k], i);
  return x;
}

Gecode::BoolVarArgs Arguments::bool_vars(int i) const {
  const auto nodes = array(i);
  Gecode::BoolVarArgs x(static_cast<int>(nodes.size()));
  for (int k = 0; k < x.size(); ++k) x[k] = to_bool_var(*nodes[k], i);
  return x;
}

void Arguments::require_same_length(std::initializer_list<int> positions) const {
  const std::size_t length = array(*positions.begin()).size();
  for (const int i : positions)
    if (array(i).size() != length) expected(fmt::format("{} elements, found {},", length, array(i).size()), i);
}

Gecode::IntVar Arguments::to_int_var(ast::Node& node, int i) const {
  if (const auto* variable = as<ast::IntVar>(node)) return space_.iv[variable->i];
  if (const auto* literal = as<ast::IntLit>(node)) return {space_, literal->i, literal->i};
  expected("an integer", i);
}

Gecode::BoolVar Arguments::to_bool_var(ast::Node& node, int i) const {
  if (const auto* variable = as<ast::BoolVar>(node)) return space_.bv[variable->i];
  if (const auto* literal = as<ast::BoolLit>(node)) return {space_, literal->b ? 1 : 0, literal->b ? 1 : 0};
  expected("a Boolean", i);
}

Call::Call(FlatSpace& space, std::string_view name, const Items::Constraint& expression,
           std::optional<Gecode::ReifyMode> mode)
    : Arguments(space, expression.arguments), name_(name), expression_(expression), mode_(mode) {}

Gecode::IntPropLevel Call::level() const {
  for (ast::Node* annotation : expression_.annotations) {
    const auto* atom = as<ast::Atom>(*annotation);
    if (atom == nullptr) continue;
    if (atom->id == "val" || atom->id == "value_propagation") return Gecode::IPL_VAL;
    if (atom->id == "domain" || atom->id == "domain_propagation") return Gecode::IPL_DOM;
    if (atom->id.starts_with("bounds")) return Gecode::IPL_BND;
  }
  return Gecode::IPL_DEF;
}

std::optional<Gecode::Reify> Call::reification() const {
  if (!mode_) return std::nullopt;
  const Gecode::BoolVar control = bool_var(size() - 1);
  if (control.one()) return std::nullopt;
  return Gecode::Reify(control, *mode_);
}

}  // namespace foothold::models::flatzinc
