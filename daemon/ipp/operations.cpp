#include "daemon/ipp/operations.hpp"

#include <algorithm>

namespace quire {
namespace {

Task<> reject_jobs(Call& call) {
  return call.service.set_rejecting(call.caller, call.target.queue,
                                    call.text("printer-state-message").value_or(""));
}

Task<> accept_jobs(Call& call) {
  return call.service.set_rejecting(call.caller, call.target.queue, std::nullopt);
}

void identify_printer(Call& call) {
  call.service.identify(call.caller, call.queue(), call.text("message").value_or(""));
  ipp_attribute_t* actions = call.request.find("identify-actions");
  if (actions != nullptr && attribute_text(actions) != "display") call.object_to("identify-actions");
}

}  // namespace

const std::vector<Operation>& operations() {
  static const std::vector<Operation> table{
      {IPP_OP_PRINT_JOB, Role::user, nullptr, print_job},
      {IPP_OP_VALIDATE_JOB, Role::user, validate_job},
      {IPP_OP_CREATE_JOB, Role::user, nullptr, create_job},
      {IPP_OP_SEND_DOCUMENT, Role::user, nullptr, send_document},
      {IPP_OP_CANCEL_JOB, Role::user, nullptr, cancel_job},
      {IPP_OP_GET_JOB_ATTRIBUTES, Role::user, get_job_attributes},
      {IPP_OP_GET_JOBS, Role::user, get_jobs, nullptr, Addressee::either},
      {IPP_OP_GET_PRINTER_ATTRIBUTES, Role::anyone, get_printer_attributes},
      {IPP_OP_HOLD_JOB, Role::user, nullptr, hold_job},
      {IPP_OP_RELEASE_JOB, Role::user, nullptr, release_job},
      {IPP_OP_PAUSE_PRINTER, Role::admin, nullptr,
       [](Call& c) { return c.service.set_paused(c.caller, c.target.queue, true); }},
      {IPP_OP_RESUME_PRINTER, Role::admin, nullptr,
       [](Call& c) { return c.service.set_paused(c.caller, c.target.queue, false); }},
      {IPP_OP_CANCEL_MY_JOBS, Role::user, nullptr, cancel_my_jobs},
      {IPP_OP_CLOSE_JOB, Role::user, nullptr, close_job},
      {IPP_OP_IDENTIFY_PRINTER, Role::user, identify_printer},
      {IPP_OP_RESTART_JOB, Role::user, nullptr, restart_job},
      {IPP_OP_SET_JOB_ATTRIBUTES, Role::user, nullptr, set_job_attributes},
      {IPP_OP_CANCEL_JOBS, Role::admin, nullptr, cancel_jobs, Addressee::either},
      {IPP_OP_ENABLE_PRINTER, Role::admin, nullptr, accept_jobs},
      {IPP_OP_DISABLE_PRINTER, Role::admin, nullptr, reject_jobs},
      {IPP_OP_CREATE_PRINTER_SUBSCRIPTIONS, Role::user, create_subscriptions, nullptr, Addressee::either},
      {IPP_OP_CREATE_JOB_SUBSCRIPTIONS, Role::user, create_subscriptions, nullptr, Addressee::either},
      {IPP_OP_GET_SUBSCRIPTION_ATTRIBUTES, Role::user, get_subscription_attributes, nullptr,
       Addressee::either},
      {IPP_OP_GET_SUBSCRIPTIONS, Role::user, get_subscriptions, nullptr, Addressee::either},
      {IPP_OP_RENEW_SUBSCRIPTION, Role::user, renew_subscription, nullptr, Addressee::either},
      {IPP_OP_CANCEL_SUBSCRIPTION, Role::user, cancel_subscription, nullptr, Addressee::either},
      {IPP_OP_GET_NOTIFICATIONS, Role::user, get_notifications, nullptr, Addressee::either},
      {IPP_OP_CUPS_GET_DEFAULT, Role::anyone, cups_get_default, nullptr, Addressee::server},
      {IPP_OP_CUPS_GET_PRINTERS, Role::anyone, cups_get_printers, nullptr, Addressee::server},
      {IPP_OP_CUPS_GET_CLASSES, Role::anyone, cups_get_classes, nullptr, Addressee::server},
      {IPP_OP_CUPS_ACCEPT_JOBS, Role::admin, nullptr, accept_jobs},
      {IPP_OP_CUPS_REJECT_JOBS, Role::admin, nullptr, reject_jobs},
      {IPP_OP_CUPS_MOVE_JOB, Role::user, nullptr, move_job},
      {IPP_OP_PURGE_JOBS, Role::admin, nullptr, cancel_jobs, Addressee::either},
  };
  return table;
}

bool is_queue_administration(ipp_op_t code) {
  constexpr std::array codes{
      IPP_OP_CUPS_ADD_MODIFY_PRINTER, IPP_OP_CUPS_DELETE_PRINTER,       IPP_OP_CUPS_ADD_MODIFY_CLASS,
      IPP_OP_CUPS_DELETE_CLASS,       IPP_OP_CUPS_SET_DEFAULT,          IPP_OP_CUPS_GET_DEVICES,
      IPP_OP_CUPS_GET_PPDS,           IPP_OP_CUPS_CREATE_LOCAL_PRINTER, IPP_OP_SET_PRINTER_ATTRIBUTES};
  return std::count(codes.begin(), codes.end(), code) > 0;
}

}  // namespace quire
