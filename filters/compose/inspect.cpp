#include "filters/compose/inspect.hpp"

#include <algorithm>
#include <utility>
#include "core/ticket/report.hpp"
#include "filters/read/job_pages.hpp"

namespace quire {

void inspect(const FilterCall& job) {
  Waiter waiter;
  const Typesetter typesetter;
  JobPages pages(job.files, job.ticket, waiter, typesetter);
  std::optional<Size> last_size;
  while (const auto next = pages.next()) {
    const Size size = next->page.size;
    // The count is a sign of progress, without which a long document would be taken for a stalled one.
    if (pages.read() % 100 == 0) report_progress({.pages = pages.read()});
    // A picture is scaled to whatever paper the job has.
    if (next->page.scale_to_fit || std::exchange(last_size, size) == size) continue;
    if (const auto media = find_media(Length::from_points(size.width), Length::from_points(size.height)))
      report_page_size(*media);
  }
  report_progress({.pages = pages.read()});
}

}  // namespace quire
