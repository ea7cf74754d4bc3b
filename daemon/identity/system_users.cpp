#include "daemon/identity/system_users.hpp"

#include <grp.h>
#include <pwd.h>
#include <security/pam_appl.h>

#include <cstdlib>
#include <cstring>

namespace quire {
namespace {

/// The buffer for an entry has to hold a large group's whole list of members.
constexpr std::size_t entry_bytes = 1 << 20;

int answer_prompts(int count, const pam_message** prompts, pam_response** answers, void* password) {
  *answers = static_cast<pam_response*>(std::calloc(count, sizeof(pam_response)));
  if (*answers == nullptr) return PAM_BUF_ERR;
  for (int index = 0; index < count; ++index) {
    if (prompts[index]->msg_style == PAM_PROMPT_ECHO_OFF)
      (*answers)[index].resp = strdup(static_cast<const char*>(password));
  }
  return PAM_SUCCESS;
}

/// Failures are throttled by address, and sleeping here would hold up everyone else's sign-in.
void skip_delay(int /*status*/, unsigned /*microseconds*/, void* /*data*/) {}

}  // namespace

std::string pam_sign_in(const std::string& service, const std::string& name, const std::string& password,
                        const std::string& host) {
  const pam_conv conversation{answer_prompts, const_cast<char*>(password.c_str())};
  pam_handle_t* handle = nullptr;
  if (pam_start(service.c_str(), name.c_str(), &conversation, &handle) != PAM_SUCCESS) return {};
  pam_set_item(handle, PAM_RHOST, host.c_str());
  pam_set_item(handle, PAM_FAIL_DELAY, reinterpret_cast<const void*>(&skip_delay));
  int status = pam_authenticate(handle, PAM_SILENT | PAM_DISALLOW_NULL_AUTHTOK);
  if (status == PAM_SUCCESS) status = pam_acct_mgmt(handle, PAM_SILENT);
  const void* user = nullptr;
  if (status == PAM_SUCCESS) pam_get_item(handle, PAM_USER, &user);
  std::string spelled = user != nullptr ? static_cast<const char*>(user) : "";
  pam_end(handle, status);
  return spelled;
}

bool pam_allows_account(const std::string& service, const std::string& name, const std::string& host) {
  std::string no_password;
  const pam_conv conversation{answer_prompts, no_password.data()};
  pam_handle_t* handle = nullptr;
  if (pam_start(service.c_str(), name.c_str(), &conversation, &handle) != PAM_SUCCESS) return false;
  pam_set_item(handle, PAM_RHOST, host.c_str());
  const int status = pam_acct_mgmt(handle, PAM_SILENT);
  pam_end(handle, status);
  return status == PAM_SUCCESS || status == PAM_NEW_AUTHTOK_REQD;
}

std::vector<std::string> system_groups(const std::string& name) {
  std::vector<char> space(entry_bytes);
  passwd user{};
  passwd* found = nullptr;
  if (getpwnam_r(name.c_str(), &user, space.data(), space.size(), &found) != 0 || found == nullptr) return {};
  int count = 0;
  getgrouplist(name.c_str(), user.pw_gid, nullptr, &count);
  std::vector<gid_t> ids(count);
  if (getgrouplist(name.c_str(), user.pw_gid, ids.data(), &count) < 0) return {};
  ids.resize(count);
  std::vector<std::string> names;
  for (const gid_t id : ids) {
    group entry{};
    group* known = nullptr;
    if (getgrgid_r(id, &entry, space.data(), space.size(), &known) == 0 && known != nullptr)
      names.emplace_back(entry.gr_name);
  }
  return names;
}

std::string system_name(uid_t uid) {
  std::vector<char> space(16 << 10);
  passwd user{};
  passwd* found = nullptr;
  getpwuid_r(uid, &user, space.data(), space.size(), &found);
  return found != nullptr ? user.pw_name : std::to_string(uid);
}

}  // namespace quire
