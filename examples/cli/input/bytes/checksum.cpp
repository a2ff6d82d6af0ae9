#include "input/bytes/checksum.hpp"

#ifdef TINPROV_HAS_OPENSSL
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <openssl/evp.h>
#include <openssl/sha.h>

#include <array>
#include <stdexcept>

namespace cli {
namespace {

void check_openssl(int status) {
    if (status != 1) throw std::runtime_error("OpenSSL cannot compute a SHA-256 checksum");
}

} // namespace

bool Checksum::is_available() { return true; }

Checksum::Checksum() : context_(EVP_MD_CTX_new(), EVP_MD_CTX_free) {
    check_openssl(context_ ? EVP_DigestInit_ex(context_.get(), EVP_sha256(), nullptr) : 0);
}

void Checksum::add(std::string_view bytes) {
    check_openssl(EVP_DigestUpdate(context_.get(), bytes.data(), bytes.size()));
}

std::string Checksum::finish() {
    std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
    check_openssl(EVP_DigestFinal_ex(context_.get(), digest.data(), nullptr));
    return fmt::format("{:02x}", fmt::join(digest, ""));
}

} // namespace cli
#else
// NOLINTBEGIN(readability-convert-member-functions-to-static): with OpenSSL they are not.
bool cli::Checksum::is_available() { return false; }
cli::Checksum::Checksum() = default;
void cli::Checksum::add(std::string_view /*bytes*/) {}
std::string cli::Checksum::finish() { return {}; }
// NOLINTEND(readability-convert-member-functions-to-static)
#endif
