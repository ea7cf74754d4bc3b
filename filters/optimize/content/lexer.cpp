#include "filters/optimize/content/lexer.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace quire {
namespace {

constexpr std::size_t most_operands = 1 << 20;
/// Past this, renderers overflow in different ways.
constexpr double largest_number = 2e9;

bool is_blank(char letter) {
  return letter == ' ' || letter == '\n' || letter == '\r' || letter == '\t' || letter == '\f' || letter == 0;
}

bool is_delimiter(char letter) {
  return letter == '/' || letter == '(' || letter == ')' || letter == '<' || letter == '>' || letter == '[' ||
         letter == ']' || letter == '%' || letter == '{' || letter == '}';
}

int hex_value(char letter) {
  if (letter >= '0' && letter <= '9') return letter - '0';
  const int lower = letter | 0x20;
  return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

double read_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const auto read = std::from_chars(text.data(), text.data() + text.size(), value, std::chars_format::fixed);
  if (read.ec != std::errc{} || read.ptr != text.data() + text.size() || !(std::abs(value) < largest_number))
    throw UnclearContent("a malformed number");
  return value;
}

bool is_operator(const Operand& token) {
  return token.kind == Operand::Kind::other && !is_delimiter(token.text[0]) && token.text != "true" &&
         token.text != "false" && token.text != "null";
}

bool is_name(const Operand& token, std::string_view name) {
  return token.kind == Operand::Kind::name && name_bytes(token.text) == name;
}

std::string hex_bytes(std::string_view digits) {
  std::string bytes;
  bool high = true;
  for (const char digit : digits) {
    const int value = hex_value(digit);
    if (value < 0) continue;
    if (high) bytes += '\0';
    bytes.back() = static_cast<char>(bytes.back() | value << (high ? 4 : 0));
    high = !high;
  }
  return bytes;
}

}  // namespace

std::string ContentCommand::name() const {
  return shape == "/" ? name_bytes(operands[0].text) : "";
}

bool ContentCommand::has_name(std::string_view name) const {
  return std::ranges::any_of(operands, [&](const Operand& operand) { return is_name(operand, name); });
}

std::string_view ContentCommand::entry(std::string_view key) const {
  auto at = std::ranges::find_if(operands, [&](const Operand& operand) { return is_name(operand, key); });
  if (at != operands.end()) ++at;
  if (at != operands.end() && at->kind == Operand::Kind::open) ++at;
  return at == operands.end() ? "" : at->text;
}

void ContentLexer::skip_blanks() {
  while (at_ < source_.size()) {
    if (source_[at_] == '%') {
      const auto comment = source_.substr(at_, source_.find_first_of("\r\n", at_) - at_);
      if (seen_image_ && comment.find("EI") != std::string_view::npos)
        throw UnclearContent("an inline image with no clear end");
      at_ += comment.size();
    } else if (is_blank(source_[at_])) {
      ++at_;
    } else {
      return;
    }
  }
}

void ContentLexer::skip_word() {
  while (at_ < source_.size() && !is_blank(source_[at_]) && !is_delimiter(source_[at_])) ++at_;
}

void ContentLexer::skip_string() {
  for (std::size_t depth = 1; depth > 0; ++at_) {
    if (at_ >= source_.size()) throw UnclearContent("a string with no end");
    if (source_[at_] == '(') ++depth;
    if (source_[at_] == ')') --depth;
    if (source_[at_] == '\\') ++at_;
  }
}

/// Takes the first EI for the end. If that was part of the data, the true one turns up later as a stray
/// operator, and the stream is left alone.
void ContentLexer::skip_image_data(const ContentCommand& image) {
  seen_image_ = true;
  // ASCII85 is full of the letters EI, but marks its own end.
  const std::string_view filter = image.entry(image.has_name("/F") ? "/F" : "/Filter");
  if (filter == "/A85" || filter == "/ASCII85Decode") at_ = source_.find("~>", at_);
  do {
    at_ = source_.find("EI", at_);
    if (at_ == std::string_view::npos) throw UnclearContent("an inline image with no end");
    at_ += 2;
  } while (at_ < source_.size() && !is_blank(source_[at_]) && !is_delimiter(source_[at_]) &&
           source_[at_] != 'Q');
  if (at_ < source_.size() && !is_blank(source_[at_]))
    throw UnclearContent("an inline image with no clear end");
}

Operand ContentLexer::token() {
  using Kind = Operand::Kind;
  const std::size_t start = at_;
  const char first = source_[at_++];
  const auto made = [&](Kind kind) { return Operand{kind, source_.substr(start, at_ - start)}; };
  if (first == '[') return made(Kind::open);
  if (first == ']') return made(Kind::close);
  if (first == '(') {
    skip_string();
    return made(Kind::string);
  }
  if ((first == '<' || first == '>') && at_ < source_.size() && source_[at_] == first) {
    ++at_;
    return made(Kind::other);
  }
  if (first == '<') {
    while (at_ < source_.size() && (hex_value(source_[at_]) >= 0 || is_blank(source_[at_]))) ++at_;
    if (at_ == source_.size() || source_[at_] != '>') throw UnclearContent("a malformed string");
    ++at_;
    return made(Kind::string);
  }
  if (first != '/' && is_delimiter(first)) throw UnclearContent("a stray delimiter");
  skip_word();
  if (first == '/') return made(Kind::name);
  if ((first < '0' || first > '9') && first != '-' && first != '+' && first != '.') return made(Kind::other);
  Operand number = made(Kind::number);
  number.number = read_number(number.text);
  return number;
}

bool ContentLexer::next(ContentCommand& command) {
  command.operands.clear();
  command.shape.clear();
  skip_blanks();
  if (at_ == source_.size()) return false;
  const std::size_t start = at_;
  bool in_image = false;
  for (std::ptrdiff_t depth = 0; at_ < source_.size() && depth >= 0; skip_blanks()) {
    const Operand read = token();
    if (!is_operator(read)) {
      if (read.text == "[" || read.text == "<<") ++depth;
      if (read.text == "]" || read.text == ">>") --depth;
      if (command.operands.size() == most_operands) break;
      command.operands.push_back(read);
      command.shape += static_cast<char>(read.kind);
    } else if (read.text == "BI" && !in_image && command.operands.empty()) {
      in_image = true;
    } else {
      if (depth != 0 || in_image != (read.text == "ID") || read.text == "BI" || read.text.ends_with("EI"))
        break;
      if (in_image) skip_image_data(command);
      command.code = op(in_image ? "BI" : read.text);
      command.text = source_.substr(start, at_ - start);
      return true;
    }
  }
  throw UnclearContent("a malformed command");
}

std::string string_bytes(std::string_view text) {
  const std::string_view body = text.substr(1, text.size() - 2);
  if (text[0] == '<') return hex_bytes(body);
  const auto is_octal = [&](std::size_t at) {
    return at < body.size() && body[at] >= '0' && body[at] <= '7';
  };
  std::string bytes;
  for (std::size_t at = 0; at < body.size();) {
    if (body[at++] != '\\') {
      bytes += body[at - 1];
    } else if (is_octal(at)) {
      int value = 0;
      for (int digits = 0; digits < 3 && is_octal(at); ++digits) value = value * 8 + body[at++] - '0';
      bytes += static_cast<char>(value);
    } else if (body.substr(at).starts_with("\r\n")) {
      at += 2;
    } else if (const char letter = body[at++]; letter != '\r' && letter != '\n') {
      const auto escape = std::string_view("nrtbf").find(letter);
      bytes += escape == std::string_view::npos ? letter : "\n\r\t\b\f"[escape];
    }
  }
  return bytes;
}

std::string name_bytes(std::string_view text) {
  std::string bytes;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '#' && at + 2 < text.size() && hex_value(text[at + 1]) >= 0 &&
        hex_value(text[at + 2]) >= 0) {
      bytes += hex_bytes(text.substr(at + 1, 2));
      at += 2;
    } else {
      bytes += text[at];
    }
  }
  return bytes;
}

}  // namespace quire
