// The commands that open files.

#include <utility>

#include "latex/expander.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso::latex {
namespace {

/// Whether \input most likely finds this file in the installation of TeX.
bool comes_with_tex(const std::filesystem::path& file) {
  return is_one_of(file.extension().string(), {".def", ".cfg", ".fd", ".sty"}) ||
         is_one_of(file.stem().string(),
                   {"glyphtounicode", "xy", "xypic", "epsf", "psfig", "amssym", "pdfcolor",
                    "pictex", "insbox", "binhex", "supp-pdf"});
}

}  // namespace

Tokens Expander::unbraced_file_name() {
  Tokens name;
  Token token = input_.next_visible();
  constexpr std::size_t longest = 4096;
  while (!token.is_end() && !token.is_blank() && !token.is("}") && name.size() < longest &&
         (!token.is_command() || macros_.find(token.text))) {
    name.push_back(token);
    token = input_.next();
  }
  input_.put_back(token);
  return name;
}

bool Expander::follow_file(const Token& command) {
  const std::string_view word = command.text;
  if (is_one_of(word, {"\\input", "\\include"})) {
    const Token first = input_.next_visible();
    input_.put_back(first);
    const std::string name =
        name_in(first.is("{") ? input_.argument(command) : unbraced_file_name(), command);
    if (word == "\\input" || !included_ || included_->contains(name)) {
      input_file(name, command, first.is("{") ? Search::imports_first : Search::main_first);
    }
  } else if (is_one_of(word, {"\\subfile", "\\subfileinclude"})) {
    const std::filesystem::path file = name_argument(command);
    macros_.open(Macros::Group::braces);
    input_.put_back(made_command("endgroup", command));
    import_file(input_.import_folder() / file.parent_path(), file.filename().string(), command);
  } else if (is_one_of(word, {"\\import", "\\subimport", "\\inputfrom", "\\subinputfrom",
                              "\\includefrom", "\\subincludefrom"})) {
    input_.accept("*");
    const std::filesystem::path folder = name_argument(command);
    import_file(word.starts_with("\\sub") ? input_.import_folder() / folder : folder,
                name_argument(command), command);
  } else if (is_one_of(word, {"\\IfFileExists", "\\InputIfFileExists"})) {
    const std::string name = name_argument(command);
    const Tokens then = input_.argument(command);
    const Tokens otherwise = input_.argument(command);
    const bool exists = input_.find(name, ".tex", command).has_value();
    if (exists && word == "\\InputIfFileExists") {
      put_back_text("\\input{" + name + "}", command);
    }
    input_.put_back(exists ? then : otherwise);
  } else if (is_one_of(word, {"\\usepackage", "\\RequirePackage"})) {
    use_packages(command);
  } else if (word == "\\includeonly") {
    const std::vector<std::string> names = split_at(name_argument(command), ',');
    if (is_certain()) {
      included_.emplace(names.begin(), names.end());
    }
  } else if (word == "\\documentclass") {
    start_document(command);
  } else if (word == "\\endinput") {
    if (is_certain()) {
      input_.tokenizer().end_after_line();
    }
  } else {
    return false;
  }
  return true;
}

void Expander::start_document(const Token& command) {
  const std::string option = name_in(input_.optional_argument(command).value_or(Tokens{}), command);
  const std::string kind = name_argument(command);
  if (document_depth_ > 0 && input_.depth() > document_depth_) {
    // A file that is a document of its own is read without its preamble.
    for (Token token = input_.next(); !token.is_end(); token = input_.next()) {
      if (token.is("\\begin") && name_argument(token) == "document") {
        break;
      }
    }
  } else if (kind == "subfiles" && input_.depth() == 1) {
    if (const auto main = input_.find(option, ".tex", command)) {
      input_.open_preamble(read_source(main->string()));
      note_opened_file();
    }
  }
}

void Expander::note_opened_file() {
  conditionals_before_.resize(input_.depth() - 1, conditionals_.depth());
}

void Expander::import_file(const std::filesystem::path& folder, const std::string& name,
                           const Token& command) {
  const std::size_t depth = input_.depth();
  input_file((folder / name).string(), command, Search::main_first);
  if (input_.depth() > depth) {
    input_.import_from(folder);
  }
}

void Expander::input_file(const std::string& name, const Token& command, Search search) {
  if (const auto path = input_.find(name, ".tex", command, search)) {
    input_.open_file(*path, command);
    note_opened_file();
  } else if (!input_.in_package()) {
    const std::string cause = "cannot find the file '" + abbreviated(name, 200) + "'";
    if (!comes_with_tex(name) && !conditionals_.is_undecided() && !tolerates_missing_files_) {
      throw InputError(cause, input_.position(command),
                       "files are looked for beside the main file, with and without .tex");
    }
    warnings.push_back({cause + ", so it is left out", input_.position(command)});
  }
}

void Expander::use_packages(const Token& command) {
  input_.optional_argument(command);
  const std::string names = name_argument(command);
  const std::size_t comma = names.find(',');
  if (comma != std::string::npos) {
    put_back_text("\\usepackage{" + names.substr(comma + 1) + "}", command);
  }
  if (const auto path =
          input_.find(std::string(trimmed(names.substr(0, comma))), ".sty", command)) {
    input_.open_file(*path, command);
    note_opened_file();
  }
}

}  // namespace proviso::latex
