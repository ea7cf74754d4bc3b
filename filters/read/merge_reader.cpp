#include "filters/merge/merged_pages.hpp"
#include "filters/read/reader.hpp"

namespace quire {

Reader read_merge(std::deque<Input> inputs, const ReadContext& context) {
  std::vector<Descriptor> files;
  files.reserve(inputs.size());
  for (Input& input : inputs) files.push_back(input.take_file());
  const auto pages = std::make_shared<MergedPages>(context.ticket, std::move(files), context.typesetter);
  pages->check(context.waiter, true);
  return [pages, next = std::size_t{0}]() mutable -> std::optional<Page> {
    return next < pages->page_count() ? std::optional(pages->page(next++)) : std::nullopt;
  };
}

}  // namespace quire
