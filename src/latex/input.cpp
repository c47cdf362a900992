#include "latex/input.hpp"

#include "language/load.hpp"
#include "latex/limits.hpp"
#include "support/source.hpp"

namespace proviso::latex {
namespace {

/// TeX drops the braces around a whole delimited argument.
void strip_outer_braces(Tokens& tokens) {
  int depth = 0;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    depth += tokens[i].nesting();
    if (depth == 0) {
      if (i > 0 && i + 1 == tokens.size()) {
        tokens.pop_back();
        tokens.erase(tokens.begin());
      }
      return;
    }
  }
}

}  // namespace

Input::Input(const std::shared_ptr<const Source>& source, Files files)
    : sources_{source}, files_(files), bytes_read_(source->text.size()) {
  if (files != Files::none) {
    index_of_file_[identity_of_file(source->name)] = 0;
  }
  open_.push_back({Tokenizer(source->text, 0)});
}

Token Input::next() {
  OpenFile& file = open_.back();
  if (file.waiting.empty()) {
    const Token token = file.tokenizer.next();
    if (!file.tokenizer.comments.empty()) {
      comments.insert(comments.end(), file.tokenizer.comments.begin(),
                      file.tokenizer.comments.end());
      file.tokenizer.comments.clear();
    }
    return token;
  }
  const Token token = file.waiting.back();
  file.waiting.pop_back();
  return token;
}

void Input::put_back(const Token& token) {
  if (!token.is_end()) {
    open_.back().waiting.push_back(token);
  }
}

void Input::put_back(TokenSpan tokens) {
  Tokens& waiting = open_.back().waiting;
  waiting.insert(waiting.end(), tokens.rbegin(), tokens.rend());
}

Token Input::next_visible() {
  Token token = next();
  while (token.is_blank()) {
    token = next();
  }
  return token;
}

bool Input::accept(std::string_view text) {
  const Token first = next();
  const Token token = first.kind == Token::Kind::space ? next() : first;
  if (token.is(text)) {
    return true;
  }
  put_back(token);
  if (first.kind == Token::Kind::space) {
    put_back(first);
  }
  return false;
}

Tokens Input::argument(const Token& owner) {
  const Token first = next_visible();
  if (first.is_end() || first.is("}")) {
    put_back(first);
    return {};
  }
  if (!first.is("{")) {
    return {first};
  }
  Tokens tokens;
  for (int depth = 1;;) {
    const Token token = next();
    depth += token.nesting();
    if (depth == 0 || (token.is_end() && in_package())) {
      return tokens;
    }
    if (token.is_end()) {
      throw InputError("this '{' after " + std::string(owner.text) + " is never closed",
                       position(first));
    }
    charge(1, owner);
    tokens.push_back(token);
  }
}

std::optional<Tokens> Input::optional_argument(const Token& owner) {
  static const Tokens closer = tokens_of("]");
  return accept("[") ? std::optional(until(closer, owner)) : std::nullopt;
}

Tokens Input::until(TokenSpan delimiter, const Token& owner) {
  const auto same_text = [](const Token& a, const Token& b) { return a.text == b.text; };
  Tokens tokens;
  for (int depth = 0;;) {
    const Token token = next();
    depth += token.nesting();
    if (token.is_end() || depth < 0) {
      if (in_package()) {
        put_back(token);
        return tokens;
      }
      throw InputError("the argument of " + std::string(owner.text) + " has no closing '" +
                           text_of(delimiter) + "'",
                       position(owner));
    }
    charge(token.is(delimiter.back().text) ? delimiter.size() : 1, owner);
    tokens.push_back(token);
    if (depth == 0 && tokens.size() >= delimiter.size() &&
        std::equal(delimiter.rbegin(), delimiter.rend(), tokens.rbegin(), same_text)) {
      tokens.resize(tokens.size() - delimiter.size());
      strip_outer_braces(tokens);
      return tokens;
    }
  }
}

void Input::charge(std::size_t tokens, const Token& owner) {
  macro_tokens_ += tokens;
  if (macro_tokens_ > max_macro_tokens) {
    throw TooLarge("expanding macros takes more than the limit of " +
                       std::to_string(max_macro_tokens) + " tokens, at " + std::string(owner.text),
                   position(owner), "a macro may be using itself");
  }
}

std::optional<std::filesystem::path> Input::find(const std::string& name,
                                                 const std::string& extension, const Token& owner,
                                                 Search search) {
  if (++files_sought_ > max_files_read) {
    throw TooLarge(
        "the document asks for more than the limit of " + std::to_string(max_files_read) + " files",
        position(owner));
  }
  if (files_ == Files::none) {
    return std::nullopt;
  }
  const auto folder_of = [&](std::uint16_t index) {
    return std::filesystem::path(sources_[index]->name).parent_path();
  };
  std::vector<std::filesystem::path> folders;
  for (auto file = open_.rbegin(); file != open_.rend(); ++file) {
    if (const std::optional<std::filesystem::path>& imported = file->import_folder) {
      folders.push_back(folder_of(0) / *imported);
    }
  }
  folders.insert(search == Search::main_first ? folders.begin() : folders.end(), folder_of(0));
  // TeX would not find a file there, but the paper may be built from another folder.
  folders.push_back(folder_of(open_.back().index));
  folders.emplace_back(".");
  for (const std::filesystem::path& folder : folders) {
    for (const std::string& file : {name + extension, name}) {
      std::error_code error;
      if (std::filesystem::is_regular_file(folder / file, error)) {
        return (folder / file).lexically_normal();
      }
      if (extension == ".sty") {
        break;
      }
    }
  }
  return std::nullopt;
}

void Input::open_file(const std::filesystem::path& path, const Token& owner) {
  if (open_.size() > static_cast<std::size_t>(max_include_depth)) {
    throw TooLarge("files are nested deeper than the limit of " + std::to_string(max_include_depth),
                   position(owner));
  }
  const auto [entry, is_new] =
      index_of_file_.emplace(identity_of_file(path), static_cast<std::uint16_t>(sources_.size()));
  const std::uint16_t index = entry->second;
  const bool is_package = path.extension() == ".sty" || in_package();
  if (is_new) {
    sources_.push_back(read_source(path.string()));
  } else if (is_package) {
    return;  // LaTeX loads a package once.
  }
  std::string cycle;
  for (const OpenFile& file : open_) {
    cycle += file.index == index || !cycle.empty() ? sources_[file.index]->name + " -> " : "";
  }
  if (!cycle.empty()) {
    throw InputError("the files input each other in a cycle: " + cycle + sources_[index]->name,
                     position(owner));
  }
  bytes_read_ += sources_[index]->text.size();
  if (bytes_read_ > max_document_bytes) {
    throw TooLarge("the document's files are larger than the limit of " +
                       std::to_string(max_document_bytes >> 20U) + " MiB in all",
                   position(owner));
  }
  Tokenizer added(sources_[index]->text, index);
  added.at_is_letter = is_package || tokenizer().at_is_letter;
  open_.push_back({added, index, is_package, in_preamble_file()});
}

void Input::open_preamble(const std::shared_ptr<const Source>& source) {
  const auto index = static_cast<std::uint16_t>(sources_.size());
  sources_.push_back(source);
  bytes_read_ += source->text.size();
  const std::filesystem::path file = source->name;
  open_.push_back({Tokenizer(source->text, index), index,
                   is_one_of(file.extension().string(), {".sty", ".cls"}), true});
  tokenizer().at_is_letter = in_package();
  std::error_code error;
  import_from(std::filesystem::absolute(file, error).parent_path());
}

std::filesystem::path Input::import_folder() const {
  const auto found = std::find_if(open_.rbegin(), open_.rend(), [](const OpenFile& file) {
    return file.import_folder.has_value();
  });
  return found == open_.rend() ? "" : found->import_folder.value_or("");
}

bool Input::close_file() {
  if (open_.size() == 1) {
    return false;
  }
  open_.pop_back();
  return true;
}

void Input::abandon_file() {
  open_.back().tokenizer = Tokenizer("", open_.back().index);
  open_.back().waiting.clear();
}

Position Input::position(const Token& token) const { return position_of(token.place, sources_); }

}  // namespace proviso::latex
