// A stored index, as it was written and as a forger would leave it.
#pragma once

#include <tinprov/index.hpp>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <sstream>
#include <string_view>
#include <vector>

namespace test {

/// `operator new` aligns them for any built-in number.
using Bytes = std::vector<std::byte>;

inline Bytes bytes_of(std::string_view text) {
    const auto bytes = std::as_bytes(std::span(text));
    return {bytes.begin(), bytes.end()};
}

Bytes written(const auto& index) {
    std::ostringstream out;
    index.write(out);
    return bytes_of(out.str());
}

/// Makes every checksum right for what the bytes now hold. Throws `BadCheckpoint` if they are shorter than they say.
inline void forge_checksums(Bytes& bytes) {
    namespace indexing = tinprov::detail::indexing;
    using indexing::as_text;
    using tinprov::detail::crc32;

    indexing::ImageReader reader(bytes);
    indexing::Header header;
    std::memcpy(&header, reader.take<std::byte>(sizeof header).data(), sizeof header);
    const auto forge = [&]<class T>(const indexing::Column<T>& /*empty*/, std::uint64_t count) {
        std::span rest = reader.take<T>(count);
        for (const std::uint32_t& stored : reader.take<std::uint32_t>(indexing::Column<T>::blocks_for(rest.size()))) {
            const std::span items = rest.first(std::min(rest.size(), indexing::Column<T>::block));
            const std::uint32_t checksum = crc32(as_text(items), 0);
            const auto offset = std::bit_cast<const std::byte*>(&stored) - bytes.data();
            std::memcpy(bytes.data() + offset, &checksum, sizeof checksum);
            rest = rest.subspan(items.size());
        }
    };
    forge(indexing::Column<std::byte>(), std::uint64_t{header.rows} * header.widths.row());
    std::size_t column = 0;
    indexing::Tables<tinprov::Fifo, std::int64_t, std::int64_t> shape;
    indexing::for_each_column(shape, [&](const auto& empty) { forge(empty, header.counts.at(column++)); });
    header.checksum = header.right_checksum();
    std::memcpy(bytes.data(), &header, sizeof header);
}

/// Every kind of question about the first vertices, with and without rules. The answers' numbers come end to end.
std::vector<std::int64_t> many_answers(const auto& plain, tinprov::VertexId vertices) {
    std::vector<std::int64_t> numbers;
    for (const auto& index : {plain, plain.with_terminals({1}).with_mark(tinprov::Mark{0}, {2})}) {
        for (tinprov::VertexId v = 0; v < vertices; ++v) {
            for (const auto& [origin, quantity] : index.provenance(v))
                numbers.insert(numbers.end(), {origin.id, quantity});
            for (const auto& [holder, quantity] : index.destinations(v, 7))
                numbers.insert(numbers.end(), {holder, quantity});
            for (const auto& row : index.carried(std::array{v}))
                numbers.insert(numbers.end(), {static_cast<std::int64_t>(row.time), row.quantity});
        }
        for (const auto& held : index.destinations(tinprov::Origin::mark(0))) numbers.push_back(held.quantity);
    }
    return numbers;
}

} // namespace test
