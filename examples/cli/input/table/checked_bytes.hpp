#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace cli {

/// Bytes of a file with a checksum for each block, which is tested when the block is first asked for. Several threads
/// may ask at once. Its members throw `InputError`.
class CheckedBytes {
public:
    static constexpr std::size_t block = 4096; ///< A page, which the system reads whole in any case.

    [[nodiscard]] static constexpr std::size_t blocks_for(std::size_t bytes) { return (bytes + block - 1) / block; }

    /// CRC-32. `before` is that of the bytes before these.
    [[nodiscard]] static std::uint32_t checksum(std::span<const std::byte> bytes, std::uint32_t before = 0);

    CheckedBytes(std::span<const std::byte> bytes, std::span<const std::uint32_t> checksums, std::string complaint)
        : bytes_(bytes), checksums_(checksums), is_checked_(checksums.size()), complaint_(std::move(complaint)) {}

    void check(std::span<const std::byte> some) const {
        if (some.empty()) return;
        const auto first = static_cast<std::size_t>(some.data() - bytes_.data());
        for (std::size_t number = first / block; number * block < first + some.size(); ++number)
            if (!is_checked_[number].load(std::memory_order_relaxed)) check_block(number);
    }

    /// Takes the file for damaged unless this holds.
    void verify(bool holds) const {
        if (!holds) complain();
    }

private:
    void check_block(std::size_t number) const;
    [[noreturn]] void complain() const;

    std::span<const std::byte> bytes_;
    std::span<const std::uint32_t> checksums_;
    mutable std::vector<std::atomic<bool>> is_checked_; // By block.
    std::string complaint_;
};

} // namespace cli
