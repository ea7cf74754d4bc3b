#include "filters/flatten/flattener.hpp"

#include <fmt/core.h>
#include <algorithm>
#include <cmath>
#include <deque>
#include <qpdf/QPDFWriter.hh>
#include "filters/flatten/jpeg_coding.hpp"
#include "filters/flatten/page_reader.hpp"
#include "filters/flatten/placeholders.hpp"
#include "filters/flatten/regions.hpp"
#include "filters/optimize/content/lexer.hpp"
#include "filters/pdf_objects/entry.hpp"
#include "filters/pdf_objects/used_resources.hpp"

namespace quire {
namespace {

/// Smoothed letters read well at this, and a picture at 600 dpi would be four times as much for the printer.
constexpr int finest_flattening = 300;
/// A larger region or image is rendered more coarsely.
constexpr double most_rendered_pixels = 80e6;
constexpr double longest_rendered_side = 65000;

/// A box of a rendering's pixels, and the empty forms that are to show it.
struct Cutout {
  struct Use {
    QPDFObjectHandle form;
    Matrix place;
    double page_height = 0;
  };

  int left = 0;
  int top = 0;
  int width = 0;
  int height = 0;
  bool photographic = true;
  bool upside_down = false;
  std::vector<Use> uses;
};

struct PlannedRendering {
  Flattener::Rendering size;
  /// Draws it, in pixels.
  QPDFObjectHandle form;
  std::vector<Cutout> cutouts;
};

int pixels_in(double length) {
  return std::max(1, static_cast<int>(std::lround(length)));
}

/// At most 1.
double shrinking_for(double width, double height) {
  return std::min({1.0, std::sqrt(most_rendered_pixels / (width * height)),
                   longest_rendered_side / std::max(width, height)});
}

void show_form(QPDF& document, QPDFObjectHandle page, QPDFObjectHandle form) {
  page.replaceKey("/Resources", QPDFObjectHandle::newDictionary(
                                    {{"/XObject", QPDFObjectHandle::newDictionary({{"/Q0", form}})}}));
  page.replaceKey("/Contents", QPDFObjectHandle::newStream(&document, "/Q0 Do"));
  // Regions blend in the printer's colours, so that they match what lies around them.
  page.removeKey("/Group");
}

void write_unchanged(QPDF& document, const std::filesystem::path& file) {
  QPDFWriter writer(document, file.c_str());
  writer.setStreamDataMode(qpdf_s_preserve);
  writer.write();
}

}  // namespace

class Flattener::Plan {
 public:
  Plan(QPDF& document, const Output& output)
      : document_(document), output_(output), reader_(document, output), placeholders_(document, output) {}

  void add_page(QPDFObjectHandle page, bool redrawn) {
    // quire-compose gives each page one stream, but `quire optimize` converts other programs' files to count
    // them.
    if (QPDFObjectHandle contents = page.getKey("/Contents"); !contents.isStream())
      page.replaceKey("/Contents",
                      QPDFObjectHandle::newStream(&document_, decoded_content(contents).value_or("")));
    const auto box = entry_of(page, "/MediaBox").getArrayAsRectangle();
    const Size size{box.urx, box.ury};
    try {
      if (!redrawn) return flatten(page, size);
    } catch (const UnclearContent&) {
      redrawn = false;  // The page is too intricate to take apart, but Ghostscript can render all of it.
    }
    QPDFObjectHandle whole = entry_of(page, "/Contents");
    for (const auto& [key, value] : make_form(document_, "", {}).getDict().getDictAsMap()) {
      if (key != "/Length")
        whole.getDict().replaceKey(key, key == "/Resources" ? entry_of(page, key) : value);
    }
    Regions regions(size, scale_for(size));
    regions.add(Bounds::everywhere());
    show(page, render_regions(whole, regions, size, redrawn));
  }

  void write_renderings(const std::filesystem::path& file) {
    QPDFObjectHandle tree = document_.makeIndirectObject(
        QPDFObjectHandle::parse(fmt::format("<</Type/Pages/Kids[]/Count {}>>", renderings.size())));
    for (const auto& [size, form, cutouts] : renderings) {
      QPDFObjectHandle page = document_.makeIndirectObject(QPDFObjectHandle::parse(
          fmt::format("<</Type/Page/MediaBox[0 0 {} {}]>>", size.width, size.height)));
      page.replaceKey("/Parent", tree);
      show_form(document_, page, form);
      tree.getKey("/Kids").appendItem(page);
    }
    const QPDFObjectHandle pages = document_.getRoot().getKey("/Pages");
    document_.getRoot().replaceKey("/Pages", tree);
    write_unchanged(document_, file);
    document_.getRoot().replaceKey("/Pages", pages);
  }

  void take(const PlannedRendering& rendering, Rows rows) {
    const std::size_t channels = output_.color_mode == ColorMode::color ? 3 : 1;
    for (const Cutout& cutout : rendering.cutouts) {
      Pixels pixels{cutout.width, cutout.height, static_cast<int>(channels)};
      pixels.bytes.reserve(pixels.row_bytes() * cutout.height);
      for (int y = cutout.top; y < cutout.top + cutout.height; ++y)
        pixels.bytes +=
            rows.substr((static_cast<std::size_t>(y) * rendering.size.width + cutout.left) * channels,
                        pixels.row_bytes());
      const Placeholders::Rendered coded = placeholders_.code(std::move(pixels), cutout.photographic);
      for (auto [form, place, page_height] : cutout.uses)
        form.getDict()
            .getKey("/Resources")
            .getKey("/XObject")
            .replaceKey("/Q0", placeholders_.picture(coded, place, page_height, cutout.upside_down));
    }
  }

  bool write(const std::filesystem::path& file) {
    if (changed_) write_unchanged(document_, file);
    return changed_;
  }

  [[nodiscard]] const Splices& splices() const { return placeholders_.splices(); }

  std::deque<PlannedRendering> renderings;

 private:
  using Layers = std::pair<std::string, std::vector<QPDFObjectHandle>>;

  [[nodiscard]] double scale_for(Size page) const {
    const double scale = std::min(output_.resolution.finest(), finest_flattening) / points_per_inch;
    return scale * shrinking_for(page.width * scale, page.height * scale);
  }

  void show(const QPDFObjectHandle& page, const Layers& layers) {
    show_form(document_, page, make_form(document_, layers.first, layers.second));
    changed_ = true;
  }

  static void add_layer(Layers& layers, const QPDFObjectHandle& form, const Matrix& place = {}) {
    layers.first += fmt::format("q {:f} 0 0 {:f} {:f} {:f} cm /Q{} Do Q\n", place.a, place.d, place.e,
                                place.f, layers.second.size());
    layers.second.push_back(form);
  }

  void flatten(const QPDFObjectHandle& page, Size size) {
    const std::vector<Painting> paintings = reader_.paintings(page);
    Regions regions(size, scale_for(size));
    std::size_t cut = 0;
    for (std::size_t index = 0; index < paintings.size(); ++index) {
      if (paintings[index].kind != Painting::Kind::flattened || paintings[index].bounds.empty()) continue;
      regions.add(paintings[index].bounds);
      cut = index + 1;
    }
    if (std::all_of(paintings.begin(), paintings.end(),
                    [](const Painting& each) { return each.kind == Painting::Kind::plain; }))
      return;
    const auto for_printer = [&](std::size_t index) { return treatment_of(paintings[index], size); };
    Layers layers;
    if (cut > 0) {
      // Text under a region stays, so that the job can still be searched.
      const auto under = [&](std::size_t index) {
        const Painting& painting = paintings[index];
        return index < cut && (painting.is_text || !regions.cover(painting.bounds)) ? for_printer(index)
                                                                                    : Treatment{false};
      };
      add_layer(layers, reader_.copy(page, under));
      const QPDFObjectHandle rendered =
          reader_.copy(page, [&](std::size_t index) { return Treatment{index < cut}; });
      const auto [content, objects] = render_regions(rendered, regions, size, false);
      add_layer(layers, make_form(document_, content, objects));
    }
    add_layer(layers, reader_.copy(page, [&](std::size_t index) {
      return index >= cut ? for_printer(index) : Treatment{false};
    }));
    show(page, layers);
  }

  Treatment treatment_of(const Painting& painting, Size page) {
    switch (painting.kind) {
      case Painting::Kind::plain:
        return {};
      case Painting::Kind::flattened:
        return {painting.is_text && !painting.bounds.empty()};
      case Painting::Kind::stencils:
        return {true, placeholders_.stencils(painting.object, painting.place, page.height)};
      case Painting::Kind::image:
        return painting.bounds.empty() ? Treatment{false} : Treatment{true, substitute_for(painting, page)};
      case Painting::Kind::invisible:
        break;
    }
    return {false};
  }

  /// All the regions of a page are cut from one rendering.
  Layers render_regions(const QPDFObjectHandle& form, const Regions& regions, Size page,
                        bool by_second_engine) {
    Layers layers;
    if (regions.boxes().empty()) return layers;
    const double scale = scale_for(page);
    Bounds all;
    for (const Bounds& box : regions.boxes()) all.add(box);
    PlannedRendering& rendering = renderings.emplace_back(
        PlannedRendering{{pixels_in((all.right - all.left) * scale),
                          pixels_in((all.top - all.bottom) * scale), by_second_engine},
                         make_form(document_,
                                   fmt::format("{0:.9f} 0 0 {0:.9f} {1:f} {2:f} cm /Q0 Do", scale,
                                               -all.left * scale, -all.bottom * scale),
                                   {form})});
    for (const Bounds& box : regions.boxes()) {
      const Matrix place{box.right - box.left, 0, 0, box.top - box.bottom, box.left, box.bottom};
      const QPDFObjectHandle empty = make_form(document_, "/Q0 Do", {});
      rendering.cutouts.push_back({.left = static_cast<int>(std::lround((box.left - all.left) * scale)),
                                   .top = static_cast<int>(std::lround((all.top - box.top) * scale)),
                                   .width = pixels_in(place.a * scale),
                                   .height = pixels_in(place.d * scale),
                                   .uses = {{empty, place, page.height}}});
      add_layer(layers, empty, place);
    }
    return layers;
  }

  /// Nothing if Ghostscript writes the image well by itself.
  std::optional<QPDFObjectHandle> substitute_for(const Painting& painting, Size page) {
    QPDFObjectHandle image = painting.object;
    const Matrix& place = painting.place;
    const bool pcl_xl = output_.language == Language::pcl_xl;
    const bool mirrored = pcl_xl && place.a * place.d - place.b * place.c < 0;
    const bool was_jpeg = entry_of(image, "/Filter").isOrHasName("/DCTDecode");
    QPDFObjectHandle form;
    if (const auto& jpeg = mirrored ? nullptr : jpeg_of(image)) {
      form = placeholders_.picture(jpeg, place, page.height);
    } else if (Cutout* cutout = pcl_xl || was_jpeg ? decoded(image, mirrored, was_jpeg) : nullptr) {
      form = make_form(document_, "/Q0 Do", {});
      cutout->uses.push_back({form, place, page.height});
    } else {
      return std::nullopt;
    }
    // The image may belong to a layer that is not printed.
    form.getDict().replaceKey("/OC", entry_of(image, "/OC"));
    return form;
  }

  std::shared_ptr<const CodedPicture> jpeg_of(const QPDFObjectHandle& image) {
    const auto [entry, is_new] = jpegs_.try_emplace(image.getObjGen());
    if (auto jpeg = is_new ? jpeg_as_it_is(image, output_) : std::nullopt)
      entry->second = std::make_shared<const CodedPicture>(std::move(*jpeg));
    return entry->second;
  }

  /// Ghostscript renders the image pixel for pixel, whatever its coding and its colour space are.
  Cutout* decoded(const QPDFObjectHandle& image, bool upside_down, bool photographic) {
    Cutout*& cutout = images_[{image.getObjGen(), upside_down}];
    QPDFObjectHandle across = entry_of(image, "/Width");
    QPDFObjectHandle down = entry_of(image, "/Height");
    if (cutout != nullptr || !across.isNumber() || !down.isNumber() || across.getNumericValue() < 1 ||
        down.getNumericValue() < 1)
      return cutout;
    const double shrinking = shrinking_for(across.getNumericValue(), down.getNumericValue());
    const int width = pixels_in(across.getNumericValue() * shrinking);
    const int height = pixels_in(down.getNumericValue() * shrinking);
    const std::string content = fmt::format("{} 0 0 {} 0 {} cm /Q0 Do", width, upside_down ? -height : height,
                                            upside_down ? height : 0);
    renderings.push_back({{width, height},
                          make_form(document_, content, {image}),
                          {{0, 0, width, height, photographic, upside_down}}});
    return cutout = renderings.back().cutouts.data();
  }

  QPDF& document_;
  const Output& output_;
  PageReader reader_;
  Placeholders placeholders_;
  std::map<QPDFObjGen, std::shared_ptr<const CodedPicture>> jpegs_;
  std::map<std::pair<QPDFObjGen, bool>, Cutout*> images_;
  bool changed_ = false;
};

Flattener::Flattener(QPDF& document, const Output& output, const std::vector<bool>& redrawn)
    : plan_(std::make_unique<Plan>(document, output)) {
  const std::vector<QPDFObjectHandle> pages = document.getAllPages();
  for (std::size_t index = 0; index < pages.size(); ++index) plan_->add_page(pages[index], redrawn.at(index));
}

Flattener::~Flattener() = default;

std::vector<Flattener::Rendering> Flattener::renderings() const {
  std::vector<Rendering> sizes;
  for (const PlannedRendering& rendering : plan_->renderings) sizes.push_back(rendering.size);
  return sizes;
}

void Flattener::write_renderings(const std::filesystem::path& file) {
  plan_->write_renderings(file);
}

void Flattener::take_rendering(std::size_t index, Rows rows) {
  plan_->take(plan_->renderings.at(index), rows);
}

bool Flattener::write(const std::filesystem::path& file) {
  return plan_->write(file);
}

const Splices& Flattener::splices() const {
  return plan_->splices();
}

}  // namespace quire
