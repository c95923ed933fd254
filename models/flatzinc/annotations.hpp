#pragma once

#include <functional>
#include <string>

#include "flatzinc/arguments.hpp"
#include "flatzinc/reader/document.hpp"
#include "flatzinc/settings.hpp"

namespace foothold::models::flatzinc {

/// The annotations of the solve item. They are advice: what cannot be followed gets a warning, and the run goes on.
class Annotations {
 public:
  /// Returns whether it knows the annotation, and may throw as `Arguments` does.
  using Follow = std::function<bool(const std::string& name, const Arguments& arguments)>;

  Annotations(FlatSpace& space, const Document& document, const LoadSettings& settings)
      : space_(space), document_(document), settings_(settings) {}

  /// These two visit the annotations in order, with sequences taken apart.
  void follow_warm_starts(const Follow& follow) const;
  void follow_others(const Follow& follow) const;

  void warn(std::string_view message) const;
  void ignore(std::string_view annotation) const;

 private:
  void walk(bool warm_starts, const Follow& follow) const;
  void follow_one(const std::string& name, NodeList arguments, const Follow& follow) const;

  FlatSpace& space_;
  const Document& document_;
  const LoadSettings& settings_;
};

/// The name of an annotation with or without arguments.
std::string name_of(ast::Node& annotation);

}  // namespace foothold::models::flatzinc
