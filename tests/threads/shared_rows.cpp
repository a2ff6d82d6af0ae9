// Several threads leave a tracker exactly as one does. CI runs this under ThreadSanitizer.
#include "support/streams.hpp"

#include <tinprov/tinprov.hpp>

#include <cstdio>
#include <numeric>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

using namespace tinprov;

namespace {

/// Wide enough for several stripes, and long enough to fill a backlog.
constexpr test::Shape wide{40, 1400, 5, 40'000};

/// Each two payments become one transaction. A few have a mark, or convert.
std::vector<test::WholeTransaction> in_pairs(const test::Stream& stream) {
    std::vector<test::WholeTransaction> pairs;
    for (std::size_t i = 1; i < stream.size() / 4; i += 2) {
        const auto [a, b] = std::pair(stream[i - 1], stream[i]);
        pairs.push_back({.time = b.time,
                         .inputs = {{a.source, a.quantity + 1}, {b.source, b.quantity}},
                         .outputs = {{a.destination, a.quantity + 1}, {b.destination, b.quantity}},
                         .converts = i % 7 == 0});
        if (i % 51 == 0) pairs.back().outputs.front().mark = Mark{a.source};
    }
    return pairs;
}

/// A checkpoint has every bit of every weight.
template <class Policy>
    requires requires { typename Tracker<Policy>; }
std::string state_after(const Policy& policy, const std::ranges::range auto& stream, Threads threads) {
    Tracker<Policy, std::int64_t> tracker(policy);
    std::ostringstream out;
    try {
        tracker.process(stream, threads);
    } catch (const Rejected& rejected) {
        out << rejected.position();
    }
    save(out, tracker);
    return std::move(out).str();
}

void compare(const std::string& name, const auto& policy, const std::ranges::range auto& stream) {
    const std::string alone = state_after(policy, stream, Threads{1});
    for (const std::size_t count : {0U, 2U, 3U, 64U})
        if (state_after(policy, stream, Threads{count}) != alone)
            throw std::runtime_error(name + " differs on " + std::to_string(count) + " threads");
}

} // namespace

int main() try {
    const test::Stream stream = test::random_stream(wide, 1);
    compare("dense", DenseProportional{}, stream);
    compare("sparse", SparseProportional{}, stream);
    compare("dense with legs", DenseProportional{}, in_pairs(stream));
    compare("sparse with legs", SparseProportional{}, in_pairs(stream));

    std::vector<VertexId> selected(1300);
    std::iota(selected.begin(), selected.end(), 20);
    compare("selective", Selective{selected}, stream);

    test::Stream bad(stream.begin(), stream.begin() + 6000);
    bad[5000].quantity = -1;
    compare("dense up to a bad row", DenseProportional{}, bad);
    compare("windowed", Windowed{2000}, bad);
} catch (const std::exception& error) {
    std::puts(error.what());
    return 1;
}
