#include <algorithm>

#include "language/connectives.hpp"
#include "language/system.hpp"
#include "support/text.hpp"

namespace proviso {
namespace syntax {
namespace {

/// How tightly a formula holds together.
enum class Cohesion { sum, product, sign, power, factorial, atom };

Cohesion cohesion_of(const Node& node) {
  switch (node.kind) {
    case Kind::sum: return Cohesion::sum;
    case Kind::product: return Cohesion::product;
    case Kind::negate: return Cohesion::sign;
    case Kind::power: return Cohesion::power;
    case Kind::factorial: return Cohesion::factorial;
    default: return Cohesion::atom;
  }
}

std::string operand_text(const Node& node, Cohesion needed) {
  return cohesion_of(node) < needed ? "(" + to_text(node) + ")" : to_text(node);
}

std::string list_text(const std::vector<Node>& nodes) {
  std::vector<std::string> items;
  std::transform(nodes.begin(), nodes.end(), std::back_inserter(items),
                 [](const Node& node) { return to_text(node); });
  return joined(items, ", ");
}

/// What goes before `text`, the factor after `previous`, in a product written without a sign.
const char* adjacency(const Node& previous, const std::string& text) {
  const char first = text[0];
  if (previous.joint == Joint::divide || first == '-' || first == '.' ||
      (first >= '0' && first <= '9')) {
    return "*";
  }
  const bool after_number = previous.kind == Kind::number && first != 'e' && first != 'E';
  const bool after_bracket = previous.kind == Kind::group || previous.kind == Kind::call;
  return after_number || after_bracket || (first == '(' && previous.kind == Kind::name) ? "" : " ";
}

std::string series_text(const Node& node) {
  std::string text;
  const Node* previous = nullptr;
  for (const Node& child : node.children) {
    const std::string item =
        operand_text(child, node.kind == Kind::sum ? Cohesion::product : Cohesion::sign);
    if (previous != nullptr) {
      switch (child.joint) {
        case Joint::plus: text += " + "; break;
        case Joint::minus: text += " - "; break;
        case Joint::divide: text += "/"; break;
        case Joint::adjacent: text += adjacency(*previous, item); break;
        default: text += "*";
      }
    }
    text += item;
    previous = &child;
  }
  return text;
}

std::string chain_text(const Node& chain) {
  std::string text = to_text(chain.children[0]);
  for (std::size_t i = 0; i < chain.relations.size(); ++i) {
    text.append(" ").append(symbol_of(chain.relations[i])).append(" ");
    text += to_text(chain.children[i + 1]);
  }
  return text;
}

std::string connective_text(const Node& node) {
  const bool is_prefix = find_connective(node.text)->form == Connective::Form::prefix;
  std::string text;
  for (const Node& child : node.children) {
    text += is_prefix ? node.text + " " : text.empty() ? "" : " " + node.text + " ";
    text += is_too_loose(child, node) ? "(" + to_text(child) + ")" : to_text(child);
  }
  return text;
}

std::string binder_text(const Node& node) {
  const Range& range = node.over->range;
  return node.text + "(" + node.over->name + to_text(node.over->indices) + " in " +
         (range.form == Range::Form::list ? "{" + to_text(range) + "}" : to_text(range)) + ", " +
         to_text(node.children[0]) + ")";
}

}  // namespace

std::string to_text(const Node& node) {
  switch (node.kind) {
    case Kind::number:
    case Kind::name: return node.text;
    case Kind::call:
    case Kind::choice:
    case Kind::group: return node.text + "(" + list_text(node.children) + ")";
    case Kind::member:
    case Kind::list: return node.text + "[" + list_text(node.children) + "]";
    case Kind::factorial: return operand_text(node.children[0], Cohesion::atom) + "!";
    case Kind::negate: return "-" + operand_text(node.children[0], Cohesion::sign);
    case Kind::power:
      return operand_text(node.children[0], Cohesion::factorial) + "^" +
             operand_text(node.children[1], Cohesion::sign);
    case Kind::chain: return chain_text(node);
    case Kind::connective: return connective_text(node);
    case Kind::binder: return binder_text(node);
    case Kind::sum:
    case Kind::product: break;
  }
  return series_text(node);
}

std::string to_text(const Range& range) {
  const std::string lower = range.lower ? to_text(*range.lower) : "-inf";
  const std::string upper = range.upper ? to_text(*range.upper) : "inf";
  switch (range.form) {
    case Range::Form::list: return list_text(range.values);
    case Range::Form::steps: return lower + (upper[0] == '.' ? ".. " : "..") + upper;
    default:
      return (range.lower_open || !range.lower ? "(" : "[") + lower + ", " + upper +
             (range.upper_open || !range.upper ? ")" : "]");
  }
}

std::string to_text(const std::vector<Range>& indices) {
  std::string text;
  for (const Range& index : indices) {
    text += (text.empty() ? "[" : ", ") + to_text(index);
  }
  return text.empty() ? text : text + "]";
}

}  // namespace syntax

namespace {

std::string in_quotes(const std::string& text) {
  std::string result = "\"";
  for (const char c : text) {
    result += c == '"' ? std::string("\\\"") : std::string(1, c == '\n' ? ' ' : c);
  }
  return result + "\"";
}

std::string statement_text(const Declaration& declaration) {
  static constexpr const char* keywords[] = {"integer ", "real ", "param ", "let ", "result "};
  std::string text = keywords[static_cast<int>(declaration.kind)] + declaration.name +
                     to_text(declaration.indices);
  if (!declaration.arguments.empty()) {
    text += "(" + joined(declaration.arguments, ", ") + ")";
  }
  if (declaration.range) {
    return text + " in " + to_text(*declaration.range);
  }
  return declaration.value ? text + " = " + to_text(*declaration.value) : text;
}

std::string statement_text(const Assumption& assumption) {
  const std::string heading = (assumption.name.empty() ? "" : " " + assumption.name) +
                              (assumption.source.empty() ? "" : " " + in_quotes(assumption.source));
  return "assume" + heading + (heading.empty() ? " " : ": ") + to_text(assumption.formula);
}

std::string statement_text(const Condition& condition) {
  return "condition " + condition.id +
         (condition.description.empty() ? "" : " " + in_quotes(condition.description)) + ": " +
         to_text(condition.formula);
}

/// A section's statements, and the sections in it, at the places that keep conditions in order.
struct SectionOutline {
  struct Item {
    std::string statement;
    SectionId inner = top_level;
  };
  std::vector<Item> items;
  bool is_placed = false;
};

void write_section(const System& system, const std::vector<SectionOutline>& outlines,
                   SectionId section, const std::string& indent, std::string& out) {
  for (const SectionOutline::Item& item : outlines[section].items) {
    if (item.inner == top_level) {
      out.append(indent).append(item.statement).append("\n");
      continue;
    }
    out.append(indent).append("section " + in_quotes(system.sections[item.inner].title) + "\n");
    write_section(system, outlines, item.inner, indent + "  ", out);
    out.append(indent).append("end\n");
  }
}

}  // namespace

std::string to_text(const System& system) {
  std::vector<SectionOutline> outlines(system.sections.size());
  for (const Declaration& declaration : system.declarations) {
    outlines[declaration.section].items.push_back({statement_text(declaration)});
  }
  for (const Assumption& assumption : system.assumptions) {
    outlines[assumption.section].items.push_back({statement_text(assumption)});
  }
  const auto place = [&](SectionId section) {
    for (; section != top_level && !outlines[section].is_placed;
         section = system.sections[section].parent) {
      outlines[section].is_placed = true;
      outlines[system.sections[section].parent].items.push_back({"", section});
    }
  };
  for (const Condition& condition : system.conditions) {
    place(condition.section);
    outlines[condition.section].items.push_back({statement_text(condition)});
  }
  for (SectionId section = 0; section < outlines.size(); ++section) {
    place(section);
  }

  std::string out = system.title.empty() ? "" : "title " + in_quotes(system.title) + "\n";
  for (const std::string& premise : system.premises) {
    out += "premise " + in_quotes(premise) + "\n";
  }
  write_section(system, outlines, top_level, "", out);
  return out;
}

}  // namespace proviso
