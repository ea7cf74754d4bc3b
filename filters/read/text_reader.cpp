#include <fmt/core.h>

#include <algorithm>
#include <deque>

#include "core/base/text.hpp"
#include "filters/io/mapped_file.hpp"
#include "filters/read/plain_text.hpp"
#include "filters/read/reader.hpp"
#include "filters/read/text_grid.hpp"

namespace quire {
namespace {

constexpr std::size_t largest_text = 64 << 20;
/// Shaping takes more than linear time, so an enormous line is shaped in pieces.
constexpr std::size_t longest_piece = 8192;

/// A wide character is drawn at most this much larger, to fill its two columns.
constexpr double widest_stretch = 1.25;

TextStyle text_style(double size) {
  return {"Monospace", size};
}

bool has_wide_characters(std::string_view line) {
  while (const auto character = take_character(line)) {
    if (columns_of(*character) == 2) return true;
  }
  return false;
}

/// Takes the characters off `line` that are all wide, or all narrow.
std::string_view take_run(std::string_view& line, bool& wide) {
  const std::string_view whole = line;
  for (std::string_view rest = line; const auto character = take_character(rest); line = rest) {
    const int columns = columns_of(*character);
    if (line.size() == whole.size()) wide = columns == 2;
    if (columns != 0 && (columns == 2) != wide) break;
  }
  return whole.substr(0, whole.size() - line.size());
}

/// Returns where each row of a line starts, counting columns. A row ends after a space if there is one near.
std::vector<std::size_t> wrap_by_columns(std::string_view line, std::size_t columns) {
  std::vector<std::size_t> starts{0};
  std::size_t used = 0;
  for (std::string_view rest = line;;) {
    const std::size_t at = line.size() - rest.size();
    const auto character = take_character(rest);
    if (!character) return starts;
    if (used > 0 && used + columns_of(*character) > columns) {
      const std::size_t space = line.rfind(' ', at - 1);
      const bool in_word = *character != ' ' && columns_of(*character) == 1 &&
                           space != std::string_view::npos && space > starts.back() &&
                           at - space < columns / 2;
      starts.push_back(in_word ? space + 1 : at);
      used = columns_of(line.substr(starts.back(), at - starts.back()));
    }
    used += columns_of(*character);
  }
}

/// No font has wide characters of exactly two of this one's columns, so each run is placed by itself.
void draw_in_columns(Drawing& drawing, std::string_view line, double middle, const TextGrid& grid,
                     const Typesetter& typesetter) {
  const TextBlock sample = typesetter.set({"M", text_style(grid.font_size)});
  const double baseline = middle - sample.size().height / 2 + sample.baseline();
  bool wide = false;
  for (double x = grid.area.x;;) {
    const std::string_view run = take_run(line, wide);
    if (run.empty()) return;
    const double room = static_cast<double>(columns_of(run)) * grid.column_width;
    const TextBlock block = typesetter.set({std::string(run), text_style(grid.font_size)});
    const double scale = std::min(room / std::max(block.size().width, 0.01), wide ? widest_stretch : 1);
    drawing.add_text({block, scale}, {x, baseline - block.baseline() * scale}, {});
    x += room;
  }
}

class TextPages {
 public:
  TextPages(std::string text, Size size, const Layout& layout, const Typesetter& typesetter)
      : text_(std::move(text)),
        size_(size),
        grid_(text_grid_for(text_, size, layout,
                            std::max(0.1, typesetter.set({"M", text_style(1)}).size().width))),
        typesetter_(&typesetter) {
    text_.erase(text_.find_last_not_of(" \t\n\f") + 1);
  }

  std::optional<Page> operator()() {
    if (waiting_.empty() && at_ >= text_.size()) return std::nullopt;
    std::vector<std::string> lines;
    while (lines.size() < grid_.rows && (!waiting_.empty() || take_line())) {
      lines.push_back(std::move(waiting_.front()));
      waiting_.pop_front();
    }
    // A form feed after a full page does not add an empty one.
    if (waiting_.empty() && text_[std::min(at_, text_.size())] == '\f') at_ += text_[at_ + 1] == '\n' ? 2 : 1;
    return Page{.size = size_,
                .layers =
                    [lines = std::move(lines), size = size_, grid = grid_, typesetter = typesetter_] {
                      return std::vector{drawn_layer(draw_lines(lines, grid, *typesetter), size)};
                    },
                .oriented = true};
  }

 private:
  static Drawing draw_lines(const std::vector<std::string>& lines, const TextGrid& grid,
                            const Typesetter& typesetter) {
    Drawing drawing;
    for (std::size_t row = 0; row < lines.size(); ++row) {
      if (lines[row].empty()) continue;
      const double middle = grid.area.y + (static_cast<double>(row) + 0.5) * grid.line_pitch;
      const TextBlock block = typesetter.set({lines[row], text_style(grid.font_size)});
      if (!block.right_to_left() && has_wide_characters(lines[row])) {
        draw_in_columns(drawing, lines[row], middle, grid, typesetter);
        continue;
      }
      // A line with a taller fallback font stays centred on its row.
      drawing.add_text({block},
                       {block.right_to_left() ? grid.area.right() - block.size().width : grid.area.x,
                        middle - block.size().height / 2},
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
    const bool surely_fits = line.size() <= grid_.columns &&
                             std::all_of(line.begin(), line.end(), [](unsigned char c) { return c < 0x80; });
    auto starts =
        surely_fits ? std::vector<std::size_t>{0}
        : has_wide_characters(line)
            ? wrap_by_columns(line, grid_.columns)
            : typesetter_->set({line, text_style(grid_.font_size), Align::left, grid_.area.width + 0.1})
                  .line_starts();
    starts.push_back(line.size());
    for (std::size_t i = 0; i + 1 < starts.size(); ++i)
      waiting_.push_back(line.substr(starts[i], starts[i + 1] - starts[i]));
    return true;
  }

  std::string text_;
  Size size_;
  TextGrid grid_;
  const Typesetter* typesetter_;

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
                   ticket.layout, context.typesetter);
}

}  // namespace quire
