#include "flatzinc/reader/nodes.hpp"

#include <algorithm>

namespace foothold::models::flatzinc {

// Gecode's destructors would delete the children.
Nodes::~Nodes() {
  for (ast::Array& each : arrays_) each.a.clear();
  for (ast::Call& each : calls_) each.args = nullptr;
}

ast::Node* Nodes::integer(int value) {
  if (value <= -small || value >= small) return in_arena<ast::IntLit>(value);
  ast::Node*& node = small_integers_[value + small];
  if (node == nullptr) node = in_arena<ast::IntLit>(value);
  return node;
}

ast::Atom* Nodes::atom(std::string_view name) {
  if (const auto known = atom_named_.find(name); known != atom_named_.end()) return known->second;
  ast::Atom& made = atoms_.emplace_back(std::string(name));
  atom_named_.emplace(made.id, &made);
  return &made;
}

ast::Array* Nodes::array(NodeList elements) {
  ast::Array& made = arrays_.emplace_back();
  made.a.assign(elements.begin(), elements.end());
  return &made;
}

ast::Node* Nodes::call(std::string_view name, NodeList arguments) {
  return &calls_.emplace_back(std::string(name), array(arguments));
}

NodeList Nodes::list(NodeList nodes) {
  if (nodes.empty()) return {};
  ast::Node** const copy = std::pmr::polymorphic_allocator<ast::Node*>(&arena_).allocate(nodes.size());
  std::copy(nodes.begin(), nodes.end(), copy);
  return {copy, nodes.size()};
}

}  // namespace foothold::models::flatzinc
