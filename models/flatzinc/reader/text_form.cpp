// The items of FlatZinc's text form.

#include <fmt/format.h>

#include "flatzinc/reader/assembler.hpp"
#include "flatzinc/reader/expressions.hpp"
#include "flatzinc/reader/forms.hpp"
#include "formats/input_error.hpp"
#include "formats/limits.hpp"

namespace foothold::models::flatzinc {
namespace {

class TextReader {
 public:
  TextReader(const Text& text, Items& items)
      : text_(text),
        items_(items),
        tokens_(text),
        names_(text.content.size()),
        expressions_(tokens_, items.nodes, names_),
        assembler_(items) {}

  void read() {
    try {
      while (tokens_.kind() != Tokens::Kind::end) read_item();
    } catch (const BadItem& error) {
      throw InputError(text_.path, tokens_.line_of_last_taken(), error.what());
    }
    if (items_.solve_line == 0) tokens_.expected("a solve item");
  }

 private:
  /// What the annotations of a declaration say.
  struct Marks {
    bool is_defined = false;
    bool is_printed = false;
    std::string_view index_sets;
  };

  void read_item() {
    if (items_.solve_line != 0) tokens_.expected("nothing after the solve item");
    if (tokens_.peek() == "constraint") {
      read_constraint();
    } else if (tokens_.peek() == "solve") {
      read_solve_item();
    } else if (tokens_.accept("predicate")) {
      // Declarations of predicates mean nothing to a solver.
      while (tokens_.peek() != ";" && tokens_.kind() != Tokens::Kind::end) tokens_.take();
      end_item();
    } else {
      read_declaration();
    }
  }

  void end_item() {
    if (!tokens_.accept(";")) tokens_.expected("';' to end this item");
  }

  std::string_view read_name() {
    if (tokens_.kind() != Tokens::Kind::word || tokens_.peek() == "true" || tokens_.peek() == "false")
      tokens_.expected("a name");
    return tokens_.take();
  }

  void read_declaration() {
    const bool is_array = tokens_.accept("array");
    const std::size_t length = is_array ? read_length() : 1;
    const bool varies = tokens_.accept("var");
    const Domain domain = varies ? read_domain() : Domain{read_sort(is_array ? "a type" : "an item")};
    tokens_.expect(":");
    const std::string_view name = read_name();
    const Marks marks = read_marks();
    const bool has_value = tokens_.accept("=");
    if (!varies && !has_value) tokens_.expected("'=' and the value of the parameter");

    ast::Node* node = nullptr;
    if (is_array) {
      node = has_value ? read_elements(length, domain, varies) : new_variables(length, domain);
    } else if (varies) {
      node = assembler_.variable(domain, has_value ? expressions_.value() : nullptr, marks.is_defined);
    } else {
      node = assembler_.constant(domain.sort, *expressions_.value());
    }
    names_.define(name, node);
    if (varies && marks.is_printed) {
      std::string index_sets(marks.index_sets);
      if (is_array && index_sets.empty()) index_sets = fmt::format("1..{}", length);
      const NodeList variables = is_array ? NodeList(node->getArray()->a) : items_.nodes.list({&node, 1});
      items_.outputs.push_back({std::string(name), std::move(index_sets), variables});
    }
    end_item();
  }

  /// `[1..n] of`
  std::size_t read_length() {
    tokens_.expect("[");
    if (expressions_.integer() != 1) throw BadItem("expected an index set that starts at 1");
    tokens_.expect("..");
    const int length = expressions_.integer();
    if (length < 0 || length > limits::tuples)
      throw BadItem(fmt::format("expected an array length in 0..{}", limits::tuples));
    tokens_.expect("]");
    tokens_.expect("of");
    return length;
  }

  Sort read_sort(std::string_view what_else) {
    if (tokens_.accept("int")) return Sort::integer;
    if (tokens_.accept("bool")) return Sort::boolean;
    if (tokens_.accept("float")) return Sort::real;
    if (!tokens_.accept("set")) tokens_.expected(what_else);
    tokens_.expect("of");
    tokens_.expect("int");
    return Sort::set;
  }

  Domain read_domain() {
    if (!tokens_.accept("set")) return read_scalar_domain();
    tokens_.expect("of");
    Domain members = read_scalar_domain();
    if (members.sort != Sort::integer) throw BadItem("expected a set of integers");
    members.sort = Sort::set;
    return members;
  }

  Domain read_scalar_domain() {
    if (tokens_.accept("{")) return read_listed_domain();
    if (tokens_.kind() != Tokens::Kind::number) return {read_sort("a type")};
    if (integer_value(tokens_.peek())) {
      const long long min = expressions_.wide_integer();
      tokens_.expect("..");
      const long long max = expressions_.wide_integer();
      return {Sort::integer, assembler_.range(min, max, tokens_.line_of_last_taken())};
    }
    ast::Node& min = *expressions_.number();
    tokens_.expect("..");
    const double max = assembler_.constant(Sort::real, *expressions_.number())->getFloat();
    return {Sort::real, std::nullopt, std::pair(min.getFloat(), max)};
  }

  Domain read_listed_domain() {
    const bool is_boolean = tokens_.peek() == "true" || tokens_.peek() == "false";
    Gecode::IntArgs values;
    expressions_.list_until("}", [&] {
      values << (is_boolean ? static_cast<int>(assembler_.constant(Sort::boolean, *expressions_.value())->getBool())
                            : expressions_.integer());
    });
    return {is_boolean ? Sort::boolean : Sort::integer, Gecode::IntSet(values)};
  }

  ast::Array* read_elements(std::size_t length, const Domain& domain, bool varies) {
    ast::Array* const array = read_array(domain.sort == Sort::boolean, [&](ast::Node& value) {
      return varies ? assembler_.element(domain, value) : assembler_.constant(domain.sort, value);
    });
    if (array->a.size() != length)
      throw BadItem(fmt::format("expected {} elements, found {}", length, array->a.size()));
    return array;
  }

  ast::Array* new_variables(std::size_t length, const Domain& domain) {
    elements_.resize(length);
    for (ast::Node*& each : elements_) each = assembler_.variable(domain, nullptr, false);
    return items_.nodes.array(elements_);
  }

  /// Each element is what `make` gives for the value that is written.
  template <class Make>
  ast::Array* read_array(bool may_be_assumed, Make make) {
    tokens_.expect("[");
    elements_.clear();
    std::vector<std::string_view> spellings;
    expressions_.list_until("]", [&] {
      const std::string_view first = tokens_.peek();
      elements_.push_back(make(*expressions_.value()));
      if (may_be_assumed) spellings.push_back(tokens_.since(first));
    });
    ast::Array* const array = items_.nodes.array(elements_);
    if (may_be_assumed) assembler_.spell(*array, std::move(spellings));
    return array;
  }

  /// Calls `read_rest(name)` after the name of each annotation. Arguments that it leaves are passed over.
  template <class Read>
  void read_annotations(Read read_rest) {
    while (tokens_.accept("::")) {
      if (tokens_.kind() != Tokens::Kind::word) {
        (void)expressions_.advice();
        continue;
      }
      read_rest(tokens_.take());
      if (tokens_.peek() == "(" || tokens_.peek() == "[") expressions_.skip_brackets();
    }
  }

  Marks read_marks() {
    Marks marks;
    read_annotations([&](std::string_view name) {
      if (name == "is_defined_var") marks.is_defined = true;
      if (name == "output_var" || name == "output_array") marks.is_printed = true;
      if (name == "output_array") marks.index_sets = read_index_sets();
    });
    return marks;
  }

  /// `([1..2, 1..3])`. They are printed as they are written.
  std::string_view read_index_sets() {
    tokens_.expect("(");
    tokens_.expect("[");
    const std::string_view first = tokens_.peek();
    if (first == "]") tokens_.expected("index sets in output_array");
    std::string_view written;
    expressions_.list_until("]", [&] {
      (void)expressions_.advice();
      written = tokens_.since(first);
    });
    tokens_.expect(")");
    return written;
  }

  void read_constraint() {
    const int line = tokens_.line();
    const std::string_view keyword = tokens_.take();
    const bool has_name = tokens_.kind() == Tokens::Kind::word;
    const std::string_view name = tokens_.take();
    if (!has_name || !tokens_.accept("(")) throw BadItem("expected a name and its arguments after 'constraint'");

    parts_.clear();
    expressions_.list_until(")", [&] {
      const auto as_written = [](ast::Node& value) { return &value; };
      parts_.push_back(tokens_.peek() == "[" ? read_array(name == "fzn_assume", as_written) : expressions_.value());
    });
    const NodeList arguments = items_.nodes.list(parts_);

    parts_.clear();
    read_annotations([&](std::string_view annotation) {
      if (tokens_.peek() != "(") {
        parts_.push_back(items_.nodes.atom(annotation));
      } else if (names_a_black_box(annotation)) {
        parts_.push_back(expressions_.call(annotation));
      }
    });
    end_item();
    assembler_.add({name, tokens_.since(keyword), line, arguments, items_.nodes.list(parts_)});
  }

  void read_solve_item() {
    items_.solve_line = tokens_.line();
    tokens_.take();
    parts_.clear();
    while (tokens_.accept("::")) parts_.push_back(expressions_.advice());
    items_.solve_annotations = items_.nodes.list(parts_);

    const std::string_view goal = tokens_.peek();
    if (goal != "satisfy" && goal != "minimize" && goal != "maximize")
      tokens_.expected("'satisfy', 'minimize' or 'maximize'");
    tokens_.take();
    if (goal == "satisfy") {
      assembler_.solve(FlatSpace::SAT, nullptr);
    } else {
      if (tokens_.peek() == ";") tokens_.expected(fmt::format("an objective after '{}'", goal));
      assembler_.solve(goal == "minimize" ? FlatSpace::MIN : FlatSpace::MAX, expressions_.value());
    }
    end_item();
  }

  const Text& text_;
  Items& items_;
  Tokens tokens_;
  Names names_;
  Expressions expressions_;
  Assembler assembler_;
  // Kept from one item to the next, for their memory.
  std::vector<ast::Node*> parts_;
  std::vector<ast::Node*> elements_;
};

}  // namespace

void read_text_form(const Text& text, Items& items) { TextReader(text, items).read(); }

}  // namespace foothold::models::flatzinc
