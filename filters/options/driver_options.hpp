#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace quire {

/// Finds the job options that a driver wrote into its PJL, and into its PostScript up to the end of the first
/// page's setup. It reads the program's words and runs none of it.
class DriverOptions {
 public:
  /// Nothing further into a document than this is looked at.
  static constexpr std::size_t most_bytes = 8 << 20;

  /// Takes the next piece of the document. Returns false once no more is needed.
  bool read(std::string_view bytes);
  /// The options that were found, by the names and values of IPP's job attributes. A tray may have a name,
  /// as "media-source", and a PostScript number, as "media-position".
  [[nodiscard]] std::map<std::string, std::string> found() const;

 private:
  void read_line(std::string_view line);
  void read_pjl(std::string_view line);
  void read_comment(std::string_view line);
  void read_code(std::string_view line);
  void read_word(std::string_view word);
  void set_copies(std::string_view value);

  std::string line_;
  std::size_t taken_ = 0;
  bool done_ = false;
  bool in_postscript_ = false;
  int pages_ = 0;
  int string_depth_ = 0;
  /// The depth of braces inside a procedure that is being defined, whose words do nothing yet.
  int definition_depth_ = 0;
  std::string key_;
  int copies_ = 1;
  int collated_sets_ = 1;
  std::map<std::string, std::string> options_;
  std::string duplex_;
  bool tumble_ = false;
};

}  // namespace quire
