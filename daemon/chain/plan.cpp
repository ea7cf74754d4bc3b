#include "daemon/chain/plan.hpp"

#include "core/base/text.hpp"
#include "core/system/installed.hpp"

namespace quire {

ChainPlan plan_chain(const Ticket& ticket, const std::optional<Driver>& driver,
                     const std::filesystem::path& folder) {
  ChainPlan plan{ticket};
  Output& output = plan.ticket.output;
  if (driver) {
    output.language = Language::pdf;
    output.pjl = false;
    output.color_in_document = driver->needs_grey_pages;
    output.face_up = driver->face_up.value_or(output.face_up);
    plan.warnings = driver->warnings;
  }
  plan.filters.push_back({.program = folder / "quire-compose", .closes = true});
  if (ticket.optimize && !is_raster(output.language)) plan.filters.push_back({folder / "quire-optimize"});
  if (output.language == Language::postscript || output.language == Language::pcl_xl)
    plan.filters.push_back({folder / "quire-ghostscript"});
  plan.content_type = mime_type(output.language);
  plan.extension = file_extension(output.language);
  plan.page_by_page = is_raster(output.language);
  if (!driver || driver->filters.empty()) return plan;

  plan.content_type = driver->gives;
  plan.extension = "prn";
  // The converters choose their output by FINAL_CONTENT_TYPE, which under cupsd is what the driver takes.
  std::vector<std::string> environment{"CONTENT_TYPE=application/pdf", "FINAL_CONTENT_TYPE=" + driver->takes};
  std::vector<std::string> programs;
  plan.driver.push_back({folder / "quire-guard"});
  for (const auto& filter : driver->filters) {
    plan.driver.push_back(
        {.program = filter, .options = driver->options, .environment = environment, .of_driver = true});
    programs.push_back(filter);
  }
  // The guard may run the driver again, to learn which of the escapes in its output are the driver's own.
  environment.insert(environment.end(),
                     {"QUIRE_DRIVER=" + join(programs, "\n"), "QUIRE_DRIVER_GIVES=" + driver->gives});
  plan.driver.push_back({folder / "quire-guard", driver->options, environment});
  plan.page_by_page = driver->takes.ends_with("raster");
  return plan;
}

ChainPlan plan_job(const Ticket& ticket) {
  return plan_chain(ticket, ticket.ppd.empty() ? std::nullopt : std::optional(plan_driver(ticket)),
                    filter_path("quire-compose").parent_path());
}

}  // namespace quire
