#include "report/page/html.hpp"

#include <fmt/format.h>

#include "report/escape.hpp"

namespace proviso::report {
namespace {

constexpr const char* page_style = R"(
:root { color-scheme: light; --rule: #d5d9de; --faint: #555d66; }
body { margin: 0 auto; padding: 1.5rem 1.25rem 3rem; max-width: 62rem; color: #16191d;
  background: #fff; font: 16px/1.5 system-ui, Helvetica, Arial, sans-serif; overflow-wrap: anywhere; }
h1 { font-size: 1.7rem; line-height: 1.2; margin: 0.5rem 0; }
h2 { font-size: 1.25rem; margin: 2.2rem 0 0.6rem; }
h3 { font-size: 1.02rem; margin: 1.4rem 0 0.3rem; }
p, ul { margin: 0.5rem 0; }
a { color: #005a8f; }
nav { display: flex; flex-wrap: wrap; gap: 0 1.2rem; margin: 1rem 0; }
math { font-family: "Latin Modern Math", "STIX Two Math", "Cambria Math", math; font-size: 1.1em;
  overflow-wrap: normal; }
.faint, figcaption, footer { color: var(--faint); font-size: 0.9rem; }
footer { margin-top: 2.5rem; }
.summary { border-left: 5px solid; padding: 0.4rem 1rem; margin: 1rem 0; background: #f5f7f9; }
.summary > p:first-child { font-size: 1.15rem; font-weight: 600; }
.summary.good { border-color: #0072b2; } .summary.bad { border-color: #b34700; }
.summary.doubtful { border-color: #e69f00; }
.badge { white-space: nowrap; font-weight: 600; }
.badge.good { color: #005a8f; } .badge.bad { color: #a33f00; } .badge.doubtful { color: #7a5500; }
.scroll, .summary, li { overflow-x: auto; }
.scroll { padding: 0.25rem 0; overflow-y: hidden; }
ul { list-style: none; padding: 0; } li { padding: 0.2rem 0; overflow-y: hidden; }
.setup { display: flex; flex-wrap: wrap; gap: 0 2rem; align-items: baseline; }
table { border-collapse: collapse; border-block: 2px solid #16191d; overflow-wrap: normal; }
th, td { text-align: left; vertical-align: baseline; padding: 0.4rem 1rem 0.4rem 0; }
tbody tr { border-top: 1px solid var(--rule); break-inside: avoid; }
.conditions { width: 100%; }
.conditions td:nth-child(2), .conditions .group { overflow-wrap: anywhere; }
.conditions td:nth-child(2) { width: 55%; }
.conditions td:nth-child(2) .scroll { contain: inline-size; }
.conditions tr.bad { background: #fdf0e6; } .conditions tr.doubtful { background: #fff8e1; }
.conditions .group th { padding-top: 1rem; }
figure { margin: 1.5rem 0; break-inside: avoid; }
figure svg { display: block; max-width: 100%; height: auto; margin: 0 auto 0.4rem; }
pre { background: #f5f7f9; padding: 0.5rem 0.8rem; margin: 0.2rem 0 0.8rem; font-size: 0.85rem;
  white-space: pre-wrap; }
summary { cursor: pointer; }
@media (max-width: 44rem) {
  .conditions, .conditions tbody, .conditions td, .conditions th { display: block; }
  .conditions thead { display: none; }
  .conditions tr { display: grid; grid-template-columns: auto minmax(0, 1fr); padding: 0.4rem 0; }
  .conditions td, .conditions th { padding: 0.1rem 0.8rem 0.1rem 0; }
  .conditions td:nth-child(2), .conditions td:nth-child(4), .conditions .group th {
    grid-column: 1 / 3; width: auto; }
  .conditions td:nth-child(4) div:first-child::before { content: "margin "; color: var(--faint); }
  .conditions td:nth-child(3) { grid-area: 1 / 2; }
  .conditions td:nth-child(3) div { display: inline; margin-left: 0.6rem; }
}
@media print { nav { display: none; } body { font-size: 10pt; } }
)";

}  // namespace

std::string html_tag(const std::string& name, const std::string& content,
                     const std::string& classes) {
  return "<" + name + (classes.empty() ? "" : " class=\"" + classes + "\"") + ">" + content + "</" +
         name + ">";
}

std::string html_paragraph(const Phrase& text, const std::string& classes) {
  return text.empty() ? "" : html_tag("p", text.html(), classes) + "\n";
}

std::string html_list(const std::vector<Phrase>& items) {
  std::string out;
  for (const Phrase& item : items) {
    out += html_tag("li", item.html()) + "\n";
  }
  return out.empty() ? "" : html_tag("ul", out, "setup") + "\n";
}

std::string table_html(const Table& table) {
  std::string headings;
  for (const Table::Column& column : table.columns) {
    headings += html_tag("th", column.heading.html());
  }
  std::string body;
  for (const Table::Row& row : table.rows) {
    std::string cells;
    for (const Phrase& cell : row.cells) {
      cells += html_tag("td", cell.html());
    }
    body += html_tag("tr", cells) + "\n";
  }
  const std::string head = html_tag("thead", html_tag("tr", headings) + "\n");
  return html_tag("div", html_tag("table", head + html_tag("tbody", body)), "scroll") + "\n";
}

std::string html_badge(const std::string& word, Tone tone) {
  const char* sign = tone == Tone::good ? "✓ " : tone == Tone::bad ? "✗ " : "? ";
  return html_tag("span", sign + xml_escaped(word), "badge " + html_class(tone));
}

std::string html_class(Tone tone) {
  return tone == Tone::good ? "good" : tone == Tone::bad ? "bad" : "doubtful";
}

std::string html_document(const HtmlPage& page) {
  std::string links;
  std::string sections;
  for (const auto& [id, name, content] : page.sections) {
    if (!content.empty()) {
      links += fmt::format("<a href=\"#{}\">{}</a>\n", id, name);
      sections +=
          fmt::format("<section id=\"{}\">{}\n{}</section>\n", id, html_tag("h2", name), content);
    }
  }
  const std::string title = xml_escaped(page.title);
  const std::string body = html_tag("header", html_tag("h1", title) + page.summary) +
                           html_tag("nav", links) + html_tag("main", sections) +
                           html_tag("footer", "Written by " + xml_escaped(page.version) + ".");
  return "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
         "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
         "<meta http-equiv=\"Content-Security-Policy\" "
         "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n" +
         html_tag("title", title) + "\n" + html_tag("style", page_style + page.style) +
         "\n</head>\n" + html_tag("body", "\n" + body) + "\n</html>\n";
}

}  // namespace proviso::report
