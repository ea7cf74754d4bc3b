#include "filters/flatten/page_reader.hpp"

#include <fmt/core.h>
#include <algorithm>
#include <qpdf/Buffer.hh>
#include <utility>
#include "filters/flatten/graphics_state.hpp"
#include "filters/pdf_objects/entry.hpp"
#include "filters/splice/stencil.hpp"

namespace quire {
namespace {

constexpr int deepest_form = 20;
constexpr long most_commands = 20'000'000;
constexpr long most_forms = 20'000;

using Kind = Painting::Kind;

Bounds box_in(QPDFObjectHandle rectangle) {
  if (!rectangle.isRectangle()) return Bounds::everywhere();
  const auto box = rectangle.getArrayAsRectangle();
  return Bounds::between({box.llx, box.lly}, {box.urx, box.ury});
}

/// The content of a form or of a page of quire-compose's, if every renderer will read it as we do.
std::optional<std::string> clear_content(QPDFObjectHandle stream) {
  try {
    const auto data = stream.getStreamData();
    std::string content(reinterpret_cast<const char*>(data->getBuffer()), data->getSize());
    ContentCommand command;
    for (ContentLexer lexer(content); lexer.next(command);) {
    }
    return content;
  } catch (const std::runtime_error&) {
    return std::nullopt;
  }
}

QPDFObjectHandle numbered(const std::vector<QPDFObjectHandle>& objects) {
  QPDFObjectHandle names = QPDFObjectHandle::newDictionary();
  for (std::size_t index = 0; index < objects.size(); ++index)
    names.replaceKey(fmt::format("/Q{}", index), objects[index]);
  return names;
}

/// The state of the reading of one content stream.
struct OpenStream {
  QPDFObjectHandle resources;
  PaintingState state;
  int depth = 0;
  std::vector<PaintingState> saved;
  Bounds path;
  bool path_clips = false;

  bool in_text = false;
  TextExtent extent;
  Painting text{Kind::invisible, {}, true};
  /// Where the copy has each command of the text object that shows letters, and whether those clip.
  std::vector<std::tuple<std::size_t, std::size_t, bool>> shown;

  std::string copy;
  std::vector<QPDFObjectHandle> objects;
  bool paints = false;
};

}  // namespace

class PageReader::Pass {
 public:
  Pass(PageReader& reader, std::function<Treatment(const Painting&)> treat, bool copies)
      : reader_(reader), treat_(std::move(treat)), copies_(copies) {}

  OpenStream read_page(const QPDFObjectHandle& page) {
    const auto content = clear_content(entry_of(page, "/Contents"));
    if (!content) throw UnclearContent("The page's content cannot be read.");
    return read(*content, {entry_of(page, "/Resources"), {.clip = box_in(entry_of(page, "/MediaBox"))}});
  }

 private:
  OpenStream read(std::string_view content, OpenStream stream) {
    const std::function is_hard = [this](const QPDFObjectHandle& pattern) {
      return is_pcl_xl() || reader_.survey_.needs_flattening(pattern);
    };
    ContentCommand command;
    for (ContentLexer lexer(content); lexer.next(command);) {
      if (++commands_ > most_commands) throw UnclearContent("The page has too many commands.");
      stream.state.follow(command, stream.resources, is_hard);
      stream.extent.follow(command, stream.state.text);
      if (take(command, stream)) write(stream, command.text);
    }
    end_text(stream);
    return stream;
  }

  [[nodiscard]] bool is_pcl_xl() const { return reader_.output_.language == Language::pcl_xl; }

  void write(OpenStream& stream, std::string_view commands) const {
    if (copies_) stream.copy.append(commands).append("\n");
  }

  /// Returns whether the command has yet to be copied.
  bool take(const ContentCommand& command, OpenStream& stream) {
    switch (command.code) {
      case op("q"):
        stream.saved.push_back(stream.state);
        return true;
      case op("Q"):
        if (stream.saved.empty()) return false;
        stream.state = stream.saved.back();
        stream.saved.pop_back();
        return true;
      case op("m"):
      case op("l"):
      case op("c"):
      case op("v"):
      case op("y"):
      case op("re"):
        extend_path(command, stream);
        return true;
      case op("W"):
      case op("W*"):
        stream.path_clips = true;
        return true;
      case op("n"):
        return paint_path(stream, false, false);
      case op("f"):
      case op("F"):
      case op("f*"):
        return paint_path(stream, true, false);
      case op("S"):
      case op("s"):
        return paint_path(stream, false, true);
      case op("B"):
      case op("B*"):
      case op("b"):
      case op("b*"):
        return paint_path(stream, true, true);
      case op("BT"):
        stream.in_text = true;
        return true;
      case op("ET"):
        end_text(stream);
        return true;
      case op("Tj"):
      case op("TJ"):
      case op("'"):
      case op("\""):
        show_text(command, stream);
        return false;
      case op("sh"):
        return paint(stream, {Kind::flattened, Bounds::everywhere()}).kept;
      case op("BI"):
        return paint(stream, {kind_of(stream.state, true, false), unit_square(stream.state)}).kept;
      case op("Do"):
        draw_object(entry_of(entry_of(stream.resources, "/XObject"), command.name()), stream);
        return false;
      default:
        return true;
    }
  }

  static Bounds unit_square(const PaintingState& state) { return Bounds{0, 0, 1, 1}.mapped(state.to_page); }

  static Kind kind_of(const PaintingState& state, bool fills, bool strokes) {
    const auto is_hard = [](PaintingState::Ink ink) { return ink.alpha < 1 || ink.hard_pattern; };
    if ((!fills || state.fill.alpha <= 0) && (!strokes || state.stroke.alpha <= 0)) return Kind::invisible;
    return state.has_effect() || (fills && is_hard(state.fill)) || (strokes && is_hard(state.stroke))
               ? Kind::flattened
               : Kind::plain;
  }

  Treatment paint(OpenStream& stream, Painting painting) {
    if (!painting.is_text) painting.bounds = painting.bounds.intersect(stream.state.clip);
    Treatment treatment = treat_(painting);
    stream.paints = stream.paints || treatment.kept;
    return treatment;
  }

  static void extend_path(const ContentCommand& command, OpenStream& stream) {
    const Matrix& to_page = stream.state.to_page;
    if (command.code == op("re") && command.has_numbers(4)) {
      const Point corner{command.number(0), command.number(1)};
      return stream.path.add(
          Bounds::between(corner, {corner.x + command.number(2), corner.y + command.number(3)})
              .mapped(to_page));
    }
    for (std::size_t at = 0; at + 1 < command.operands.size(); at += 2)
      stream.path.add(to_page.apply(Point{command.number(at), command.number(at + 1)}));
  }

  bool paint_path(OpenStream& stream, bool fills, bool strokes) {
    PaintingState& state = stream.state;
    const Bounds path = std::exchange(stream.path, {});
    const bool kept =
        (fills || strokes) &&
        paint(stream, {kind_of(state, fills, strokes), path.padded(strokes ? state.stroke_reach() : 0)}).kept;
    if (std::exchange(stream.path_clips, false) && !path.empty()) state.clip = state.clip.intersect(path);
    if (!kept) write(stream, "n");
    return kept;
  }

  void show_text(const ContentCommand& command, OpenStream& stream) {
    const PaintingState& state = stream.state;
    const int mode = state.text.mode;
    const bool strokes = mode % 4 == 1 || mode % 4 == 2;
    Kind kind = mode % 4 == 3 ? Kind::plain : kind_of(state, mode % 2 == 0, strokes);
    if (kind == Kind::plain && reader_.survey_.needs_flattening(state.text.font)) kind = Kind::flattened;
    const Bounds box = stream.extent.show(command, state.text).mapped(state.to_page);
    if (kind != Kind::plain)
      stream.text.bounds.add(box.padded(strokes ? state.stroke_reach() : 0).intersect(state.clip));
    stream.text.kind = stream.shown.empty() || stream.text.kind == kind ? kind : Kind::flattened;

    // The settings that " makes have to stay if its letters go.
    if (command.shape == "nns")
      write(stream, fmt::format("{} Tw {} Tc", command.operands[0].text, command.operands[1].text));
    const bool clips = mode >= 4;
    const std::size_t start = stream.copy.size();
    write(stream, clips ? fmt::format("{0} Tr {1} {0} Tr", mode, command.text) : std::string(command.text));
    stream.shown.emplace_back(start, stream.copy.size() - start, clips);
    if (!stream.in_text) end_text(stream);
  }

  void end_text(OpenStream& stream) {
    stream.in_text = false;
    if (stream.shown.empty()) return;
    if (!paint(stream, stream.text).kept && copies_) {
      // Letters that clip go on doing so, in the mode that paints nothing.
      for (const auto& [start, length, clips] : stream.shown)
        stream.copy.replace(start, clips ? 1 : length, clips ? 1 : length, clips ? '7' : ' ');
    }
    stream.shown.clear();
    stream.text.bounds = {};
  }

  void call(OpenStream& stream, const QPDFObjectHandle& object) const {
    write(stream, fmt::format("/Q{} Do", stream.objects.size()));
    if (copies_) stream.objects.push_back(object);
  }

  void paint_object(OpenStream& stream, const Painting& painting) {
    if (const Treatment treatment = paint(stream, painting); treatment.kept)
      call(stream, treatment.substitute.value_or(painting.object));
  }

  /// PCL XL turns an image only by quarters, and its coordinates have 16 bits.
  [[nodiscard]] bool can_place_image(const PaintingState& state) const {
    const double reach = 30000 * points_per_inch / reader_.output_.resolution.finest();
    return !is_pcl_xl() ||
           (state.square && Bounds{-reach / 2, -reach / 2, reach, reach}.contains(unit_square(state)));
  }

  void draw_image(QPDFObjectHandle image, OpenStream& stream) {
    // Ghostscript would smooth it up to the printer's resolution, and send that.
    image.getDict().removeKey("/Interpolate");
    const PaintingState& state = stream.state;
    QPDFObjectHandle is_stencil = entry_of(image, "/ImageMask");
    PaintingState own = state;
    const bool colored = !is_stencil.isBool() || !is_stencil.getBoolValue();
    own.fill.hard_pattern = state.fill.hard_pattern && !colored;
    Kind kind = kind_of(own, true, false);
    if (kind == Kind::plain && colored)
      kind = has_mask(image) || !can_place_image(state) ? Kind::flattened : Kind::image;
    paint_object(stream, {kind, unit_square(state), false, image, state.to_page});
  }

  void draw_object(QPDFObjectHandle object, OpenStream& stream) {
    if (!object.isStream()) return;
    if (entry_of(object, "/Subtype").isNameAndEquals("/Image")) return draw_image(object, stream);
    PaintingState inside = stream.state;
    if (QPDFObjectHandle matrix = entry_of(object, "/Matrix"); matrix.isMatrix()) {
      const auto own = matrix.getArrayAsMatrix();
      inside.transform({own.a, own.b, own.c, own.d, own.e, own.f});
    }
    inside.clip = inside.clip.intersect(box_in(entry_of(object, "/BBox")).mapped(inside.to_page));
    const auto as_a_whole = [&](Kind kind) {
      paint_object(stream, {kind, inside.clip, false, object, inside.to_page});
    };
    if (stream.depth == 0 && entry_of(object, stencils_key).isStream() && inside.square)
      return as_a_whole(Kind::stencils);
    const bool inherits_plain =
        inside.is_opaque() && !inside.fill.hard_pattern && !inside.stroke.hard_pattern;
    // A group is mixed with the page as one, so its parts cannot be told apart.
    if (!inside.is_opaque() && entry_of(object, "/Group").isDictionary()) return as_a_whole(Kind::flattened);
    const bool has_resources = entry_of(object, "/Resources").isDictionary();
    if (inherits_plain && has_resources && !reader_.survey_.needs_reading(object))
      return as_a_whole(Kind::plain);
    const auto content = stream.depth < deepest_form ? clear_content(object) : std::nullopt;
    if (!content)
      return as_a_whole(inherits_plain && has_resources && !reader_.survey_.needs_flattening(object)
                            ? Kind::plain
                            : Kind::flattened);
    if (++forms_ > most_forms) throw UnclearContent("The page has too many forms.");
    const OpenStream form = read(*content, {has_resources ? entry_of(object, "/Resources") : stream.resources,
                                            inside, stream.depth + 1});
    if (!form.paints || !copies_) return;
    stream.paints = true;
    call(stream, copy_of(object, form));
  }

  QPDFObjectHandle copy_of(QPDFObjectHandle original, const OpenStream& read_form) {
    QPDFObjectHandle form = QPDFObjectHandle::newStream(&reader_.document_, read_form.copy);
    for (const char* key : {"/Type", "/Subtype", "/BBox", "/Matrix", "/Group", "/OC"})
      form.getDict().replaceKey(key, original.getDict().getKey(key));
    QPDFObjectHandle resources = read_form.resources;
    resources = resources.isDictionary() ? resources.shallowCopy() : QPDFObjectHandle::newDictionary();
    resources.replaceKey("/XObject", numbered(read_form.objects));
    form.getDict().replaceKey("/Resources", resources);
    return form;
  }

  PageReader& reader_;
  std::function<Treatment(const Painting&)> treat_;
  bool copies_;
  long commands_ = 0;
  long forms_ = 0;
};

std::vector<Painting> PageReader::paintings(const QPDFObjectHandle& page) {
  std::vector<Painting> found;
  const auto note = [&](const Painting& painting) {
    found.push_back(painting);
    return Treatment{};
  };
  Pass(*this, note, false).read_page(page);
  return found;
}

QPDFObjectHandle PageReader::copy(const QPDFObjectHandle& page,
                                  const std::function<Treatment(std::size_t)>& treat) {
  std::size_t index = 0;
  const OpenStream stream =
      Pass(*this, [&](const Painting& /*painting*/) { return treat(index++); }, true).read_page(page);
  return make_form(document_, stream.copy, stream.objects);
}

QPDFObjectHandle make_form(QPDF& document, const std::string& content,
                           const std::vector<QPDFObjectHandle>& objects) {
  QPDFObjectHandle form = QPDFObjectHandle::newStream(&document, content);
  form.replaceDict(QPDFObjectHandle::parse(
      "<</Type/XObject/Subtype/Form/BBox[-60000 -60000 60000 60000]/Resources<<>>>>"));
  form.getDict().getKey("/Resources").replaceKey("/XObject", numbered(objects));
  return form;
}

}  // namespace quire
