#include "report/escape.hpp"
#include "report/typeset/math.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

/// Appends `piece`, with a space if it would otherwise run into the name of a command.
void append_latex(std::string& out, const std::string& piece) {
  constexpr std::string_view letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
  const bool joins = !out.empty() && !piece.empty() &&
                     letters.find(out.back()) != std::string_view::npos &&
                     letters.find(piece[0]) != std::string_view::npos;
  out.append(joins ? " " : "").append(piece);
}

std::string latex_script(const Math& math) {
  std::string base = latex_of(math.parts[0]);
  // TeX takes one script of each kind, and primes are a superscript.
  if (math.parts[0].kind == Math::Kind::superscript || math.parts[0].kind == math.kind) {
    base = "{" + base + "}";
  }
  const std::string script = latex_of(math.parts[1]);
  if (script[0] == '\'') {
    return base + script;
  }
  return base + (math.kind == Math::Kind::subscript ? "_{" : "^{") + script + "}";
}

std::string mathml_element(const std::string& tag, const std::string& content,
                           const std::string& attributes = {}) {
  return "<" + tag + attributes + ">" + content + "</" + tag + ">";
}

// MathML drops ordinary spaces at the ends of a text.
std::string unbroken(const std::string& text) {
  std::string result;
  for (const char c : text) {
    result += c == ' ' ? "\u00A0" : std::string(1, c);
  }
  return result;
}

std::string mathml_content(const Math& math) {
  const std::string text = xml_escaped(math.text);
  if (math.kind == Math::Kind::fenced) {
    const std::string size = math.is_tall() ? "" : R"( stretchy="false")";
    const auto fence = [&](const Math& sign) {
      return mathml_element("mo", sign.text == "∣" ? "|" : sign.text, size);
    };
    return mathml_element(
        "mrow", fence(math.parts[0]) + mathml_content(math.parts[1]) + fence(math.parts[2]));
  }
  if (math.kind == Math::Kind::cases) {
    const auto row = [](const Math& value, const std::string& words, const std::string& test) {
      const std::string left = R"( style="text-align:left")";
      return mathml_element("mtr",
                            mathml_element("mtd", mathml_content(value), left) +
                                mathml_element("mtd", mathml_element("mtext", words) + test, left));
    };
    return mathml_element("mtable", row(math.parts[0], "if\u00A0", mathml_content(math.parts[1])) +
                                        row(math.parts[2], "otherwise", ""));
  }
  if (const Math* base = math.kind == Math::Kind::superscript ? math.parts.data() : nullptr;
      base != nullptr && base->kind == Math::Kind::subscript && base->parts[0].is_large_sign()) {
    return mathml_element(base->parts[0].text == "∫" ? "msubsup" : "munderover",
                          mathml_content(base->parts[0]) + mathml_content(base->parts[1]) +
                              mathml_content(math.parts[1]));
  }
  std::string parts;
  for (const Math& part : math.parts) {
    const bool is_spaced = part.is_named_call() && math.kind == Math::Kind::row && !parts.empty();
    parts += (is_spaced ? R"(<mspace width="0.17em"></mspace>)" : "") + mathml_content(part);
  }
  switch (math.kind) {
    case Math::Kind::name:
      return mathml_element("mi", text,
                            count_characters(math.text) > 1 ? R"( style="font-style:italic")" : "");
    case Math::Kind::upright: return mathml_element("mi", text);
    case Math::Kind::number: return mathml_element("mn", text);
    case Math::Kind::sign:
      return mathml_element("mo", text,
                            text == "," || math.is_large_sign() ? "" : R"( lspace="0" rspace="0")");
    case Math::Kind::infix: return mathml_element("mo", text);
    case Math::Kind::connective:
      return mathml_element("mo", text, R"( lspace="0.6em" rspace="0.6em")");
    case Math::Kind::fraction: return mathml_element("mfrac", parts);
    case Math::Kind::binomial:
      return mathml_element(
          "mrow",
          "<mo>(</mo>" + mathml_element("mfrac", parts, R"( linethickness="0")") + "<mo>)</mo>");
    case Math::Kind::words: return mathml_element("mtext", unbroken(text));
    case Math::Kind::subscript: return mathml_element("msub", parts);
    case Math::Kind::superscript: return mathml_element("msup", parts);
    case Math::Kind::root: return mathml_element(math.parts.size() == 1 ? "msqrt" : "mroot", parts);
    default: return mathml_element("mrow", parts);
  }
}

}  // namespace

std::string latex_of(const Math& math) {
  std::string out;
  switch (math.kind) {
    case Math::Kind::row:
      for (const Math& part : math.parts) {
        append_latex(out, latex_of(part));
      }
      return out;
    case Math::Kind::infix: return " " + math.latex + " ";
    // Markdown would take the backslash out of \; and \\, so they are spelt as words.
    case Math::Kind::connective: return " \\enspace" + math.latex + "\\enspace ";
    case Math::Kind::cases:
      return "\\begin{array}{ll}" + latex_of(math.parts[0]) + " & \\textrm{if }" +
             latex_of(math.parts[1]) + " \\cr " + latex_of(math.parts[2]) +
             " & \\textrm{otherwise}\\end{array}";
    case Math::Kind::sign: return math.latex + (math.text == "," ? " " : "");
    case Math::Kind::fraction:
      return "\\frac{" + latex_of(math.parts[0]) + "}{" + latex_of(math.parts[1]) + "}";
    case Math::Kind::binomial:
      return "{" + latex_of(math.parts[0]) + " \\choose " + latex_of(math.parts[1]) + "}";
    case Math::Kind::subscript:
    case Math::Kind::superscript: return latex_script(math);
    case Math::Kind::root:
      return "\\sqrt" + (math.parts.size() == 1 ? "" : "[" + latex_of(math.parts[1]) + "]") + "{" +
             latex_of(math.parts[0]) + "}";
    case Math::Kind::fenced: {
      // Without \left and \right, nothing tells an opening bar from a closing one.
      const bool grows = math.is_tall() || math.parts[0].text == "∣";
      out = (grows ? "\\left" : "") + math.parts[0].latex;
      append_latex(out, latex_of(math.parts[1]));
      return out + (grows ? "\\right" : "") + math.parts[2].latex;
    }
    default: return math.latex;
  }
}

std::string mathml_of(const Math& math) {
  return mathml_element("math", mathml_content(math),
                        math.is_tall() ? R"( displaystyle="true")" : "");
}

}  // namespace proviso::report
