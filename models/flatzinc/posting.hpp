#pragma once

#include <span>

#include "flatzinc/builder.hpp"
#include "flatzinc/reader/document.hpp"

namespace foothold::models::flatzinc {

/// Posts the constraints at these positions of the document. Throws InputError.
void post_constraints(Builder& builder, const Document& document, std::span<const std::size_t> chosen);

/// Posts each constraint on copies of its variables, which its switch ties to them. The space has no sets and no
/// floats.
Gecode::BoolVarArgs post_switched_constraints(Builder& builder, const Document& document);

/// Calls `work`, and turns whatever it throws about its input into an InputError that names this line and subject.
void blaming(const Document& document, int line, std::string_view subject, const std::function<void()>& work);

}  // namespace foothold::models::flatzinc
