#include "flatzinc/catalog.hpp"

#include <fmt/format.h>

namespace foothold::models::flatzinc {

const Catalog& Catalog::instance() {
  static const Catalog complete = [] {
    Catalog catalog;
    for (const auto add_family : {add_arithmetic, add_black_boxes, add_counting, add_diagrams, add_floats, add_graphs,
                                  add_logic, add_lookups, add_ordering, add_permutations, add_scheduling, add_sets})
      add_family(catalog);
    return catalog;
  }();
  return complete;
}

void Catalog::add(const std::string& name, int arity, const Poster& post) {
  entries_.emplace(name, Entry{arity, std::nullopt, post});
}

void Catalog::add_reifiable(const std::string& name, int arity, const Poster& post) {
  add(name, arity, post);
  entries_.emplace(name + "_reif", Entry{arity + 1, Gecode::RM_EQV, post});
  entries_.emplace(name + "_imp", Entry{arity + 1, Gecode::RM_IMP, post});
}

void Catalog::add_reified(const std::string& name, int arity, const Poster& post) {
  entries_.emplace(name, Entry{arity, Gecode::RM_EQV, post});
  entries_.emplace(name + "_imp", Entry{arity, Gecode::RM_IMP, post});
}

const Catalog::Entry* Catalog::find(std::string_view name, int arity) const {
  const auto [first, last] = entries_.equal_range(name);
  if (first == last) return nullptr;
  for (auto entry = first; entry != last; ++entry)
    if (entry->second.arity == arity) return &entry->second;
  throw BadItem(fmt::format("expected {} arguments, found {}", first->second.arity, arity));
}

std::string_view bare_name(std::string_view name) {
  for (const std::string_view prefix : {"fzn_", "gecode_"})
    while (name.starts_with(prefix)) name.remove_prefix(prefix.size());
  return name;
}

}  // namespace foothold::models::flatzinc
