#include "filters/optimize/document/contents.hpp"

#include <fmt/core.h>
#include <algorithm>
#include <deque>
#include <qpdf/QPDF.hh>

#include "filters/optimize/document/stream_resources.hpp"
#include "filters/optimize/document/stream_store.hpp"
#include "filters/pdf_objects/entry.hpp"

namespace quire {
namespace {

/// A form whose surroundings have got worse this often, as in a cycle, is given none.
constexpr int most_revisions = 4;

bool is_form(QPDFObjectHandle object) {
  return object.isStream() && name_of(entry_of(object, "/Subtype")) == "/Form";
}

/// In a knockout group, objects affect each other in ways that are not followed here.
bool knocks_out(const QPDFObjectHandle& owner) {
  return entry_of(entry_of(owner, "/Group"), "/K").unparseResolved() == "true";
}

Surroundings page_surroundings(const QPDFObjectHandle& page) {
  if (knocks_out(page)) return {};
  const Bounds visible =
      rectangle_of(entry_of(page, "/MediaBox")).intersect(rectangle_of(entry_of(page, "/CropBox")));
  return {slots::all, std::clamp(number_of(entry_of(page, "/UserUnit"), 1), 0.0, 1.0),
          visible.endless() ? Bounds{} : visible};
}

Surroundings form_surroundings(const QPDFObjectHandle& form, const Surroundings& at_call) {
  if (knocks_out(form)) return {};
  Surroundings inside = at_call.inside(matrix_of(entry_of(form, "/Matrix")));
  inside.unclipped = inside.unclipped.intersect(rectangle_of(entry_of(form, "/BBox")));
  return inside;
}

/// Works down from the pages, so that a form is rewritten knowing what holds at every place that draws it.
class ContentRewriter {
 public:
  ContentRewriter(QPDF& document, StreamStore& store, const RewriteOptions& options)
      : document_(document), store_(store), options_(options) {}

  ContentTotals run() {
    for (const auto& object : document_.getAllObjects()) find_other_callers(object);
    const auto& pages = document_.getAllPages();
    for (std::size_t done = 1; done <= pages.size(); ++done) {
      rewrite_page(pages[done - 1]);
      // `quire optimize` draws its progress from these lines, of which there are at most a hundred.
      if (100 * done / pages.size() != 100 * (done - 1) / pages.size())
        fmt::print(stderr, "DEBUG: optimized-pages {} {}\n", done, pages.size());
    }
    for (; !waiting_.empty(); waiting_.pop_front()) {
      Form& form = forms_.at(waiting_.front());
      form.waiting = false;
      ++form.revisions;
      form.outcome = rewrite(form.stream, entry_of(form.stream, "/Resources"), form.surroundings);
    }
    for (const auto& [id, form] : forms_) {
      count(form.outcome);
      if (form.outcome.data) store_.attach(*form.outcome.data, form.stream);
    }
    return totals_;
  }

 private:
  struct StreamOutcome {
    std::optional<StreamStore::Entry> data;
    bool understood = false;
    CommandCounts before;
    CommandCounts after;
  };
  struct Form {
    QPDFObjectHandle stream;
    Surroundings surroundings;
    bool waiting = false;
    int revisions = 0;
    StreamOutcome outcome;
  };

  void note_call(const QPDFObjectHandle& stream, const Surroundings& at_call) {
    if (!is_form(stream)) return;
    const Surroundings here = callers_unknown_ ? Surroundings{} : form_surroundings(stream, at_call);
    const auto [entry, fresh] = forms_.try_emplace(stream.getObjGen(), Form{stream, here});
    Form& form = entry->second;
    const Surroundings both = form.surroundings.meet(here);
    if (!fresh && both == form.surroundings) return;
    form.surroundings = form.revisions < most_revisions ? both : Surroundings{};
    if (!std::exchange(form.waiting, true)) waiting_.push_back(entry->first);
  }

  /// Annotations, soft masks, patterns and Type 3 glyphs draw forms too, in states that are not followed.
  void find_other_callers(const QPDFObjectHandle& object) {
    note_call(entry_of(object, "/G"), {});
    if (is_form(entry_of(object, "/G"))) has_soft_masks_ = true;
    for (const auto& appearance : members_of(entry_of(object, "/AP"))) {
      note_call(appearance, {});
      for (const auto& state : members_of(appearance)) note_call(state, {});
    }
    if (!entry_of(object, "/PaintType").isNull() || !entry_of(object, "/CharProcs").isNull()) {
      QPDFObjectHandle resources = entry_of(object, "/Resources");
      for (const auto& form : members_of(entry_of(resources, "/XObject"))) note_call(form, {});
      if (resources.isNull()) check_borrowed_forms(object);
    }
    for (auto& member : members_of(object)) {
      if (!member.isIndirect() && (member.isDictionary() || member.isArray())) find_other_callers(member);
    }
  }

  /// A pattern or glyph without resources of its own uses the page's.
  void check_borrowed_forms(QPDFObjectHandle owner) {
    for (const auto& stream :
         owner.isStream() ? std::vector{owner} : members_of(entry_of(owner, "/CharProcs"))) {
      const auto content = decoded_content(stream, largest_content);
      if (!content || content->find(" Do") != std::string::npos) distrust_callers();
    }
  }

  void distrust_callers() {
    if (std::exchange(callers_unknown_, true)) return;
    for (const auto& [id, form] : forms_) note_call(form.stream, {});
  }

  StreamOutcome rewrite(const QPDFObjectHandle& streams, const QPDFObjectHandle& dictionary,
                        Surroundings surroundings) {
    const auto content = decoded_content(streams, largest_content);
    StreamResources resources(dictionary, cache_);
    if (!has_soft_masks_) surroundings.defaults |= bit(Slot::soft_mask);
    const Rewritten result = content ? rewrite_content(*content, resources, surroundings, options_)
                                     : Rewritten{.draws_unknown = true};
    for (const auto& [name, at_call] : result.forms) note_call(resources.find("/XObject", name), at_call);
    if (result.draws_unknown) {
      distrust_callers();
      for (const auto& form : members_of(entry_of(dictionary, "/XObject"))) note_call(form, {});
    }
    return {result.content ? std::optional(store_.put(*result.content)) : std::nullopt, result.understood,
            result.before, result.after};
  }

  void rewrite_page(QPDFObjectHandle page) {
    std::string key;
    for (const char* name : {"/Contents", "/Resources", "/MediaBox", "/CropBox", "/UserUnit", "/Group"})
      key += page.getKey(name).unparse() + ' ';
    const auto [entry, fresh] = page_contents_.try_emplace(key, page.getKey("/Contents"));
    if (fresh) {
      const StreamOutcome outcome =
          rewrite(entry->second, page.getKey("/Resources"), page_surroundings(page));
      count(outcome);
      // A new stream, because a page with other resources may share the old one.
      if (outcome.data) store_.attach(*outcome.data, entry->second = document_.newStream());
    }
    page.replaceKey("/Contents", entry->second);
  }

  void count(const StreamOutcome& outcome) {
    totals_.before += outcome.before;
    totals_.after += outcome.after;
    ++totals_.streams;
    if (outcome.data) ++totals_.rewritten;
    if (!outcome.understood) ++totals_.not_understood;
  }

  QPDF& document_;
  StreamStore& store_;
  const RewriteOptions& options_;
  ResourceCache cache_;
  std::map<std::string, QPDFObjectHandle> page_contents_;
  std::map<QPDFObjGen, Form> forms_;
  std::deque<QPDFObjGen> waiting_;
  bool callers_unknown_ = false;
  bool has_soft_masks_ = false;
  ContentTotals totals_;
};

}  // namespace

ContentTotals rewrite_contents(QPDF& document, StreamStore& store, const RewriteOptions& options) {
  return ContentRewriter(document, store, options).run();
}

}  // namespace quire
