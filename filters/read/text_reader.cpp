#include <fmt/core.h>

#include <algorithm>
#include <deque>

#include "filters/io/mapped_file.hpp"
#include "filters/read/plain_text.hpp"
#include "filters/read/reader.hpp"

namespace quire {
namespace {

constexpr std::size_t largest_text = 64 << 20;
/// At this size, 80 columns and 60 lines fit on A4 and on Letter, with room for marks above and below.
constexpr double text_size = 10;
constexpr double text_pitch = 11.5;
constexpr double text_margin = 50;
/// Shaping takes more than linear time, so an enormous line is shaped in pieces.
constexpr std::size_t longest_piece = 8192;

TextStyle text_style() {
  return {"Monospace", text_size};
}

class TextPages {
 public:
  TextPages(std::string text, Size size, const Typesetter& typesetter)
      : text_(std::move(text)),
        size_(size),
        area_(Rect::of(size).inset(std::min(text_margin, std::min(size.width, size.height) / 8))),
        typesetter_(&typesetter),
        columns_(static_cast<std::size_t>(area_.width /
                                          std::max(1.0, typesetter.set({"M", text_style()}).size().width))) {
    text_.erase(text_.find_last_not_of(" \t\n\f") + 1);
  }

  std::optional<Page> operator()() {
    if (waiting_.empty() && at_ >= text_.size()) return std::nullopt;
    const auto capacity = std::max<std::size_t>(1, static_cast<std::size_t>(area_.height / text_pitch));
    std::vector<std::string> lines;
    while (lines.size() < capacity && (!waiting_.empty() || take_line())) {
      lines.push_back(std::move(waiting_.front()));
      waiting_.pop_front();
    }
    // A form feed after a full page does not add an empty one.
    if (waiting_.empty() && text_[std::min(at_, text_.size())] == '\f') at_ += text_[at_ + 1] == '\n' ? 2 : 1;
    return Page{.size = size_,
                .layers =
                    [lines = std::move(lines), size = size_, area = area_, typesetter = typesetter_] {
                      return std::vector{drawn_layer(draw_lines(lines, area, *typesetter), size)};
                    },
                .oriented = true};
  }

 private:
  static Drawing draw_lines(const std::vector<std::string>& lines, const Rect& area,
                            const Typesetter& typesetter) {
    Drawing drawing;
    for (std::size_t row = 0; row < lines.size(); ++row) {
      if (lines[row].empty()) continue;
      const TextBlock block = typesetter.set({lines[row], text_style()});
      // A line with a taller fallback font stays centred on its row.
      drawing.add_text({block},
                       {block.right_to_left() ? area.right() - block.size().width : area.x,
                        area.y + (static_cast<double>(row) + 0.5) * text_pitch - block.size().height / 2},
                       {});
    }
    return drawing;
  }

  /// Wraps the next line into `waiting_`. Returns false at a form feed and at the end of the text.
  bool take_line() {
    if (at_ >= text_.size() || text_[at_] == '\f') return false;
    const std::string_view ahead = std::string_view(text_).substr(at_, longest_piece);
    std::size_t length = std::min(ahead.find_first_of("\n\f"), ahead.size());
    if (length == longest_piece && ahead.rfind(' ') != std::string_view::npos) length = ahead.rfind(' ') + 1;
    while ((text_[at_ + length] & 0xc0) == 0x80) --length;
    const std::string line = printable_line(ahead.substr(0, length));
    at_ += length + (text_[at_ + length] == '\n' ? 1 : 0);
    const bool surely_fits = line.size() <= columns_ &&
                             std::all_of(line.begin(), line.end(), [](unsigned char c) { return c < 0x80; });
    auto starts = surely_fits
                      ? std::vector<std::size_t>{0}
                      : typesetter_->set({line, text_style(), Align::left, area_.width}).line_starts();
    starts.push_back(line.size());
    for (std::size_t i = 0; i + 1 < starts.size(); ++i)
      waiting_.push_back(line.substr(starts[i], starts[i + 1] - starts[i]));
    return true;
  }

  std::string text_;
  Size size_;
  Rect area_;
  const Typesetter* typesetter_;
  std::size_t columns_;
  std::size_t at_ = 0;
  std::deque<std::string> waiting_;
};

}  // namespace

Reader read_text(Input input, const ReadContext& context) {
  const MappedFile file(input.take_file());
  if (file.bytes().size() > largest_text) {
    throw Failure(reason::unprintable,
                  fmt::format("The text is larger than the limit of {} MiB.", largest_text >> 20));
  }
  const Ticket& ticket = context.ticket;
  const Orientation orientation = ticket.layout.orientation;
  const bool landscape =
      orientation == Orientation::landscape || orientation == Orientation::reverse_landscape;
  const Size size = ticket.output.media.size();
  return TextPages(decode_document_text(file.bytes(), ticket.text_encoding), landscape ? size.turned() : size,
                   context.typesetter);
}

}  // namespace quire
