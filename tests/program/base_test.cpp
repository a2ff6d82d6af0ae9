#include "base/coroutine.hpp"
#include "base/wide.hpp"
#include "support/program.hpp"

#include <boost/multiprecision/cpp_int.hpp>

#include <cmath>
#include <memory>
#include <random>
#include <stdexcept>
#include <vector>

using namespace test;

namespace {

/// One number in both types. Words of all zeros or all ones are common, since carries run through them.
struct WideAndBoost {
    explicit WideAndBoost(std::mt19937_64& random) {
        for (std::uint64_t words = random() % 9; words > 0; --words) {
            const std::uint64_t word = random() % 2 == 0 ? random() : std::uint64_t{0} - (random() % 2);
            ours = (ours << 64U) + word;
            boost = (boost << 64U) + word;
        }
    }

    cli::Wide ours;
    boost::multiprecision::uint512_t boost;
};

} // namespace

TEST_CASE("Wide integers calculate as Boost's do") {
    std::mt19937_64 random(Catch::rngSeed());
    for (int round = 0; round < 2000; ++round) {
        const WideAndBoost a(random);
        const WideAndBoost b(random);
        const std::uint64_t factor = random();
        const auto bits = static_cast<unsigned>(random() % 512);
        CAPTURE(a.boost.str(), b.boost.str(), factor, bits);
        REQUIRE((a.ours + b.ours).str() == (a.boost + b.boost).str());
        REQUIRE((a.ours - b.ours).str() == (a.boost - b.boost).str());
        REQUIRE((a.ours * factor).str() == (a.boost * factor).str());
        REQUIRE((a.ours & b.ours).str() == (a.boost & b.boost).str());
        REQUIRE((a.ours << bits).str() == (a.boost << bits).str());
        REQUIRE((cli::Wide(a.ours) >>= bits).str() == (a.boost >> bits).str());
        REQUIRE((a.ours < b.ours) == (a.boost < b.boost));
        REQUIRE((a.ours == b.ours) == (a.boost == b.boost));
        REQUIRE(static_cast<double>(a.ours) == std::stod(a.boost.str()));
    }
}

TEST_CASE("A wide integer just past half way between two doubles becomes the upper one") {
    const cli::Wide half_way = (cli::Wide(1) << 300U) + (cli::Wide(1) << 247U);
    CHECK(static_cast<double>(half_way) == std::ldexp(1.0, 300));
    CHECK(static_cast<double>(half_way + 1) == std::ldexp(1.0, 300) + std::ldexp(1.0, 248));
}

TEST_CASE("A coroutine runs from one yield to the next, and passes on what it throws") {
    std::vector<int> done;
    cli::Coroutine steps([&](const auto& yield) {
        done.push_back(1);
        yield();
        done.push_back(2);
        throw std::domain_error("no third step");
    });
    CHECK(done.empty());
    CHECK(steps.resume());
    CHECK(done == std::vector{1});
    CHECK_THROWS_AS(steps.resume(), std::domain_error);
    CHECK(done == std::vector{1, 2});
    CHECK_FALSE(steps.resume());
}

TEST_CASE("A coroutine that is left midway is unwound") {
    std::weak_ptr<int> held;
    {
        cli::Coroutine endless([&](const auto& yield) {
            const auto resource = std::make_shared<int>();
            held = resource;
            while (true) yield();
        });
        endless.resume();
        CHECK_FALSE(held.expired());
    }
    CHECK(held.expired());
}
