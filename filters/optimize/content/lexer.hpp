#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace quire {

/// Content that renderers might read in different ways, and which is therefore left as it is.
class UnclearContent : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An operator's name as a number to switch on; 0 for a name longer than any that PDF has.
constexpr std::uint32_t op(std::string_view name) {
  std::uint32_t code = 0;
  for (const char letter : name) code = code << 8 | static_cast<unsigned char>(letter);
  return name.size() > 3 ? 0 : code;
}

struct Operand {
  /// The letters are those of `ContentCommand::shape`.
  enum class Kind : char { number = 'n', name = '/', string = 's', open = '[', close = ']', other = '?' };

  Kind kind = Kind::other;
  std::string_view text;
  double number = 0;
};

/// An operator with its operands, as views of the source. An inline image is one command, BI.
struct ContentCommand {
  std::uint32_t code = 0;
  std::string_view text;
  std::vector<Operand> operands;
  /// A letter for each operand: "/n" for a well-formed Tf.
  std::string shape;

  [[nodiscard]] bool has_numbers(std::size_t count) const {
    return shape.size() == count && shape.find_first_not_of('n') == std::string::npos;
  }
  [[nodiscard]] double number(std::size_t index) const { return operands[index].number; }
  /// Its one operand with the #xx escapes undone, if that is a name; otherwise empty.
  [[nodiscard]] std::string name() const;
  [[nodiscard]] bool has_name(std::string_view name) const;
  /// In an inline image's dictionary: the token after `key`, or the first in the array after it.
  [[nodiscard]] std::string_view entry(std::string_view key) const;
};

/// Splits a content stream into commands. Unlike qpdf's tokenizer it repairs nothing, and it keeps each
/// number's spelling, on which a renderer's rounding depends.
class ContentLexer {
 public:
  explicit ContentLexer(std::string_view source) : source_(source) {}

  /// False at the end. Throws UnclearContent.
  bool next(ContentCommand& command);

 private:
  void skip_blanks();
  void skip_word();
  void skip_string();
  void skip_image_data(const ContentCommand& image);
  Operand token();

  std::string_view source_;
  std::size_t at_ = 0;
  bool seen_image_ = false;
};

/// The bytes that a string operand stands for.
std::string string_bytes(std::string_view text);

/// A name operand with its #xx escapes undone, slash included.
std::string name_bytes(std::string_view text);

}  // namespace quire
