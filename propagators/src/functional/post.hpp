#pragma once

#include <foothold/detail/scan/posting.hpp>

#include <memory>
#include <optional>

#include "functional/relation.hpp"
#include "record/registry.hpp"

namespace foothold::detail::scan {

Level level_of(Gecode::IntPropLevel ipl);
Scope scope_of(const Variables& x);

/// The relation that `rule` is, or that it reifies. Null for any other rule.
const Relation* relation_in(const Rule& rule);

/// A function may be undefined on other values than those that it was `posted` on. `scope` may be longer.
void keep_within(Gecode::Home home, const Gecode::IntVarArgs& scope, const Domains& posted);

/// Posts only the propagator, for a relation that `home` keeps alive, on variables that are distinct.
void post_on_distinct(Gecode::Home home, const Relation& relation, const Variables& x,
                      const std::optional<Gecode::Reify>& reify);

/// Records `relation`, which is in the pool of `home`, as the rule for `x`, and posts its propagator.
void post_with_rule(Gecode::Home home, std::shared_ptr<const Relation> relation, Variables x,
                    const std::optional<Gecode::Reify>& reify);

/// Posts only the propagator, in any space.
void post_again(Gecode::Home home, std::shared_ptr<const Relation> relation, const Gecode::IntVarArgs& scope,
                const std::optional<Gecode::Reify>& reify);

}  // namespace foothold::detail::scan
