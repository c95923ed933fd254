#pragma once

#include "flatzinc/reader/items.hpp"
#include "formats/text.hpp"

// The readers of FlatZinc's two forms. Each fills `items`, or throws InputError. Neither recurses, so no nesting is too
// deep for them.
namespace foothold::models::flatzinc {

void read_text_form(const Text& text, Items& items);
void read_json_form(const Text& text, Items& items);

}  // namespace foothold::models::flatzinc
