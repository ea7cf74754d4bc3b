#include "filters/pcl_xl/escapes.hpp"

#include <utility>

#include "filters/io/escape.hpp"
#include "filters/pcl_xl/tokens.hpp"

namespace quire {
namespace {

// PCL XL Feature Reference, protocol class 2.0, appendices B and E.
constexpr unsigned read_char = 0x53;
constexpr unsigned read_image = 0xb1;
constexpr unsigned data_with_long_length = 0xfa;
constexpr unsigned data_with_short_length = 0xfb;
constexpr unsigned palette_data = 6;
constexpr unsigned compress_mode = 101;
constexpr char no_compression = 0;
constexpr char rle_compression = 1;
constexpr std::size_t bitmap_glyph_header = 10;

std::string unpack_bits(std::string_view packed) {
  constexpr std::size_t no_operation = 128;
  std::string bytes;
  while (packed.size() > 1) {
    const std::size_t code = static_cast<unsigned char>(packed.front());
    packed.remove_prefix(1);
    if (code == no_operation) continue;
    const std::string_view taken = packed.substr(0, code < no_operation ? code + 1 : 1);
    code < no_operation ? bytes.append(taken) : bytes.append(257 - code, taken.front());
    packed.remove_prefix(taken.size());
  }
  return bytes;
}

std::string embedded_data(const std::string& data) {
  std::string token(1, static_cast<char>(data_with_long_length));
  for (int shift = 0; shift < 32; shift += 8) token += static_cast<char>(data.size() >> shift);
  return token + data;
}

/// Changes the lowest bit of the last byte of each escape that ends after the first `header` bytes.
std::string with_lowest_bits_changed(std::string_view token, std::size_t header) {
  std::string changed(token);
  for (auto at = changed.find(universal_exit_language); at != std::string::npos;
       at = changed.find(universal_exit_language, at + 1)) {
    if (const std::size_t last = at + universal_exit_language.size() - 1; last >= header) changed[last] ^= 1;
  }
  return changed;
}

class EscapeRecoder {
 public:
  explicit EscapeRecoder(std::string_view job) : job_(job), reader_(job) {}

  std::optional<std::string> run() {
    std::string_view previous;
    while (const auto token = reader_.next()) {
      const std::string_view bytes = reader_.stream().substr(token->offset);
      if (token->attribute == compress_mode && previous.size() == 2) mode_ = previous.substr(1);
      if (token->attribute == palette_data && holds_escape(previous))
        replace(previous, with_lowest_bits_changed(previous, 0));
      if ((token->tag == data_with_long_length || token->tag == data_with_short_length) &&
          holds_escape(bytes))
        recode_data(bytes, token->tag == data_with_long_length ? 5 : 2);
      if (token->is_operator()) {
        operator_ = token->tag;
        operator_mode_ = std::exchange(mode_, {});
      }
      previous = bytes;
    }
    if (copied_ == 0) return std::nullopt;
    result_ += job_.substr(copied_);
    return std::move(result_);
  }

 private:
  /// `header` is the size of the token's tag and length.
  void recode_data(std::string_view token, std::size_t header) {
    const std::string_view data = token.substr(header);
    if (operator_ == read_char && data.starts_with(std::string_view("\0\0", 2))) {
      replace(token, with_lowest_bits_changed(token, header + bitmap_glyph_header));
    } else if (operator_ == read_image && operator_mode_.starts_with(no_compression)) {
      replace(std::exchange(operator_mode_, {}), {&rle_compression, 1});
      replace(token, embedded_data(pack_without_escapes(data)));
    } else if (operator_ == read_image && operator_mode_.starts_with(rle_compression)) {
      replace(token, embedded_data(pack_without_escapes(unpack_bits(data))));
    }
  }

  /// `part` lies in the job, after every part that was replaced before.
  void replace(std::string_view part, std::string_view with) {
    const auto start = static_cast<std::size_t>(part.data() - job_.data());
    if (start < copied_) throw escape_refusal();
    result_ += job_.substr(copied_, start - copied_);
    result_ += with;
    copied_ = start + part.size();
  }

  std::string_view job_;
  PclXlReader reader_;
  std::string result_;
  std::size_t copied_ = 0;
  /// The last operator, which owns the data after it.
  unsigned operator_ = 0;
  /// The byte that holds its CompressMode, and the one for the next operator. Each is empty if there is none.
  std::string_view operator_mode_;
  std::string_view mode_;
};

}  // namespace

std::optional<std::string> recode_escapes(std::string_view job) {
  return EscapeRecoder(job).run();
}

}  // namespace quire
