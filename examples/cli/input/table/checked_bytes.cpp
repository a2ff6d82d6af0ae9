#include "input/table/checked_bytes.hpp"

#include "base/errors.hpp"

#include <zlib.h>

#include <algorithm>
#include <bit>

namespace cli {

std::uint32_t CheckedBytes::checksum(std::span<const std::byte> bytes, std::uint32_t before) {
    return static_cast<std::uint32_t>(crc32_z(before, std::bit_cast<const Bytef*>(bytes.data()), bytes.size()));
}

void CheckedBytes::check_block(std::size_t number) const {
    const std::span rest = bytes_.subspan(number * block);
    verify(checksum(rest.first(std::min(block, rest.size()))) == checksums_[number]);
    is_checked_[number].store(true, std::memory_order_relaxed);
}

void CheckedBytes::complain() const { throw InputError(complaint_); }

} // namespace cli
