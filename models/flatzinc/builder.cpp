#include "flatzinc/builder.hpp"

#include <algorithm>
#include <gecode/flatzinc/registry.hh>

namespace foothold::models::flatzinc {

using Gecode::BoolVar;
using Gecode::BoolVarArgs;
using Gecode::IntVar;
using Gecode::IntVarArgs;

Builder::Builder(FlatSpace& space, bool with_rules, const BlackBoxSettings& black_boxes)
    : space_(space), with_rules_(with_rules), black_boxes_(black_boxes) {}

void Builder::post_by_gecode(const Call& call) const {
  // The expression only borrows its nodes. Posters do not count their arguments, so spare ones that have no usable
  // type turn a missing argument into a type error.
  constexpr int most_arguments = 8;
  ast::Atom missing("missing");
  Gecode::FlatZinc::ConExpr item("gecode_" + std::string(call.name()), new ast::Array(), new ast::Array());
  const auto give_back = [](Gecode::FlatZinc::ConExpr* borrower) {
    borrower->args->a.clear();
    borrower->ann->a.clear();
  };
  const std::unique_ptr<Gecode::FlatZinc::ConExpr, decltype(give_back)> loan(&item, give_back);
  const Items::Constraint& lent = call.expression();
  item.args->a.assign(lent.arguments.begin(), lent.arguments.end());
  item.args->a.resize(std::max(call.size(), most_arguments), &missing);
  item.ann->a.assign(lent.annotations.begin(), lent.annotations.end());
  Gecode::FlatZinc::registry().post(space_, item);
}

IntVar Builder::new_integer(long long min, long long max) {
  const auto cut = [](long long bound) {
    return static_cast<int>(std::clamp<long long>(bound, Gecode::Int::Limits::min, Gecode::Int::Limits::max));
  };
  if (min > max) space_.fail();
  const IntVar x(space_, cut(min), cut(std::max(min, max)));
  integer_helpers_ << x;
  return x;
}

BoolVar Builder::new_boolean() {
  const BoolVar b(space_, 0, 1);
  boolean_helpers_ << b;
  return b;
}

IntVar Builder::as_integer(const BoolVar& b) {
  if (b.assigned()) return constant(b.val());
  if (const auto known = integer_of_.find(b.varimp()); known != integer_of_.end()) return known->second;
  const IntVar i = new_integer(0, 1);
  channel(b, i);
  return i;
}

IntVarArgs Builder::as_integers(const BoolVarArgs& b) {
  IntVarArgs integers;
  for (const BoolVar& each : b) integers << as_integer(each);
  return integers;
}

void Builder::channel(const BoolVar& b, const IntVar& i) {
  foothold::channel(home(), b, i);
  integer_of_.emplace(b.varimp(), i);
  boolean_of_.emplace(i.varimp(), b);
}

const BoolVar* Builder::boolean_behind(const IntVar& x) const {
  const auto known = boolean_of_.find(x.varimp());
  return known == boolean_of_.end() ? nullptr : &known->second;
}

BoolVar Builder::any(const BoolVarArgs& positive, const BoolVarArgs& negative) {
  if (positive.size() == 1 && negative.size() == 0) return positive[0];
  const BoolVar truth = new_boolean();
  foothold::clause(home(), Gecode::BOT_OR, positive, negative, truth);
  return truth;
}

IntVar Builder::shifted(const IntVar& x, int offset) {
  const IntVar result = new_integer(0LL + x.min() + offset, 0LL + x.max() + offset);
  foothold::linear(home(), Gecode::IntArgs{1, -1}, IntVarArgs{result, x}, Gecode::IRT_EQ, offset, Gecode::IPL_DOM);
  return result;
}

IntVar Builder::extremum(const IntVarArgs& x, bool largest) {
  int low = x[0].min();
  int high = x[0].max();
  for (const IntVar& each : x) {
    low = largest ? std::max(low, each.min()) : std::min(low, each.min());
    high = largest ? std::max(high, each.max()) : std::min(high, each.max());
  }
  const IntVar result = new_integer(low, high);
  if (largest) {
    foothold::max(home(), x, result);
  } else {
    foothold::min(home(), x, result);
  }
  return result;
}

IntVar Builder::choose(const BoolVar& condition, const IntVar& then, const IntVar& otherwise) {
  if (condition.assigned()) return condition.one() ? then : otherwise;
  const IntVar chosen = new_integer(std::min(then.min(), otherwise.min()), std::max(then.max(), otherwise.max()));
  foothold::element(home(), IntVarArgs{otherwise, then}, as_integer(condition), chosen);
  return chosen;
}

BoolVar Builder::member(const Gecode::SetVar& set, int value) {
  if (set.notContains(value)) return {space_, 0, 0};
  if (set.contains(value)) return {space_, 1, 1};
  const auto [entry, is_new] = members_.try_emplace({set.varimp(), value});
  if (is_new && encodes_sets_) {
    entry->second = BoolVar(space_, 0, 1);
  } else if (is_new) {
    entry->second = new_boolean();
    Gecode::dom(home(), set, Gecode::SRT_SUP, value, Gecode::Reify(entry->second));
  }
  return entry->second;
}

BoolVarArgs Builder::members(const Gecode::SetVar& set) {
  BoolVarArgs truths;
  for (const int value : possible_members({set})) truths << member(set, value);
  return truths;
}

void Builder::require_any(const BoolVarArgs& positive, const BoolVarArgs& negative) {
  foothold::clause(home(), Gecode::BOT_OR, positive, negative, 1);
}

void Builder::look_up(const BoolVarArgs& array, const IntVar& index, const BoolVar& result) {
  if (!array.assigned()) return foothold::element(home(), BoolVar(space_, 0, 0) + array, index, result);
  Gecode::IntArgs where_true;
  for (int i = 0; i < array.size(); ++i)
    if (array[i].one()) where_true << i + 1;
  foothold::dom(home(), index, Gecode::IntSet(where_true), Gecode::Reify(result));
}

void Builder::conclude(const Call& call, const BoolVar& truth) {
  const auto reify = call.reification();
  if (!reify) {
    require_any({truth});
  } else if (reify->mode() == Gecode::RM_IMP) {
    require_any({truth}, {reify->var()});
  } else {
    foothold::rel(home(), truth, Gecode::IRT_EQ, reify->var());
  }
}

Gecode::IntSharedArray Builder::shared_array(const Gecode::IntArgs& values) {
  return arrays_.try_emplace({values.begin(), values.end()}, values).first->second;
}

Gecode::TupleSet Builder::shared_tuples(int arity, const Gecode::IntArgs& rows) {
  const auto [entry, is_new] = tuple_sets_.try_emplace({arity, {rows.begin(), rows.end()}}, arity);
  if (is_new) {
    for (int first = 0; first < rows.size(); first += arity) entry->second.add(Gecode::IntArgs(arity, &rows[first]));
    entry->second.finalize();
  }
  return entry->second;
}

Gecode::IntSharedArray Builder::shared_array(const Call& call, int position) {
  const ast::Node* const node = &call.node(position);
  if (const auto known = array_of_node_.find(node); known != array_of_node_.end()) return known->second;
  return array_of_node_.emplace(node, shared_array(0 + call.integers(position))).first->second;
}

Gecode::TupleSet Builder::shared_tuples(int arity, const Call& call, int position) {
  const std::pair<const ast::Node*, int> key(&call.node(position), arity);
  if (const auto known = tuples_of_node_.find(key); known != tuples_of_node_.end()) return known->second;
  return tuples_of_node_.emplace(key, shared_tuples(arity, call.integers(position))).first->second;
}

std::vector<int> possible_members(const Gecode::SetVarArgs& sets) {
  std::vector<int> values;
  for (const Gecode::SetVar& set : sets)
    for (Gecode::SetVarLubValues value(set); value(); ++value) values.push_back(value.val());
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

}  // namespace foothold::models::flatzinc
