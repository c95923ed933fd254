#pragma once

#include "lcg/store.hpp"

namespace foothold::detail {

/// Takes the box of the bounds at `request.when`, with the conclusion negated. If `rule` refutes that box, widens each
/// bound by binary search for as long as it still does. The bounds that cannot reach the root's are the reason. False,
/// with nothing appended, if it does not.
bool explain_by_widening(const Store& store, const Rule& rule, std::span<const Var> scope,
                         const ExplainedPropagator::ExplanationRequest& request, Literals& reason);

}  // namespace foothold::detail
