#include "support/json.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <sstream>

#include "support/source.hpp"

namespace proviso {
namespace {

void write_json_string(const std::string& text, std::string& out) {
  const auto is_plain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
  if (std::all_of(text.begin(), text.end(), is_plain)) {
    out.append(1, '"').append(text).append(1, '"');
  } else {
    out += nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  }
}

/// Whether each item of an array or object, `depth` levels down, gets a line of its own.
using JsonLayout = bool (*)(const Json& value, std::size_t depth);

void write_json(const Json& value, std::size_t depth, JsonLayout breaks, std::string& out) {
  const bool object = value.kind() == Json::Kind::object;
  if (value.kind() == Json::Kind::string) {
    write_json_string(value.text(), out);
  } else if (!object && value.kind() != Json::Kind::array) {
    out += value.kind() == Json::Kind::null ? "null" : value.text();
  } else {
    const bool is_broken = !value.items().empty() && breaks(value, depth);
    out += object ? '{' : '[';
    for (std::size_t i = 0; i < value.items().size(); ++i) {
      if (is_broken) {
        out.append(i == 0 ? "\n" : ",\n").append(2 * depth + 2, ' ');
      } else if (i > 0) {
        out += ", ";
      }
      if (object) {
        write_json_string(value.keys()[i], out);
        out += ": ";
      }
      write_json(value.items()[i], depth + 1, breaks, out);
    }
    if (is_broken) {
      out.append("\n").append(2 * depth, ' ');
    }
    out += object ? '}' : ']';
  }
}

std::string json_text(const Json& value, JsonLayout breaks) {
  std::string out;
  write_json(value, 0, breaks, out);
  return out;
}

bool is_list_of_objects(const Json& value) {
  return value.kind() == Json::Kind::array && !value.items().empty() &&
         value.items().front().kind() == Json::Kind::object;
}

bool breaks_records(const Json& value, std::size_t depth) {
  return depth < 2 || (depth == 2 && std::ranges::any_of(value.items(), is_list_of_objects)) ||
         (depth == 3 && is_list_of_objects(value));
}

}  // namespace

/// Builds a Json from the parser's events, which alone give a number's spelling.
class JsonReader {
 public:
  explicit JsonReader(std::shared_ptr<const Source> source)
      : source_(std::move(source)), stream_(source_->text) {}

  Json read() {
    nlohmann::json::sax_parse(stream_, this);
    return std::move(root_);
  }

  bool null() { return add(Json()); }
  bool boolean(bool value) { return add(value); }
  bool number_integer(std::int64_t value) { return add(value); }
  bool number_unsigned(std::uint64_t value) { return add(value); }
  bool number_float(double /*rounded*/, const std::string& spelling) {
    Json number(spelling);
    number.kind_ = Json::Kind::number;
    return add(std::move(number));
  }
  bool string(const std::string& text) { return add(text); }
  static bool binary(const nlohmann::json::binary_t& /*bytes*/) { return false; }
  bool start_object(std::size_t /*size*/) { return open(Json::object()); }
  bool start_array(std::size_t /*size*/) { return open(Json::array()); }
  bool key(const std::string& name) {
    open_.back().keys_.push_back(name);
    token_start();
    return true;
  }
  bool end_object() {
    std::vector<std::string> keys = open_.back().keys_;
    std::sort(keys.begin(), keys.end());
    if (const auto twice = std::adjacent_find(keys.begin(), keys.end()); twice != keys.end()) {
      throw InputError("this object has the key '" + *twice + "' twice",
                       position_at(source_, open_.back().offset_));
    }
    return end_array();
  }
  bool end_array() {
    token_start();
    Json whole = std::move(open_.back());
    open_.pop_back();
    return place(std::move(whole));
  }
  bool parse_error(std::size_t end, const std::string& /*token*/, const std::exception& error) {
    const std::string message = error.what();
    const std::size_t dash = message.find(" - ");
    const std::size_t cause = dash == std::string::npos ? message.find("] ") + 2 : dash + 3;
    throw InputError("not valid JSON: " + message.substr(cause),
                     position_at(source_, end == 0 ? 0 : end - 1));
  }

 private:
  /// Where the token just read starts. The parser reads one byte past a number; if that is a
  /// closing bracket, the next call gives a wrong place, but for no value.
  std::size_t token_start() {
    const std::size_t start = source_->text.find_first_not_of(" \t\r\n,:", read_to_);
    read_to_ =
        static_cast<std::size_t>(stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in));
    return start;
  }
  bool add(Json value) {
    value.offset_ = token_start();
    return place(std::move(value));
  }
  bool place(Json value) {
    (open_.empty() ? root_ : open_.back().items_.emplace_back()) = std::move(value);
    return true;
  }
  bool open(Json container) {
    container.offset_ = token_start();
    if (open_.size() == Json::max_depth) {
      throw TooLarge("JSON is nested deeper than the limit of " + std::to_string(Json::max_depth),
                     position_at(source_, container.offset_));
    }
    open_.push_back(std::move(container));
    return true;
  }

  std::shared_ptr<const Source> source_;
  std::istringstream stream_;
  std::size_t read_to_ = 0;
  std::vector<Json> open_;
  Json root_;
};

Json Json::object(std::initializer_list<Member> members) {
  Json result;
  result.kind_ = Kind::object;
  for (const Member& member : members) {
    result.set(member.first, member.second);
  }
  return result;
}

Json Json::array(std::vector<Json> items) {
  Json result;
  result.kind_ = Kind::array;
  result.items_ = std::move(items);
  return result;
}

Json Json::strings(const std::vector<std::string>& items) {
  return array(std::vector<Json>(items.begin(), items.end()));
}

Json Json::parse(const std::shared_ptr<const Source>& source) { return JsonReader(source).read(); }

Json Json::parse(std::string_view text) {
  return parse(std::make_shared<const Source>(Source{"<json>", std::string(text)}));
}

Json& Json::set(const std::string& key, Json value) {
  const auto found = std::find(keys_.begin(), keys_.end(), key);
  if (found != keys_.end()) {
    items_[static_cast<std::size_t>(found - keys_.begin())] = std::move(value);
    return *this;
  }
  return add(key, std::move(value));
}

Json& Json::add(std::string key, Json value) {
  keys_.push_back(std::move(key));
  return push(std::move(value));
}

Json& Json::push(Json item) {
  items_.push_back(std::move(item));
  return *this;
}

const Json* Json::find(std::string_view key) const {
  const auto found = std::find(keys_.begin(), keys_.end(), key);
  return found == keys_.end() ? nullptr : &items_[static_cast<std::size_t>(found - keys_.begin())];
}

const Json& Json::at(std::string_view key) const {
  const Json* member = find(key);
  if (member == nullptr) {
    throw InputError("the key '" + std::string(key) + "' is missing");
  }
  return *member;
}

std::string Json::dump() const {
  return json_text(*this, [](const Json& /*value*/, std::size_t /*depth*/) { return true; }) + "\n";
}

std::string Json::dump_records() const { return json_text(*this, breaks_records) + "\n"; }

std::string Json::line() const {
  return json_text(*this, [](const Json& /*value*/, std::size_t /*depth*/) { return false; });
}

}  // namespace proviso
