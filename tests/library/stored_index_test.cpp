#include "support/catch.hpp"
#include "support/checks.hpp"
#include "support/index_bytes.hpp"
#include "support/paths.hpp"
#include "support/streams.hpp"

#include <tinprov/index.hpp>

#include <chrono>
#include <fstream>
#include <limits>
#include <optional>
#include <sstream>

using namespace tinprov;
using namespace test;

namespace {

template <class Viewed = Index<Fifo>>
std::optional<BadCheckpoint::Reason> refusal_of_view(std::span<const std::byte> bytes) {
    try {
        static_cast<void>(Viewed::view(bytes));
        return std::nullopt;
    } catch (const BadCheckpoint& refusal) {
        return refusal.reason();
    }
}

} // namespace

TEMPLATE_TEST_CASE("A view of a written index gives the same answers, and the same bytes", "", Fifo, Lifo) {
    const Index<TestType> index(random_stream(many_vertices, Catch::rngSeed()));
    const Bytes bytes = written(index);
    const auto view = Index<TestType>::view(bytes);
    CHECK(many_answers(view, 30) == many_answers(index, 30));
    CHECK(written(view) == bytes);
    CHECK(view.memory_used() < index.memory_used() / 500);
    CHECK(Index<TestType>::view(written(Index<TestType>(Stream{}))).provenance(0, 0).empty());
}

TEST_CASE("A stream is written as its index is, and not at all if it is rejected") {
    Stream stream = random_stream({300, 1, 1000, 5000}, Catch::rngSeed()); // More rows than are written at once.
    stream[7].quantity = 0;
    std::ostringstream out;
    Index<Fifo>::write(stream, out);
    const Index<Fifo> index(stream);
    CHECK(bytes_of(out.str()) == written(index));
    CHECK(many_answers(Index<Fifo>::view(written(index)), 10) == many_answers(index, 10));

    stream.back().quantity = -1;
    std::ostringstream unwritten;
    CHECK_THROWS_AS(Index<Fifo>::write(stream, unwritten), Rejected);
    CHECK(unwritten.str().empty());
}

TEST_CASE("A stored row takes only the bytes that the largest numbers need") {
    const auto size_with = [](std::int64_t quantity) {
        Stream stream;
        for (std::uint32_t i = 0; i < 64; ++i) stream.push_back({2 * i, (2 * i) + 1, i, i == 9 ? quantity : 1});
        const Bytes bytes = written(Index<Fifo>(stream));
        CHECK(by_origin(Index<Fifo>::view(bytes).provenance(19)) == from_vertices({{18, quantity}}));
        return bytes.size();
    };
    CHECK(size_with(255) == size_with(1));
    CHECK(size_with(256) == size_with(1) + 64);
    CHECK(size_with(std::numeric_limits<std::int64_t>::max()) == size_with(1) + (std::size_t{7} * 64));
}

TEST_CASE("An index of format version 1 opens, and is still what is written") {
    std::ostringstream file;
    file << std::ifstream(source_folder() / "tests/indexes/1/running-example", std::ios::binary).rdbuf();
    const Bytes bytes = bytes_of(file.str());
    CHECK(by_origin(Index<Lifo>::view(bytes).provenance(1, 4)) == from_vertices({{1, 1}, {2, 2}}));
    CHECK(written(Index<Lifo>(running_example())) == bytes);
}

TEST_CASE("Bytes that are cut, foreign, newer or of another kind are refused at once") {
    using enum BadCheckpoint::Reason;
    Bytes bytes = written(Index<Fifo>(running_example()));
    for (std::size_t size = 1; size < bytes.size(); ++size)
        REQUIRE(refusal_of_view(std::span(bytes).first(size)) == cut_short);
    CHECK(refusal_of_view({}) == foreign);
    CHECK(refusal_of_view(bytes_of("source,destination,time,quantity")) == foreign);

    CHECK(refusal_of_view<Index<Fifo, std::int32_t>>(bytes) == mismatch);
    CHECK(refusal_of_view<Index<Fifo, std::uint64_t>>(bytes) == mismatch);
    CHECK(refusal_of_view<Index<Fifo, std::int64_t, double>>(bytes) == mismatch);
    CHECK(refusal_of_view<Index<Fifo, std::int64_t, std::chrono::sys_seconds>>(bytes) == mismatch);
    CHECK_THROWS_WITH(Index<Lifo>::view(bytes), "the bytes hold Index<Fifo, integer, integer> of i64 and i64, "
                                                "not Index<Lifo, integer, integer> of i64 and i64");

    Bytes shifted = bytes;
    shifted.insert(shifted.begin(), std::byte{});
    CHECK_THROWS_AS(Index<Fifo>::view(std::span(shifted).subspan(1)), std::invalid_argument);

    bytes[8] = std::byte{2};
    CHECK(refusal_of_view(bytes) == newer);
}

TEST_CASE("Damage to any byte of an index is refused, or changes no answer") {
    const Index<Fifo> index(running_example());
    const auto right = many_answers(index, 3);
    const Bytes whole = written(index);
    for (std::size_t i = 0; i < whole.size(); ++i) {
        Bytes bytes = whole;
        bytes[i] ^= std::byte{4};
        try {
            const auto answers = many_answers(Index<Fifo>::view(bytes), 3);
            REQUIRE(answers == right);
        } catch (const BadCheckpoint&) {
            SUCCEED();
        }
    }
}

TEST_CASE("A question checks only the blocks that it reads") {
    Stream stream;
    for (std::uint32_t i = 0; i < 1000; ++i) stream.push_back({2 * i, (2 * i) + 1, i, 5});
    Bytes bytes = written(Index<Fifo>(stream));
    bytes[1000] ^= std::byte{1}; // In the first block of rows.
    const auto view = Index<Fifo>::view(bytes);
    CHECK(by_origin(view.provenance(1999)) == from_vertices({{1998, 5}}));
    CHECK_THROWS_WITH(view.provenance(1), "the index is damaged");
    CHECK_THROWS_WITH(written(view), "the index is damaged");
}

TEMPLATE_TEST_CASE("A forged index is refused or answers, and never crashes", "", Fifo, Lifo) {
    const Bytes whole = written(Index<TestType>(random_stream({4, 1, 5, 70}, Catch::rngSeed())));
    Dice dice(Catch::rngSeed());
    int answered = 0;
    int refused = 0;
    for (int round = 0; round < 1000; ++round) {
        Bytes bytes = whole;
        for (int i = 0; i < 3; ++i)
            bytes[dice.below(bytes.size())] = static_cast<std::byte>(dice.below(256) >> dice.below(8));
        try {
            forge_checksums(bytes);
            static_cast<void>(many_answers(Index<TestType>::view(bytes), 5));
            ++answered;
        } catch (const BadCheckpoint&) {
            ++refused;
        } catch (const Rejected&) { // By a replay.
            ++refused;
        }
    }
    CHECK(answered > 50);
    CHECK(refused > 50);
}

TEST_CASE("A self-transfer that is forged into the departures is refused") {
    constexpr std::size_t row_size = 3; // The quantity, the source and the destination. All places are 0.
    Bytes bytes = written(Index<Fifo>(Stream{{0, 1, 1, 5}, {1, 2, 2, 3}}));
    bytes[sizeof(detail::indexing::Header) + (2 * row_size) - 1] = std::byte{1};
    forge_checksums(bytes);
    const auto view = Index<Fifo>::view(bytes);
    CHECK(view.interactions()[1].destination == 1);
    CHECK_THROWS_WITH(view.provenance(1), "the index is damaged");
    CHECK_THROWS_WITH(view.destinations(0), "the index is damaged");
}

TEST_CASE("An index that cannot be written throws") {
    std::ofstream closed;
    CHECK_THROWS_AS(Index<Fifo>(running_example()).write(closed), std::ios_base::failure);
}
