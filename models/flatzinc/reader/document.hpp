#pragma once

#include <memory>

#include "flatzinc/reader/items.hpp"
#include "formats/text.hpp"

namespace foothold::models::flatzinc {

/// A FlatZinc file that has been read, in its text form or as JSON, and of which nothing is posted yet.
class Document {
 public:
  using Defined = Items::Defined;

  /// Throws InputError.
  explicit Document(Text text);

  [[nodiscard]] const std::string& path() const { return text_.path; }
  [[nodiscard]] const Items& items() const { return items_; }
  [[nodiscard]] const Items::Constraint& constraint(std::size_t position) const { return items_.constraints[position]; }

  /// The variables of an output item.
  [[nodiscard]] NodeList output(std::size_t position) const { return items_.outputs[position].variables; }

  /// A variable; null for a satisfaction problem.
  [[nodiscard]] ast::Node* objective() const { return items_.objective; }
  [[nodiscard]] FlatSpace::Meth method() const { return items_.method; }
  [[nodiscard]] const Defined& defined() const { return items_.defined; }

  /// A new space with the variables as declared. If one has no value, it is failed and has no variables.
  [[nodiscard]] std::unique_ptr<FlatSpace> variables() const;

 private:
  Text text_;
  Items items_;
};

}  // namespace foothold::models::flatzinc
