#pragma once

#include <string_view>
#include <vector>

#include "flatzinc/reader/names.hpp"
#include "flatzinc/reader/nodes.hpp"
#include "flatzinc/reader/tokens.hpp"

namespace foothold::models::flatzinc {

/// Reads the expressions of FlatZinc's text form. Throws InputError about the next token, and BadItem about the last.
class Expressions {
 public:
  Expressions(Tokens& tokens, Nodes& nodes, const Names& names) : tokens_(tokens), nodes_(nodes), names_(names) {}

  int integer();
  long long wide_integer();  ///< It may be more than Gecode can hold.

  /// An integer or a float.
  ast::Node* number();

  /// A literal that is no array, a name, or an element of a named array.
  ast::Node* value();

  /// Calls `read_one` for each element of a list that has been opened, and takes its `closer`. A comma may end it.
  template <class Read>
  void list_until(std::string_view closer, Read read_one) {
    while (!tokens_.accept(closer)) {
      read_one();
      if (!tokens_.accept(",") && tokens_.peek() != closer) expected_more_or(closer);
    }
  }

  /// The annotation `name(...)`, of which the name has been taken.
  ast::Node* call(std::string_view name);

  /// An annotation, or an argument of one. A name that is not declared is an atom.
  ast::Node* advice() { return nested({}); }

  /// Passes over an annotation's arguments, or any other part in brackets, without making nodes.
  void skip_brackets();

 private:
  /// A call, or an array if it has no name, whose closer is still to come.
  struct Open {
    std::string_view name;
    std::vector<ast::Node*> parts;
  };

  [[noreturn]] void expected_more_or(std::string_view closer) const;
  ast::Node* literal_or_name();
  ast::Node* element_of(ast::Node* array);
  ast::Node* nested(std::vector<Open> open);
  ast::Node* open_or_read_whole(std::vector<Open>& open);
  ast::Node* named_advice(std::string_view name);
  ast::Node* literal_advice();
  ast::Node* set_in_advice(const std::vector<std::string_view>& parts);

  Tokens& tokens_;
  Nodes& nodes_;
  const Names& names_;
};

}  // namespace foothold::models::flatzinc
