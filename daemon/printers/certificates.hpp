#pragma once

#include <filesystem>
#include <string>
#include <vector>
#include "daemon/printers/uri.hpp"

namespace quire {

/// How a printer's TLS certificate is judged.
struct CertificateRules {
  /// A PEM file with the authority that must have signed it, for the printer's host name. It may be empty.
  std::filesystem::path authority;
  /// Without an authority, this folder remembers the first certificate of each printer. If it is empty too,
  /// any certificate is accepted.
  std::filesystem::path known_folder;
};

/// `chain` is in DER, with the printer's own certificate first. Returns why it is not trusted, as words that
/// can follow "The printer", or an empty string.
std::string check_certificate(const std::vector<std::string>& chain, const PrinterUri& printer,
                              const CertificateRules& rules);

/// Trusts the changed certificate that the printer was last refused for, and returns its SHA-256 fingerprint.
/// Returns an empty string if there is none.
std::string accept_changed_certificate(const PrinterUri& printer, const std::filesystem::path& known_folder);

/// Throws a Failure unless the file holds a certificate in PEM.
void check_authority_file(const std::filesystem::path& file);

}  // namespace quire
