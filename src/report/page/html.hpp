#pragma once

#include <string>
#include <vector>

#include "report/page/page.hpp"
#include "report/terminal.hpp"

/// Pieces of the page. A std::string is markup, unless it is a word or a name.
namespace proviso::report {

std::string html_tag(const std::string& name, const std::string& content,
                     const std::string& classes = {});
std::string html_paragraph(const Phrase& text, const std::string& classes = {});
std::string html_list(const std::vector<Phrase>& items);
/// A verdict with a sign, so that colour is never the only cue.
std::string html_badge(const std::string& word, Tone tone);
std::string html_class(Tone tone);

struct HtmlSection {
  std::string id;
  std::string name;
  /// A section with no content is left out.
  std::string content;
};

struct HtmlPage {
  /// Plain text, as is `version`.
  std::string title;
  std::string summary;
  std::vector<HtmlSection> sections;
  std::string version;
  /// CSS besides that of every page.
  std::string style{};
};

/// The whole document, with a link to each section.
std::string html_document(const HtmlPage& page);

/// The content of a section; empty if there is nothing to say.
std::string html_conditions(const ConditionColumns& data);
std::string html_methods(const SystemCheck& check);
std::string html_validation(const Dossier& dossier);

}  // namespace proviso::report
