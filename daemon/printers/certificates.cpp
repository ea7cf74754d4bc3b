#include "daemon/printers/certificates.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <openssl/pem.h>
#include <openssl/sha.h>
#include <openssl/x509v3.h>
#include <sys/stat.h>
#include <algorithm>
#include <array>
#include <memory>
#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "core/system/files.hpp"

namespace quire {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view record_start = "quire-certificate 1 ";

std::string fingerprint_of(std::string_view der) {
  std::array<unsigned char, SHA256_DIGEST_LENGTH> hash{};
  SHA256(reinterpret_cast<const unsigned char*>(der.data()), der.size(), hash.data());
  std::string text;
  for (const unsigned char byte : hash) text += fmt::format("{}{:02X}", text.empty() ? "" : ":", byte);
  return text;
}

fs::path record_path(const PrinterUri& printer, const fs::path& folder, std::string_view ending) {
  std::string host = ascii_lower(printer.host);
  std::replace(host.begin(), host.end(), '/', '_');
  return folder / fmt::format("{}_{}.{}", clean_text(host, 200), printer.port, ending);
}

std::string read_fingerprint(const fs::path& file) {
  if (!fs::exists(file)) return "";
  const std::string text = read_file(file, 4096);
  if (!text.starts_with(record_start))
    throw Failure(fmt::format("{} is damaged, or from a later version of Quire.", file.string()));
  return std::string(trim(text.substr(record_start.size())));
}

void write_fingerprint(const fs::path& file, const std::string& fingerprint) {
  mkdir(file.parent_path().c_str(), 0700);
  WholeFile record(file, 0600);
  write_all(record.fd(), fmt::format("{}{}\n", record_start, fingerprint));
  record.commit_durably();
}

using TrustStore = std::unique_ptr<X509_STORE, decltype(&X509_STORE_free)>;

TrustStore load_authority(const fs::path& file) {
  Descriptor::open(file, O_RDONLY);
  TrustStore store(X509_STORE_new(), X509_STORE_free);
  if (!store || X509_STORE_load_file(store.get(), file.c_str()) != 1)
    throw Failure::of_policy(fmt::format("{} holds no certificate in PEM.", file.string()));
  return store;
}

std::string check_signature(const std::vector<std::string>& chain, const std::string& host,
                            const fs::path& authority) {
  const TrustStore store = load_authority(authority);
  const auto free_all = [](STACK_OF(X509) * stack) { sk_X509_pop_free(stack, X509_free); };
  const std::unique_ptr<STACK_OF(X509), decltype(free_all)> offered(sk_X509_new_null(), free_all);
  for (const std::string& der : chain) {
    const auto* bytes = reinterpret_cast<const unsigned char*>(der.data());
    X509* certificate = d2i_X509(nullptr, &bytes, static_cast<long>(der.size()));
    if (certificate == nullptr) return "has a certificate that cannot be read";
    sk_X509_push(offered.get(), certificate);
  }
  const std::unique_ptr<X509_STORE_CTX, decltype(&X509_STORE_CTX_free)> check(X509_STORE_CTX_new(),
                                                                              X509_STORE_CTX_free);
  if (!check ||
      X509_STORE_CTX_init(check.get(), store.get(), sk_X509_value(offered.get(), 0), offered.get()) != 1)
    throw std::bad_alloc();
  X509_VERIFY_PARAM* rules = X509_STORE_CTX_get0_param(check.get());
  // The file may hold an office's intermediate authority and not its root.
  X509_VERIFY_PARAM_set_flags(rules, X509_V_FLAG_PARTIAL_CHAIN);
  if (X509_VERIFY_PARAM_set1_ip_asc(rules, host.c_str()) != 1)
    X509_VERIFY_PARAM_set1_host(rules, host.c_str(), 0);
  if (X509_verify_cert(check.get()) == 1) return "";
  return fmt::format("has a certificate that the queue's `printer_ca` does not vouch for ({})",
                     X509_verify_cert_error_string(X509_STORE_CTX_get_error(check.get())));
}

}  // namespace

std::string check_certificate(const std::vector<std::string>& chain, const PrinterUri& printer,
                              const CertificateRules& rules) {
  if (rules.authority.empty() && rules.known_folder.empty()) return "";
  if (chain.empty()) return "shows no certificate";
  if (!rules.authority.empty()) return check_signature(chain, printer.host, rules.authority);
  const std::string shown = fingerprint_of(chain.front());
  const fs::path trusted = record_path(printer, rules.known_folder, "trusted");
  const std::string known = read_fingerprint(trusted);
  if (known.empty()) write_fingerprint(trusted, shown);
  if (known.empty() || known == shown) return "";
  const fs::path refused = record_path(printer, rules.known_folder, "refused");
  if (read_fingerprint(refused) != shown) write_fingerprint(refused, shown);
  return fmt::format(
      "has another certificate than before, with the SHA-256 fingerprint {}. If that is the printer's own, "
      "an "
      "administrator can accept it with `quire trust QUEUE`",
      shown);
}

std::string accept_changed_certificate(const PrinterUri& printer, const fs::path& known_folder) {
  const fs::path refused = record_path(printer, known_folder, "refused");
  std::string fingerprint = read_fingerprint(refused);
  if (fingerprint.empty()) return "";
  write_fingerprint(record_path(printer, known_folder, "trusted"), fingerprint);
  fs::remove(refused);
  return fingerprint;
}

void check_authority_file(const fs::path& file) {
  load_authority(file);
}

}  // namespace quire
