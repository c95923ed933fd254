#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <unordered_map>

#include "flatzinc/builder.hpp"

namespace foothold::models::flatzinc {

using Poster = std::function<void(Builder&, const Call&)>;

/// The constraints that Foothold posts itself, by name. All others are left to Gecode's registry.
class Catalog {
 public:
  struct Entry {
    int arity;
    std::optional<Gecode::ReifyMode> mode;
    Poster post;
  };

  static const Catalog& instance();

  void add(const std::string& name, int arity, const Poster& post);

  /// Also adds `name_reif` and `name_imp`, which have one more argument.
  void add_reifiable(const std::string& name, int arity, const Poster& post);

  /// For a constraint such as `bool_or(a, b, r)`, which is reified already: adds it and `name_imp`, of the same arity.
  void add_reified(const std::string& name, int arity, const Poster& post);

  [[nodiscard]] bool has(std::string_view name) const { return entries_.contains(name); }

  /// Null for a name that is not here. Throws BadItem if it is, but with another number of arguments.
  [[nodiscard]] const Entry* find(std::string_view name, int arity) const;

 private:
  /// Lets a view be looked up without a copy.
  struct Hash : std::hash<std::string_view> {
    using is_transparent = void;
  };

  std::unordered_multimap<std::string, Entry, Hash, std::equal_to<>> entries_;
};

/// A constraint's name without the `gecode_` or `fzn_` that MiniZinc libraries put before it.
std::string_view bare_name(std::string_view name);

inline constexpr std::array<std::pair<const char*, Gecode::IntRelType>, 6> relations{{{"eq", Gecode::IRT_EQ},
                                                                                      {"ne", Gecode::IRT_NQ},
                                                                                      {"le", Gecode::IRT_LQ},
                                                                                      {"lt", Gecode::IRT_LE},
                                                                                      {"ge", Gecode::IRT_GQ},
                                                                                      {"gt", Gecode::IRT_GR}}};

/// One member of a family of constraints that differ in a setting, such as their relation.
template <class Setting>
Poster under(Setting setting, void (*post)(Builder&, const Call&, Setting)) {
  return [setting, post](Builder& builder, const Call& call) { post(builder, call, setting); };
}

// One for each file in constraints/.
void add_arithmetic(Catalog& catalog);
void add_black_boxes(Catalog& catalog);
void add_counting(Catalog& catalog);
void add_diagrams(Catalog& catalog);
void add_floats(Catalog& catalog);
void add_graphs(Catalog& catalog);
void add_logic(Catalog& catalog);
void add_lookups(Catalog& catalog);
void add_ordering(Catalog& catalog);
void add_permutations(Catalog& catalog);
void add_scheduling(Catalog& catalog);
void add_sets(Catalog& catalog);

}  // namespace foothold::models::flatzinc
