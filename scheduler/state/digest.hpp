#pragma once

#include <memory>
#include <string>
#include <string_view>

struct evp_md_ctx_st;

namespace quire {

/// SHA-256 of bytes that come in pieces.
class Digest {
 public:
  Digest();
  void add(std::string_view bytes);
  /// In hexadecimal. Nothing can be added afterwards.
  std::string finish();

 private:
  std::unique_ptr<evp_md_ctx_st, void (*)(evp_md_ctx_st*)> context_;
};

/// In hexadecimal.
std::string sha256(std::string_view bytes);
/// The 32 bytes of HMAC-SHA-256.
std::string keyed_hash(std::string_view key, std::string_view message);
std::string random_bytes(std::size_t count);
std::string to_hex(std::string_view bytes);
/// In a time that does not tell where they differ.
bool same_secret(std::string_view a, std::string_view b);

}  // namespace quire
