#include "flatzinc/annotations.hpp"

#include <fmt/format.h>

#include "flatzinc/posting.hpp"
#include "formats/input_error.hpp"

namespace foothold::models::flatzinc {
namespace {

/// An array whose index set does not start at 1 comes as `array1d(2..3, [a, b])`. Only its elements matter.
ast::Node* without_index_sets(ast::Node* node) {
  const auto* call = as<ast::Call>(*node);
  if (call == nullptr || !call->id.starts_with("array") || !call->id.ends_with('d')) return node;
  const std::vector<ast::Node*>& arguments = call->args->getArray()->a;
  return !arguments.empty() && arguments.back()->isArray() ? arguments.back() : node;
}

std::vector<ast::Node*> arguments_of(ast::Node& annotation) {
  const auto* call = as<ast::Call>(annotation);
  if (call == nullptr) return {};
  std::vector<ast::Node*> arguments = call->args->getArray()->a;
  for (ast::Node*& argument : arguments) argument = without_index_sets(argument);
  return arguments;
}

}  // namespace

std::string name_of(ast::Node& annotation) {
  if (const auto* atom = as<ast::Atom>(annotation)) return atom->id;
  const auto* call = as<ast::Call>(annotation);
  return call != nullptr ? call->id : "that has no name";
}

void Annotations::follow_warm_starts(const Follow& follow) const { walk(true, follow); }

void Annotations::follow_others(const Follow& follow) const { walk(false, follow); }

void Annotations::walk(bool warm_starts, const Follow& follow) const {
  std::vector<ast::Node*> pending;  // the next one is last
  const auto put_first = [&pending](NodeList list) { pending.insert(pending.end(), list.rbegin(), list.rend()); };
  put_first(document_.items().solve_annotations);
  while (!pending.empty()) {
    ast::Node& annotation = *without_index_sets(pending.back());
    pending.pop_back();
    const std::string name = name_of(annotation);
    if (const auto* list = as<ast::Array>(annotation)) {
      put_first(list->a);
    } else if (name == "seq_search" || name == "warm_start_array") {
      put_first(arguments_of(annotation));
    } else if ((name == "warm_start") == warm_starts) {
      follow_one(name, arguments_of(annotation), follow);
    }
  }
}

void Annotations::follow_one(const std::string& name, NodeList arguments, const Follow& follow) const {
  try {
    blaming(document_, document_.items().solve_line, "ignoring the annotation " + name, [&] {
      if (!follow(name, Arguments(space_, arguments))) ignore(name);
    });
  } catch (const InputError& error) {
    if (settings_.warn) settings_.warn(error.what());
  }
}

void Annotations::warn(std::string_view message) const {
  if (settings_.warn) settings_.warn(fmt::format("{}:{}: {}", document_.path(), document_.items().solve_line, message));
}

void Annotations::ignore(std::string_view annotation) const {
  warn(fmt::format("ignoring the annotation {}", annotation));
}

}  // namespace foothold::models::flatzinc
