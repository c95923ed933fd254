#pragma once

#include <gecode/flatzinc.hh>

#include <deque>
#include <memory_resource>
#include <span>
#include <string>
#include <string_view>
#include <typeinfo>
#include <unordered_map>
#include <vector>

namespace foothold::models::flatzinc {

namespace ast = Gecode::FlatZinc::AST;

using NodeList = std::span<ast::Node* const>;

/// Null unless `node` is just a `T`. Far cheaper than the dynamic_cast behind Gecode's own tests.
template <class T>
T* as(ast::Node& node) {
  return typeid(node) == typeid(T) ? static_cast<T*>(&node) : nullptr;
}

/// Makes and owns the expressions of a file. They are of Gecode's classes, so that its posters can read them. But no
/// node owns its children, so one node serves every use of a name, and nesting costs no stack when they are destroyed.
class Nodes {
 public:
  Nodes() = default;
  Nodes(const Nodes&) = delete;
  Nodes& operator=(const Nodes&) = delete;
  ~Nodes();

  ast::Node* truth(bool value) { return value ? &true_ : &false_; }
  ast::Node* integer(int value);
  ast::Node* real(double value) { return in_arena<ast::FloatLit>(value); }
  ast::Node* range(int min, int max) { return &sets_.emplace_back(min, max); }
  ast::Node* set(const std::vector<int>& members) { return &sets_.emplace_back(members); }
  ast::Node* string(const std::string& text) { return &strings_.emplace_back(text); }
  ast::Atom* atom(std::string_view name);
  ast::Array* array(NodeList elements);
  /// Its `args` are always an array, with an element for each argument.
  ast::Node* call(std::string_view name, NodeList arguments);

  /// `Variable` is one of the subclasses of `ast::Var`.
  template <class Variable>
  ast::Node* variable(int position) {
    return in_arena<Variable>(position);
  }

  /// A copy that lasts as long as the nodes.
  NodeList list(NodeList nodes);

 private:
  /// Integers of a smaller magnitude, which nearly all are, have one node each.
  static constexpr int small = 4096;

  /// No destructor is run, so the node must hold no memory of its own.
  template <class Node, class Value>
  Node* in_arena(Value value) {
    return new (arena_.allocate(sizeof(Node), alignof(Node))) Node(value);
  }

  std::pmr::monotonic_buffer_resource arena_;
  ast::BoolLit false_{false};
  ast::BoolLit true_{true};
  std::vector<ast::Node*> small_integers_ = std::vector<ast::Node*>(2 * small);
  std::deque<ast::SetLit> sets_;
  std::deque<ast::String> strings_;
  std::deque<ast::Array> arrays_;
  std::deque<ast::Call> calls_;
  std::deque<ast::Atom> atoms_;
  std::unordered_map<std::string_view, ast::Atom*> atom_named_;
};

}  // namespace foothold::models::flatzinc
