// Names, the kernels and the memory under the stores, each by itself.
#include "engine/kernels.hpp"
#include "support/catch.hpp"
#include "support/streams.hpp"

#include <tinprov/detail/memory/journal.hpp>
#include <tinprov/detail/memory/runs.hpp>
#include <tinprov/detail/memory/scattered.hpp>
#include <tinprov/detail/mixtures/shortlist.hpp>
#include <tinprov/kernels.hpp>
#include <tinprov/names.hpp>

#include <array>
#include <deque>
#include <numeric>
#include <ranges>
#include <string>

using namespace tinprov;
using detail::End;

namespace {

/// A run, and the deque that it should equal.
struct Twins {
    detail::Run<std::uint64_t> run{};
    std::deque<std::uint64_t> deque;

    void extend(detail::Runs<std::uint64_t>& runs, End end, std::size_t count, std::uint64_t first) {
        const detail::Walk outwards(runs.extend(run, end, count), opposite(end));
        for (std::size_t i = 0; i < count; ++i)
            outwards[i] = end == End::front ? deque.emplace_front(first + i) : deque.emplace_back(first + i);
    }
    void insert(detail::Runs<std::uint64_t>& runs, std::size_t index, std::uint64_t value) {
        runs.insert(run, index, value);
        deque.insert(deque.begin() + static_cast<std::ptrdiff_t>(index), value);
    }
    void drop(detail::Runs<std::uint64_t>& runs, End end, std::size_t count) {
        runs.drop(run, end, count);
        for (; count > 0; --count) end == End::front ? deque.pop_front() : deque.pop_back();
    }
};

} // namespace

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
                detail::Access::add_scaled(kernels, &got[offset], &from[1], 0.375, size);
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

TEMPLATE_TEST_CASE("A journal reads as a vector does, however far apart its elements are", "", std::int64_t,
                   std::uint32_t, (std::array<std::uint32_t, 3>), (std::array<std::uint64_t, 2>)) {
    detail::PackedJournal<TestType> journal;
    std::vector<TestType> plain;
    test::Dice dice(Catch::rngSeed());
    std::array<std::uint8_t, sizeof(TestType)> bytes{};
    for (std::size_t i = 0; i < 20'000; ++i) {
        // Each stretch varies its own choice of bytes, from none to all.
        for (std::size_t byte = 0; byte < bytes.size(); ++byte)
            if (((i / 100 * 40'503) >> byte) % 4 == 1) bytes.at(byte) = static_cast<std::uint8_t>(dice.below(256));
        const std::size_t most = bytes_of(journal) + growth_of(journal, 1);
        journal.push_back(plain.emplace_back(std::bit_cast<TestType>(bytes)));
        REQUIRE(bytes_of(journal) <= most);
        const std::size_t some = dice.below(plain.size());
        REQUIRE(journal[some] == plain[some]);
    }
    const auto copy = journal;
    REQUIRE(copy.size() == plain.size());
    for (std::size_t i = 0; i < plain.size(); ++i) REQUIRE(copy[i] == plain[i]);
}

TEST_CASE("Times that are a few seconds apart take under three bytes each in a journal") {
    detail::Journal<std::int64_t> times;
    for (std::int64_t i = 0; i < 5'000'000; ++i) times.push_back(1'700'000'000 + (30 * i));
    CHECK(bytes_of(times) < 3 * times.size());
}

TEST_CASE("Runs in one pool behave as deques, and give large blocks back") {
    detail::Runs<std::uint64_t> runs;
    std::vector<Twins> all(20);
    test::Dice dice(Catch::rngSeed());
    for (std::uint64_t step = 1; step <= 20'000; ++step) {
        Twins& twins = all[dice.below(all.size())];
        const End end = dice.one_in(2) ? End::front : End::back;
        const std::size_t count = dice.below(dice.one_in(50) ? 2000 : 6);
        if (step % 4000 == 0)
            twins.extend(runs, end, 500'000, step << 32U);
        else if (dice.one_in(10) && twins.deque.size() < 10'000)
            twins.insert(runs, dice.below(twins.deque.size() + 1), step);
        else if (count <= twins.deque.size() && dice.one_in(2))
            twins.drop(runs, end, count);
        else
            twins.extend(runs, end, count, step << 32U);
    }
    const std::size_t full = runs.bytes();
    for (auto& [run, deque] : all) {
        REQUIRE(std::ranges::equal(run.all(), deque));
        runs.release(run);
    }
    CHECK(runs.bytes() + (500'000 * sizeof(std::uint64_t)) <= full);
}

TEST_CASE("A run with more room behind it than its head can count keeps its elements, and seldom moves") {
    using Run = detail::Run<std::uint8_t>;
    constexpr std::size_t limit = Run::most_front;
    detail::Runs<std::uint8_t> runs;
    Run run{};
    const std::span all = runs.extend(run, End::front, 5 * limit);
    std::ranges::fill(all, 0);
    for (std::uint8_t mark = 1; mark < 5; ++mark) all[mark * limit] = mark;

    int moves = 0;
    for (std::uint8_t mark = 1; mark < 5; ++mark) {
        runs.drop(run, End::front, limit - 10);
        for (int turn = 0; turn < 10; ++turn) {
            const std::uint8_t* const block = run.block().data();
            runs.extend(run, End::front, 1);
            runs.drop(run, End::front, 2);
            moves += run.block().data() == block ? 0 : 1;
        }
        REQUIRE(run.size == (5U - mark) * limit);
        REQUIRE(run.all().front() == mark);
    }
    CHECK(moves <= 8);
}

TEST_CASE("A run keeps its owner's flag as it grows, shrinks, empties and is adopted") {
    detail::Runs<int> runs;
    detail::Run<int> run{};
    run.flag = true;
    for (const End end : {End::front, End::back}) {
        for (int i = 0; i < 100; ++i) runs.extend(run, end, 1)[0] = i;
        detail::Run<int> copy = run;
        detail::Runs<int> other;
        other.adopt(copy);
        CHECK((copy.flag && copy.first != run.first && std::ranges::equal(copy.all(), run.all())));
        while (!run.empty()) runs.drop(run, opposite(end), 1);
        CHECK((run.flag && run.capacity() == 0));
    }
}

TEST_CASE("A scattered array pays only for the shelves that are used") {
    detail::Scattered<std::uint64_t> array;
    array.resize(100'001);
    const std::size_t empty = array.bytes();
    CHECK(empty < 100'000);
    for (const std::size_t i : {0U, 63U, 64U, 100'000U}) {
        REQUIRE(array.make(i) == 0);
        array[i] = i + 1;
    }
    array.resize(200'000);
    for (const std::size_t i : {0U, 63U, 64U, 100'000U}) CHECK(array.make(i) == i + 1);
    CHECK(array.bytes() <= (2 * empty) + (3 * decltype(array)::shelf_bytes));
}

TEST_CASE("A pool joins small free blocks to serve larger ones") {
    detail::Pool<std::uint64_t> pool;
    std::vector<std::span<std::uint64_t>> blocks(30'000);
    for (auto& block : blocks) block = pool.allocate(32);
    for (const auto& block : blocks) pool.release(block);
    const std::size_t before = pool.bytes();
    for (int i = 0; i < 900; ++i) std::ranges::fill(pool.allocate(1024), 1);
    CHECK(pool.bytes() < before + 10'000);
}

TEST_CASE("A cleared pool serves the same blocks again with no more memory, and each only once") {
    detail::Pool<std::uint64_t> pool;
    std::size_t first_bytes = 0;
    for (int round = 0; round < 5; ++round) {
        std::vector blocks{pool.allocate(300'000)};
        for (std::size_t i = 1; i < 3000; ++i) {
            blocks.push_back(pool.allocate(1 + (i % 400)));
            pool.release(pool.allocate(1 + (i % 7)));
        }
        for (std::uint64_t i = 0; i < blocks.size(); ++i) std::ranges::fill(blocks[i], i);
        for (std::uint64_t i = 0; i < blocks.size(); ++i)
            REQUIRE(std::cmp_equal(std::ranges::count(blocks[i], i), blocks[i].size()));
        if (round == 0) first_bytes = pool.bytes();
        CHECK(pool.bytes() < first_bytes + 10'000);
        pool.clear();
    }
}

TEST_CASE("The value at a rank is the one that sorting finds, whatever the order") {
    test::Dice dice(1);
    for (std::size_t size = 1; size < 300; ++size) {
        std::vector<detail::Score> values(size);
        for (std::size_t i = 0; i < size; ++i) // Random with ties, or a peak, which gives poor pivots.
            values[i] = size % 2 == 0 ? dice.below(size / 2) : std::min(i, size - i);
        std::vector sorted = values;
        std::ranges::sort(sorted, std::greater{});
        std::vector<detail::Score> scratch(size);
        const std::size_t rank = dice.below(size);
        const auto [score, above, level] = detail::bar_at_rank(values, scratch, rank);
        REQUIRE(score == sorted[rank]);
        const auto equals = std::ranges::equal_range(sorted, score, std::greater{});
        REQUIRE(std::cmp_equal(above, equals.begin() - sorted.begin()));
        REQUIRE(level == equals.size());
    }
}
