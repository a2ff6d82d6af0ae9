#pragma once

#include <memory>
#include <string>
#include <string_view>

struct evp_md_ctx_st; // NOLINT(readability-identifier-naming): OpenSSL's.

namespace cli {

/// SHA-256, in a build that has OpenSSL. Copies share one sum.
class Checksum {
public:
    [[nodiscard]] static bool is_available();

    Checksum();
    void add(std::string_view bytes);

    /// In hexadecimal. Nothing can be added after it.
    [[nodiscard]] std::string finish();

private:
    std::shared_ptr<evp_md_ctx_st> context_;
};

} // namespace cli
