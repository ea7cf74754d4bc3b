#include "daemon/net/tls.hpp"

#include <fmt/core.h>
#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/rand.h>
#include <openssl/ssl.h>
#include <openssl/x509v3.h>

#include "core/base/failure.hpp"
#include "core/system/files.hpp"
#include "daemon/net/admission.hpp"

namespace quire {
namespace {

/// Clients pin the certificate that they first saw, so it has to outlast the server.
constexpr long certificate_days = 7300;
constexpr long seconds_per_day = 86400;

template <class Object>
using Owned = std::unique_ptr<Object, void (*)(Object*)>;

void demand(bool done, const std::string& action) {
  if (done) return;
  const unsigned long code = ERR_get_error();
  const char* why =
      ERR_SYSTEM_ERROR(code) ? std::strerror(ERR_GET_REASON(code)) : ERR_reason_error_string(code);
  ERR_clear_error();
  throw Failure(fmt::format("Cannot {}: {}.", action, why != nullptr ? why : "it is not valid"));
}

std::string alternative_names(const ServerSettings& server) {
  const std::string own = own_host_name();
  std::vector<std::string> names{own, own.substr(0, own.find('.')) + ".local"};
  names.insert(names.end(), server.host_names.begin(), server.host_names.end());
  std::string list = "DNS:localhost,IP:127.0.0.1,IP:::1";
  for (const auto& name : names) {
    if (!name.empty() && name.find_first_of("*?,: ") == std::string::npos) list += ",DNS:" + name;
  }
  return list;
}

void make_certificate(const ServerSettings& server, const std::filesystem::path& path) {
  const std::string action = "make a certificate";
  const Owned<EVP_PKEY> key(EVP_PKEY_Q_keygen(nullptr, nullptr, "EC", "P-256"), EVP_PKEY_free);
  const Owned<X509> owner(X509_new(), X509_free);
  X509* certificate = owner.get();
  std::uint64_t serial = 0;
  demand(key && owner && RAND_bytes(reinterpret_cast<unsigned char*>(&serial), sizeof serial) == 1, action);
  X509_set_version(certificate, X509_VERSION_3);
  ASN1_INTEGER_set_uint64(X509_get_serialNumber(certificate), serial);
  X509_gmtime_adj(X509_getm_notBefore(certificate), -seconds_per_day);
  X509_gmtime_adj(X509_getm_notAfter(certificate), certificate_days * seconds_per_day);
  X509_NAME* name = X509_get_subject_name(certificate);
  X509_NAME_add_entry_by_txt(name, "CN", MBSTRING_UTF8,
                             reinterpret_cast<const unsigned char*>(own_host_name().c_str()), -1, -1, 0);
  X509_set_issuer_name(certificate, name);
  X509_set_pubkey(certificate, key.get());
  const auto extend = [&](int kind, const std::string& value) {
    const Owned<X509_EXTENSION> extension(X509V3_EXT_conf_nid(nullptr, nullptr, kind, value.c_str()),
                                          X509_EXTENSION_free);
    demand(extension && X509_add_ext(certificate, extension.get(), -1) == 1, action);
  };
  extend(NID_subject_alt_name, alternative_names(server));
  extend(NID_basic_constraints, "critical,CA:FALSE");
  extend(NID_ext_key_usage, "serverAuth");
  demand(X509_sign(certificate, key.get(), EVP_sha256()) > 0, action);

  // One file holds both, so that a crash cannot leave a key without its certificate.
  WholeFile file(path, 0600);
  const Owned<BIO> output(BIO_new_fd(file.fd(), BIO_NOCLOSE), BIO_free_all);
  demand(PEM_write_bio_X509(output.get(), certificate) == 1 &&
             PEM_write_bio_PrivateKey(output.get(), key.get(), nullptr, nullptr, 0, nullptr, nullptr) == 1,
         "write " + path.string());
  file.commit_durably();
}

}  // namespace

TlsContext load_tls(const ServerSettings& server) {
  auto certificate = server.tls_certificate;
  auto key = server.tls_key;
  if (certificate.empty()) {
    certificate = key = server.state_dir / "tls.pem";
    if (!std::filesystem::exists(certificate)) make_certificate(server, certificate);
  }
  TlsContext context(SSL_CTX_new(TLS_server_method()), SSL_CTX_free);
  demand(context != nullptr, "start TLS");
  SSL_CTX_set_min_proto_version(context.get(), TLS1_2_VERSION);
  SSL_CTX_set_options(context.get(), SSL_OP_NO_RENEGOTIATION | SSL_OP_CIPHER_SERVER_PREFERENCE);
  SSL_CTX_set_session_cache_mode(context.get(), SSL_SESS_CACHE_OFF);
  // Sessions are not resumed, so tickets would be of no use.
  SSL_CTX_set_num_tickets(context.get(), 0);
  // A key that has a passphrase must fail to load, instead of making OpenSSL prompt for it.
  SSL_CTX_set_default_passwd_cb(context.get(), [](char*, int, int, void*) { return 0; });
  demand(SSL_CTX_use_certificate_chain_file(context.get(), certificate.c_str()) == 1,
         "use the certificate " + certificate.string());
  demand(SSL_CTX_use_PrivateKey_file(context.get(), key.c_str(), SSL_FILETYPE_PEM) == 1 &&
             SSL_CTX_check_private_key(context.get()) == 1,
         "use the key " + key.string());
  return context;
}

}  // namespace quire
