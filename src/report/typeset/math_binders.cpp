#include "report/typeset/math_binders.hpp"

#include "expr/binder.hpp"

namespace proviso::report {
namespace {

using RangeShape = syntax::Range::Form;

Math math_dots() { return {Math::Kind::sign, "…", "\\ldots"}; }

Math math_words(const std::string& words) {
  return {Math::Kind::words, words, "\\textrm{" + words + "}"};
}

Math math_lower_end(const syntax::Range& range) {
  return range.lower ? math_of(ungrouped(*range.lower), Quotients::slashed)
                     : math_row({math_sign("−"), math_name("inf")});
}

Math math_upper_end(const syntax::Range& range) {
  return range.upper ? math_of(ungrouped(*range.upper), Quotients::slashed) : math_name("inf");
}

Math math_from_to(Math first, Math last) {
  return math_row({std::move(first), math_sign(","), math_dots(), math_sign(","), std::move(last)});
}

/// Infinity is no member, so an endless range ends in dots.
Math math_steps(const syntax::Range& range) {
  if (range.lower && range.upper) {
    return math_from_to(math_lower_end(range), math_upper_end(range));
  }
  return range.lower
             ? math_row({math_lower_end(range), math_sign(","), math_dots()})
             : math_row(
                   {math_dots(), math_sign(","),
                    range.upper
                        ? math_upper_end(range)
                        : math_row({{Math::Kind::number, "0", "0"}, math_sign(","), math_dots()})});
}

Math math_range(const syntax::Range& range) {
  if (range.form != RangeShape::interval) {
    return math_fenced("{",
                       range.form == RangeShape::list ? math_list(range.values, Quotients::slashed)
                                                      : math_steps(range),
                       "}");
  }
  return math_fenced(range.lower_open || !range.lower ? "(" : "[",
                     math_row({math_lower_end(range), math_sign(","), math_upper_end(range)}),
                     range.upper_open || !range.upper ? ")" : "]");
}

Math math_membership(const syntax::BinderRange& over) {
  return math_row({math_family(over.name, over.indices), math_infix("∈"), math_range(over.range)});
}

Math math_limits(Math sign, Math below, Math above) {
  return math_pair(Math::Kind::superscript,
                   math_pair(Math::Kind::subscript, std::move(sign), std::move(below)),
                   std::move(above));
}

/// What stands before the body of a binder that is a number.
Math math_operator(const std::string& word, const syntax::BinderRange& over) {
  const syntax::Range& range = over.range;
  if (word == "integral") {
    return math_limits(math_sign("∫"), math_lower_end(range), math_upper_end(range));
  }
  if (word != "sum" && word != "prod") {
    const std::string latex = word == "root" ? "\\mathop{\\mathrm{root}}" : "\\" + word;
    return math_pair(Math::Kind::subscript, {Math::Kind::upright, word, latex},
                     math_membership(over));
  }
  Math sign = math_sign(word == "sum" ? "∑" : "∏");
  if (range.form != RangeShape::steps) {
    return math_pair(Math::Kind::subscript, std::move(sign), math_membership(over));
  }
  return math_limits(std::move(sign),
                     math_row({math_name(over.name), math_infix("="), math_lower_end(range)}),
                     math_upper_end(range));
}

Math math_statement(const syntax::Node& node, Math body) {
  const syntax::BinderRange& over = *node.over;
  if (!find_binder(node.text)->takes_formula) {
    return math_row(
        {math_bracketed(math_row({math_name(over.name), math_infix("↦"), std::move(body)})),
         math_words(" is " + node.text + " on "), math_range(over.range)});
  }
  Math head = node.text == "forall" ? math_sign("∀")
              : node.text == "exists"
                  ? math_sign("∃")
                  : math_words(over.range.upper ? "eventually, for " : "for all large ");
  return math_row({std::move(head), math_membership(over), math_bracketed(std::move(body))});
}

}  // namespace

Math math_family(const std::string& name, std::span<const syntax::Range> indices) {
  const auto member = [&](Math (*end)(const syntax::Range&)) {
    std::vector<Math> script;
    for (const syntax::Range& index : indices) {
      script.insert(script.end(), {end(index), math_sign(",")});
    }
    script.pop_back();
    return math_pair(Math::Kind::subscript, math_name(name), math_row(std::move(script)));
  };
  return indices.empty() ? math_name(name)
                         : math_from_to(member(math_lower_end), member(math_upper_end));
}

Math math_binder(const syntax::Node& node, Quotients quotients) {
  const syntax::Node& inner = ungrouped(node.children[0]);
  Math body = math_of(inner, quotients);
  if (is_formula(node)) {
    return math_statement(node, std::move(body));
  }
  const bool is_loose =
      inner.kind == syntax::Kind::sum || inner.kind == syntax::Kind::negate || is_formula(inner);
  std::vector<Math> row{math_operator(node.text, *node.over),
                        is_loose ? math_bracketed(std::move(body)) : std::move(body)};
  if (node.text == "integral") {
    row.insert(row.end(), {math_words(" d"), math_name(node.over->name)});
  }
  return math_row(std::move(row));
}

}  // namespace proviso::report
