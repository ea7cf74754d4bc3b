#include "filters/pcl_xl/job.hpp"

#include <algorithm>
#include <map>
#include <utility>
#include "filters/pcl_xl/glyph_runs.hpp"
#include "filters/pcl_xl/pictures.hpp"
#include "filters/pcl_xl/stencils.hpp"
#include "filters/pcl_xl/tokens.hpp"

namespace quire {
namespace {

int pcl_xl_source(const std::string& tray) {
  // On HP's printers tray 1 is the multi-purpose tray, 2 and 3 are the upper and lower cassettes, 4 is the
  // third cassette, and the rest count on as external trays.
  if (const auto number = tray_number(tray)) return *number <= 3 ? *number + 2 : *number + 3;
  const std::map<std::string, int> named{{"manual", 2}, {"by-pass-tray", 3}, {"main", 4},
                                         {"top", 4},    {"alternate", 5},    {"middle", 5},
                                         {"bottom", 5}, {"envelope", 6},     {"large-capacity", 7}};
  constexpr int automatic = 1;
  return named.contains(tray) ? named.at(tray) : automatic;
}

/// The first line of the stream. It asks for no later protocol class than the pictures need.
std::string stream_header(const Splices& splices) {
  auto latest = CodedPicture::Coding::run_length;
  for (const Splice& splice : splices.all()) {
    if (const auto* picture = std::get_if<std::shared_ptr<const CodedPicture>>(&splice.content))
      latest = std::max(latest, (*picture)->coding);
  }
  return ") HP-PCL XL;" + std::string(spelled("1;1", "2;0", "2;1").at(static_cast<std::size_t>(latest))) +
         "\n";
}

class PclXlCopier {
 public:
  PclXlCopier(Sink& sink, std::string_view job, const Output& output, const Splices& splices)
      : sink_(sink), reader_(job), splices_(splices), stencils_(splices, output) {}

  void run(const std::vector<SidePaper>& papers) {
    sink_.write(stream_header(splices_));
    for (PclXlCommand command; reader_.next(command);) {
      if (take_text(command)) continue;
      sink_.write(glyphs_.take().bytes());
      sink_.write(std::exchange(cursor_command_, {}));
      take_other(command, papers);
    }
  }

 private:
  static unsigned number_of(XlAttribute name) { return static_cast<unsigned>(name); }

  /// Returns whether the command has been dealt with as a part of a run of letters.
  bool take_text(const PclXlCommand& command) {
    using enum XlAttribute;
    switch (static_cast<XlOperator>(command.tag)) {
      case XlOperator::set_cursor:
        // Two in a row start two parts of a path, and both count.
        if (!cursor_command_.empty()) sink_.write(glyphs_.take().bytes() + std::string(cursor_command_));
        cursor_command_ = command.bytes;
        cursor_ = {command.number(number_of(point)), command.number(number_of(point), 1)};
        return true;
      case XlOperator::begin_char:
        font_ = command.value(number_of(font_name));
        return true;
      case XlOperator::read_char:
        glyphs_.define(font_, command.number(number_of(char_code)), command.data);
        return true;
      case XlOperator::end_char:
        return true;
      case XlOperator::text:
        if (!glyphs_.show(command.number(number_of(text_data)), cursor_.first, cursor_.second)) return false;
        cursor_command_ = {};
        return true;
      default:
        return false;
    }
  }

  void take_other(const PclXlCommand& command, const std::vector<SidePaper>& papers) {
    switch (static_cast<XlOperator>(command.tag)) {
      case XlOperator::open_data_source:
        sink_.write(command.bytes);
        return sink_.write(stencils_.definitions().bytes());
      case XlOperator::begin_page:
        return begin_page(command, papers.at(page_));
      case XlOperator::begin_image:
        image_start_ = command.bytes;
        return;
      case XlOperator::read_image:
        if (!image_start_.empty() && command.data.size() < longest_placeholder)
          splice_ = splices_.find(command.data);
        sink_.write(splice_ != nullptr ? code_of(*splice_).bytes() : std::string(image_start_));
        image_start_ = {};
        if (splice_ == nullptr) sink_.write(command.bytes);
        return;
      case XlOperator::end_image:
        if (std::exchange(splice_, nullptr) == nullptr)
          sink_.write(std::string(std::exchange(image_start_, {})).append(command.bytes));
        return;
      default:
        return sink_.write(command.bytes);
    }
  }

  void begin_page(const PclXlCommand& command, const SidePaper& paper) {
    std::string bytes(command.bytes);
    const auto set = [&](XlAttribute name, int value) {
      if (const auto old = command.value(number_of(name)); old.size() == 1)
        bytes.at(old.data() - command.bytes.data()) = static_cast<char>(value);
    };
    set(XlAttribute::media_source, pcl_xl_source(paper.tray));
    set(XlAttribute::duplex_page_side, static_cast<int>(page_++ % 2));
    sink_.write(bytes);
  }

  XlCommands code_of(const Splice& splice) {
    if (const auto* picture = std::get_if<std::shared_ptr<const CodedPicture>>(&splice.content))
      return pcl_xl_picture(**picture, splice.place);
    return stencils_.paint(*std::get<std::shared_ptr<const Stencils>>(splice.content));
  }

  static constexpr std::size_t longest_placeholder = 200;

  Sink& sink_;
  PclXlReader reader_;
  const Splices& splices_;
  PclXlStencils stencils_;
  GlyphRuns glyphs_;
  std::size_t page_ = 0;
  std::string_view font_;
  std::pair<int, int> cursor_;
  /// These two commands are held back until the next one shows whether they are needed.
  std::string_view cursor_command_;
  std::string_view image_start_;
  /// It is set from the data of a placeholder to that image's end.
  const Splice* splice_ = nullptr;
};

}  // namespace

void write_pcl_xl(Sink& sink, std::string_view job, const Output& output,
                  const std::vector<SidePaper>& papers, const Splices& splices) {
  PclXlCopier(sink, job, output, splices).run(papers);
}

}  // namespace quire
