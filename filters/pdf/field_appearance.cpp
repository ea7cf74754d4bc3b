#include "filters/pdf/field_appearance.hpp"

#include <qpdf/QPDFFormFieldObjectHelper.hh>

#include <algorithm>
#include <charconv>
#include <sstream>

#include <set>
#include "core/base/text.hpp"
#include "filters/pdf/style_entries.hpp"

namespace quire {
namespace {

// ISO 32000-1 tables 226 and 228.
constexpr int multiline_flag = 1 << 12;
constexpr int password_flag = 1 << 13;
constexpr int push_button_flag = 1 << 16;
constexpr int combo_flag = 1 << 17;
constexpr int comb_flag = 1 << 24;
constexpr std::size_t longest_field_line = 20000;

std::string family_like(const std::string& font_name) {
  const std::string name = ascii_lower(font_name);
  const auto has = [&](const char* part) { return name.find(part) != std::string::npos; };
  const std::string family = has("/co") ? "Courier" : has("/ti") ? "Times" : "Helvetica";
  return family + (has("bo") ? " Bold" : "");
}

/// From a default appearance such as "/Helv 12 Tf 0 g". A size of 0 asks for whatever fits.
TextStyle style_from(const std::string& appearance) {
  TextStyle style{"Helvetica", 0};
  std::vector<double> operands;
  std::istringstream words(appearance);
  for (std::string word; words >> word;) {
    double number = 0;
    if (std::from_chars(word.data(), word.data() + word.size(), number).ec == std::errc{}) {
      operands.push_back(number);
      continue;
    }
    if (word.starts_with('/')) style.font = family_like(word);
    if (word == "Tf" && !operands.empty() && operands.back() > 0)
      style.size = std::clamp(operands.back(), 1.0, 500.0);
    if (word == "g" || word == "rg" || word == "k") style.color = pdf_color(operands).value_or(Color{});
    operands.clear();
  }
  return style;
}

std::string text_of(QPDFObjectHandle value) {
  if (value.isStream()) {
    const auto data = value.getStreamData();
    value = QPDFObjectHandle::newString(
        std::string(reinterpret_cast<const char*>(data->getBuffer()), data->getSize()));
  }
  std::string text = value.isString() ? value.getUTF8Value() : "";
  for (std::size_t at = 0; (at = text.find('\r', at)) != std::string::npos;)
    text.replace(at, text[at + 1] == '\n' ? 2 : 1, "\n");
  auto lines = split(text.substr(0, 5 * longest_field_line), '\n');
  for (auto& line : lines) line = clean_text(line, longest_field_line);
  return join(lines, "\n");
}

/// A choice is stored by its export value, and shown by its label.
std::string choice_text(QPDFFormFieldObjectHelper& field) {
  QPDFObjectHandle value = field.getValue();
  QPDFObjectHandle options = field.getInheritableFieldValue("/Opt");
  std::vector<std::string> labels;
  for (const auto& chosen : value.isArray() ? value.getArrayAsVector() : std::vector{value}) {
    labels.push_back(text_of(chosen));
    for (QPDFObjectHandle option :
         options.isArray() ? options.getArrayAsVector() : std::vector<QPDFObjectHandle>{}) {
      if (option.isArray() && option.getArrayNItems() == 2 &&
          text_of(option.getArrayItem(0)) == text_of(chosen)) {
        labels.back() = text_of(option.getArrayItem(1));
      }
    }
  }
  return join(labels, "\n");
}

struct FieldText {
  Paragraph paragraph;
  bool multiline = false;
  /// One character goes in each of this many boxes.
  int comb = 0;
};

FieldText field_text(QPDFObjectHandle annotation, QPDFObjectHandle looks) {
  QPDFFormFieldObjectHelper field(annotation);
  const int flags = field.getFlags();
  FieldText text{{"", style_from(field.getDefaultAppearance()),
                  static_cast<Align>(std::clamp(field.getQuadding(), 0, 2))}};
  std::string& words = text.paragraph.text;
  if (annotation.getKey("/Subtype").isNameAndEquals("/FreeText")) {
    words = text_of(annotation.getKey("/Contents"));
    text.multiline = true;
  } else if (field.isChoice()) {
    words = choice_text(field);
  } else if (field.isText()) {
    words = text_of(field.getValue());
    if ((flags & password_flag) != 0) words.assign(words.size(), '*');
    text.multiline = (flags & multiline_flag) != 0;
    QPDFObjectHandle length = field.getInheritableFieldValue("/MaxLen");
    if ((flags & comb_flag) != 0 && length.isInteger())
      text.comb = std::clamp(length.getIntValueAsInt(), 0, 1000);
  } else if (field.getFieldType() == "/Btn") {
    QPDFObjectHandle state = annotation.hasKey("/AS") ? annotation.getKey("/AS") : field.getValue();
    const bool on = state.isName() && state.getName() != "/Off";
    words = (flags & push_button_flag) != 0 ? text_of(looks.getKey("/CA"))
            : !on                           ? ""
            : field.isRadioButton()         ? "\u25cf"
                                            : "\u2713";
    text.paragraph.align = Align::center;
  }
  return text;
}

void add_field_text(Drawing& drawing, FieldText text, const Rect& room, const Typesetter& typesetter) {
  Paragraph& paragraph = text.paragraph;
  if (paragraph.text.empty() || room.empty()) return;
  if (paragraph.style.size == 0)
    paragraph.style.size = text.multiline ? 12 : std::clamp(room.height / 1.2, 1.0, 100.0);
  if (text.comb > 0) {
    Rect box{room.x, room.y, room.width / text.comb, room.height};
    for (std::string_view rest = paragraph.text; const auto character = take_character(rest);
         box.x += box.width) {
      FieldText single{{"", paragraph.style, Align::center}};
      append_character(single.paragraph.text, *character);
      if (box.centre().x < room.right()) add_field_text(drawing, single, box, typesetter);
    }
    return;
  }
  // A line may be a little taller than its field, as only the letters have to fit.
  const Size limit{room.width, text.multiline ? room.height : room.height + paragraph.style.size / 2};
  const FittedText fitted = fit_text(typesetter, paragraph, limit, text.multiline ? 1 : 0.3);
  drawing.add_text(fitted,
                   {room.x + static_cast<double>(paragraph.align) / 2 * (room.width - fitted.size().width),
                    text.multiline ? room.y : room.centre().y - fitted.size().height / 2},
                   paragraph.style.color);
}

/// Draws a list box's options from its top index on, with a band behind each that is chosen. Returns false
/// for any other field, and for a list without options.
bool add_list_box(Drawing& drawing, const QPDFObjectHandle& annotation, const Rect& room,
                  const Typesetter& typesetter) {
  QPDFFormFieldObjectHelper field(annotation);
  QPDFObjectHandle options = field.getInheritableFieldValue("/Opt");
  if (!field.isChoice() || (field.getFlags() & combo_flag) != 0 || !options.isArray() ||
      options.getArrayNItems() == 0)
    return false;
  QPDFObjectHandle value = field.getValue();
  std::set<std::string> chosen;
  for (const auto& each : value.isArray() ? value.getArrayAsVector() : std::vector{value})
    chosen.insert(text_of(each));
  std::vector<std::pair<std::string, bool>> rows;
  for (QPDFObjectHandle option : options.getArrayAsVector()) {
    const bool paired = option.isArray() && option.getArrayNItems() == 2;
    const std::string label = text_of(paired ? option.getArrayItem(1) : option);
    const std::string exported = paired ? text_of(option.getArrayItem(0)) : label;
    rows.emplace_back(label, !value.isNull() && (chosen.contains(exported) || chosen.contains(label)));
  }
  const auto first_chosen =
      std::find_if(rows.begin(), rows.end(), [](const auto& row) { return row.second; }) - rows.begin();
  // A value that is none of the options is still what somebody entered.
  if (first_chosen == std::ssize(rows) && !choice_text(field).empty()) return false;

  FieldText text{{"", style_from(field.getDefaultAppearance())}};
  if (text.paragraph.style.size == 0) text.paragraph.style.size = 12;
  const double pitch = std::min(room.height, 1.2 * text.paragraph.style.size);
  const auto shown =
      static_cast<std::ptrdiff_t>(pitch > 0 ? std::min(room.height / pitch + 0.01, 1000.0) : 0);
  QPDFObjectHandle top_index = field.getInheritableFieldValue("/TI");
  std::ptrdiff_t top =
      top_index.isInteger() ? std::clamp<long long>(top_index.getIntValue(), 0, std::ssize(rows) - 1) : 0;
  // Paper cannot be scrolled, so the choice has to be in view.
  if (first_chosen < std::ssize(rows)) top = std::max(std::min(top, first_chosen), first_chosen - shown + 1);
  for (std::ptrdiff_t row = top; row < std::min(std::ssize(rows), top + shown); ++row) {
    const Rect line{room.x, room.y + static_cast<double>(row - top) * pitch, room.width, pitch};
    if (rows[row].second) drawing.add_box(line, {0.6, 0.75, 0.85});
    text.paragraph.text = rows[row].first;
    add_field_text(drawing, text, line, typesetter);
  }
  return true;
}

}  // namespace

bool is_typed_field(QPDFObjectHandle annotation) {
  QPDFFormFieldObjectHelper field(annotation);
  return annotation.getKey("/Subtype").isNameAndEquals("/Widget") && (field.isText() || field.isChoice()) &&
         !field.getValue().isNull();
}

std::optional<Drawing> draw_field(QPDFObjectHandle annotation, Size size, const Typesetter& typesetter) {
  QPDFObjectHandle kind = annotation.getKey("/Subtype");
  if (!kind.isNameAndEquals("/Widget") && !kind.isNameAndEquals("/FreeText")) return std::nullopt;
  QPDFObjectHandle looks =
      annotation.getKey("/MK").isDictionary() ? annotation.getKey("/MK") : QPDFObjectHandle::newDictionary();
  const int quarters = looks.getKey("/R").isInteger() ? looks.getKey("/R").getIntValueAsInt() / 90 : 0;
  const Rect box = Rect::of(quarters % 2 == 0 ? size : size.turned());
  Drawing field;
  if (const auto background = pdf_color(pdf_numbers(looks.getKey("/BG")))) field.add_box(box, *background);
  const auto border = pdf_color(pdf_numbers(looks.getKey("/BC")));
  const double line = border ? border_width(annotation) : 0;
  for (const Rect& edge : {Rect{0, 0, box.width, line}, Rect{0, box.height - line, box.width, line},
                           Rect{0, 0, line, box.height}, Rect{box.width - line, 0, line, box.height}}) {
    field.add_box(edge, border.value_or(Color{}));
  }
  const FieldText text = field_text(annotation, looks);
  const double flank = text.comb > 0 ? 0 : line + std::min(2.0, box.width / 10);
  const Rect room = box.inset(Insets{line, flank, line, flank});
  if (!add_list_box(field, annotation, room, typesetter)) add_field_text(field, text, room, typesetter);
  Drawing turned;
  turned.add_drawing(field, Matrix::turn(-(quarters % 4), box.size()));
  return turned;
}

}  // namespace quire
