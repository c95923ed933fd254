#include "formats/csp_instance.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

namespace foothold::models {

bool Distance::holds(std::span<const int> values) const {
  const int distance = std::abs(values[0] - values[1]);
  return exact ? distance == gap : distance > gap;
}

bool Clause::holds(std::span<const int> values) const {
  for (std::size_t i = 0; i < wanted.size(); ++i)
    if (wanted[i] == values[i]) return true;
  return false;
}

bool Forbidden::holds(std::span<const int> values) const {
  return !std::binary_search(pairs.begin(), pairs.end(), std::array{values[0], values[1]});
}

bool TupleOrder::operator()(std::span<const int> a, std::span<const int> b) const {
  return std::lexicographical_compare(a.begin(), a.end(), b.begin(), b.end());
}

Price Costs::of(std::span<const int> values) const {
  const auto entry = listed->find(values);
  return entry == listed->end() ? usual : entry->second;
}

Price Costs::highest_up_to(Price ceiling) const {
  Price highest = usual <= ceiling ? usual : 0;
  for (const auto& entry : *listed)
    if (entry.second <= ceiling) highest = std::max(highest, entry.second);
  return highest;
}

bool Constraint::holds(std::span<const int> values) const {
  return std::visit([&](const auto& stated) { return stated.holds(values); }, relation);
}

bool Constraint::holds_under(std::span<const int> assignment) const {
  std::vector<int> values;
  values.reserve(scope.size());
  for (const int variable : scope) values.push_back(assignment[variable]);
  return holds(values);
}

const Text& CspInstance::hold(Text text) { return *files.emplace_back(std::make_shared<const Text>(std::move(text))); }

}  // namespace foothold::models
