// Names, the kernels and the memory under the stores, each by itself.
#include "engine/kernels.hpp"
#include "support/catch.hpp"
#include "support/streams.hpp"

#include <tinprov/detail/memory/runs.hpp>
#include <tinprov/kernels.hpp>
#include <tinprov/names.hpp>

#include <deque>
#include <numeric>
#include <ranges>
#include <string>

using namespace tinprov;

TEST_CASE("Names numbers strings in order of first sight, and maps them back") {
    Names names;
    CHECK_FALSE(names.find(""));
    for (int round = 0; round < 2; ++round)
        for (VertexId id = 0; id < 1000; ++id) REQUIRE(names.intern(std::to_string(id)) == id);
    const Names copy = names;
    names.intern("007");
    CHECK(names.find("007") == 1000);
    CHECK_FALSE(copy.find("007"));
    CHECK(copy.name(7) == "7");
    CHECK_THROWS_AS(copy.name(1000), std::out_of_range);
}

TEST_CASE("Names tells wide ids apart, even when all their hashes are equal") {
    struct Colliding {
        std::size_t operator()(std::uint64_t /*id*/) const { return 1; }
    };
    Names<std::uint64_t, Colliding> names;
    for (VertexId id = 0; id < 100; ++id) REQUIRE(names.intern(std::uint64_t{id} << 40U) == id);
    CHECK(names.find(std::uint64_t{99} << 40U) == 99);
}

TEST_CASE("Each kernel that this processor runs matches scalar code at every length and alignment") {
    std::vector all{Kernels::of()};
#ifdef TINPROV_X86_KERNELS
    all.push_back(Kernels::of<xsimd::sse2>());
    if (cli::has_avx2()) all.push_back(cli::avx2_kernels);
    if (cli::has_avx512()) all.push_back(cli::avx512_kernels);
#endif
    test::Dice dice(1);
    const auto random_row = [&] { // Whole numbers, so that a fused multiply-add rounds the same.
        std::vector<double> row(80);
        for (double& cell : row) cell = dice.below(1'000'000);
        return row;
    };
    for (const Kernels& kernels : all) {
        for (std::size_t size = 0; size <= 70; ++size) {
            for (std::size_t offset = 0; offset < 8; ++offset) {
                CAPTURE(kernels.name(), size, offset);
                const std::vector from = random_row();
                std::vector got = random_row();
                std::vector want = got;
                for (std::size_t i = 0; i < size; ++i) want[offset + i] += 0.375 * from[1 + i];
                kernels.add_scaled(&got[offset], &from[1], 0.375, size);
                REQUIRE(got == want);
            }
        }
    }
}

TEST_CASE("A table keeps its elements as it grows onto huge pages, and new ones are zero") {
    detail::Table<std::uint64_t> table;
    for (std::size_t size = 1; size < 3'000'000; size *= 3) {
        const std::size_t before = table.size();
        detail::grow(table, size);
        REQUIRE(std::all_of(table.begin() + before, table.end(), [](std::uint64_t value) { return value == 0; }));
        std::iota(table.data() + before, table.data() + size, before);
    }
    const auto copy = table;
    CHECK(std::ranges::equal(copy, std::views::iota(std::uint64_t{0}, copy.size())));
}

TEST_CASE("Runs in one pool behave as deques, and give large blocks back") {
    using detail::End;
    detail::Runs<std::uint64_t> runs;
    std::vector<std::pair<detail::Run<std::uint64_t>, std::deque<std::uint64_t>>> pairs(20);
    test::Dice dice(Catch::rngSeed());
    std::uint64_t next = 0;
    for (int step = 1; step <= 20'000; ++step) {
        auto& [run, deque] = pairs[dice.below(pairs.size())];
        const End end = dice.one_in(2) ? End::front : End::back;
        const std::size_t count = step % 4000 == 0 ? 500'000 : dice.below(dice.one_in(50) ? 2000 : 6);
        if (dice.one_in(10) && deque.size() < 10'000) {
            const std::size_t index = dice.below(deque.size() + 1);
            runs.insert(run, index, ++next);
            deque.insert(deque.begin() + static_cast<std::ptrdiff_t>(index), next);
        } else if (count <= deque.size() && dice.one_in(2)) {
            runs.drop(run, end, count);
            deque.erase(end == End::front ? deque.begin() : deque.end() - static_cast<std::ptrdiff_t>(count),
                        end == End::front ? deque.begin() + static_cast<std::ptrdiff_t>(count) : deque.end());
        } else {
            const detail::Walk outwards(runs.extend(run, end, count), opposite(end));
            for (std::size_t i = 0; i < count; ++i)
                outwards[i] = end == End::front ? deque.emplace_front(++next) : deque.emplace_back(++next);
        }
    }
    const std::size_t full = runs.bytes();
    for (auto& [run, deque] : pairs) {
        REQUIRE(std::ranges::equal(run.all(), deque));
        runs.release(run);
    }
    CHECK(runs.bytes() + (500'000 * sizeof next) <= full);
}
