// A libFuzzer target for both forms of FlatZinc. The reader may only throw InputError, and what it returns must be safe
// to post.
#include <cstdint>
#include <cstdlib>
#include <unordered_set>

#include "flatzinc/reader/assembler.hpp"
#include "flatzinc/reader/document.hpp"
#include "flatzinc/reader/tokens.hpp"
#include "formats/input_error.hpp"

namespace {

using namespace foothold::models;
using namespace foothold::models::flatzinc;

void insist(bool condition) {
  if (!condition) std::abort();
}

/// A few bytes can rightly ask for millions of variables, which the fuzzer would take for a fault.
bool declares_a_long_array(const Text& text) {
  constexpr long long long_array = 10'000;
  for (Tokens tokens(text); tokens.kind() != Tokens::Kind::end;) {
    if (integer_value(tokens.take()) > long_array && tokens.accept("]") && tokens.peek() == "of") return true;
  }
  return false;
}

/// Visits all nodes below `roots`, and looks each variable up.
void check_nodes(NodeList roots, const FlatSpace& space) {
  std::unordered_set<const ast::Node*> seen;
  for (std::vector<ast::Node*> pending(roots.begin(), roots.end()); !pending.empty();) {
    ast::Node& node = *pending.back();
    pending.pop_back();
    if (!seen.insert(&node).second) continue;
    if (const auto* call = as<ast::Call>(node)) pending.push_back(call->args->getArray());
    if (const auto* array = as<ast::Array>(node)) pending.insert(pending.end(), array->a.begin(), array->a.end());
    if (!space.failed()) insist((space.identity(node) != nullptr) == is_variable(node));
  }
}

void check(const Document& document) {
  const std::unique_ptr<FlatSpace> space = document.variables();
  const Items& items = document.items();
  for (const Items::Constraint& constraint : items.constraints) {
    insist(constraint.line > 0 && (constraint.text.ends_with(';') || constraint.text.ends_with('}')));
    check_nodes(constraint.arguments, *space);
    check_nodes(constraint.annotations, *space);
  }
  for (const Items::Output& output : items.outputs) {
    check_nodes(output.variables, *space);
    for (ast::Node* each : output.variables)
      insist(is_variable(*each) && sort_of(*each) == sort_of(*output.variables[0]));
  }
  for (const Items::Assumption& each : items.assumptions) {
    ast::Node& assumed = *items.constraints.at(each.constraint)[0]->getArray()->a.at(each.element);
    insist(assumed.isBool() || assumed.isBoolVar());
  }
  check_nodes(items.solve_annotations, *space);
  insist(items.solve_line > 0 && (items.objective == nullptr) == (items.method == FlatSpace::SAT));
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    Text text = decode_text("input", std::string(data, data + size));
    if (opens_json_object(text.content) || !declares_a_long_array(text)) check(Document(std::move(text)));
  } catch (const InputError& error) {
    insist(valid_utf8(error.what()) == error.what());
  }
  return 0;
}
