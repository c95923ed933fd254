#include "flatzinc/reader/document.hpp"

#include <algorithm>
#include <utility>

#include "flatzinc/reader/forms.hpp"
#include "minizinc/strings.hpp"

namespace foothold::models::flatzinc {

Document::Document(Text text) : text_(std::move(text)) {
  if (opens_json_object(text_.content)) {
    text_.content = minizinc::with_plain_code(text_.content);
    read_json_form(text_, items_);
  } else {
    read_text_form(text_, items_);
  }
}

std::unique_ptr<FlatSpace> Document::variables() const {
  if (items_.declared->failed()) {
    auto failed = std::make_unique<FlatSpace>();
    failed->solve(nullptr);
    failed->fail();
    return failed;
  }
  std::unique_ptr<FlatSpace> space(static_cast<FlatSpace*>(items_.declared->clone()));
  // Gecode's posters read this table, which a clone lacks.
  space->iv_boolalias = space->alloc<int>(space->iv.size() + 1);
  std::fill_n(space->iv_boolalias, space->iv.size(), -1);
  return space;
}

}  // namespace foothold::models::flatzinc
