// Many threads call the const members of one object at once. CI runs this under ThreadSanitizer.
#include "support/index_bytes.hpp"
#include "support/streams.hpp"

#include <tinprov/tinprov.hpp>

#include <cstdio>
#include <future>
#include <sstream>
#include <string>
#include <vector>

using namespace tinprov;

namespace {

/// Every answer that the object gives, as the bytes of a checkpoint.
std::string answers_of(const auto& asked, const auto&... observers) {
    std::ostringstream out;
    std::vector<double> numbers;
    const auto add = [&](const auto& parts) {
        for (const auto& part : parts) numbers.push_back(static_cast<double>(part.quantity));
    };
    for (VertexId v = 0; v < 4; ++v) {
        add(asked.provenance(v));
        add(asked.destinations(v));
        if constexpr (requires { asked.outgoing(v, 9); }) add(asked.outgoing(v, 9));
        if constexpr (requires { asked.probe(v); }) add(asked.received(asked.probe(v, 100)));
        if constexpr (requires { asked.mean_path_length(); })
            for (const auto& lot : asked.lots(v)) numbers.push_back(static_cast<double>(asked.path(lot).times.size()));
    }
    (add(observers.receivers(Origin::vertex(5))), ...);
    save(out, numbers);
    save(out, std::remove_cvref_t<decltype(asked)>(asked));
    return std::move(out).str();
}

/// Whether four threads at once get the answers that one gets afterwards.
bool agree(const auto&... objects) {
    std::vector<std::future<std::string>> threads(4);
    for (auto& thread : threads) thread = std::async(std::launch::async, [&] { return answers_of(objects...); });
    for (const auto& thread : threads) thread.wait();
    const std::string alone = answers_of(objects...);
    return std::ranges::all_of(threads, [&](auto& thread) { return thread.get() == alone; });
}

template <class Policy>
bool agree_under(const Policy& policy, const test::Stream& stream) {
    Tracker<Policy, std::int64_t> tracker(policy);
    FlowObserver flows(tracker, {{Origin::vertex(5)}});
    tracker.process(stream, flows);
    return agree(tracker, flows);
}

/// The threads meet a view's blocks before any is checked.
bool agree_on_view(const test::Stream& stream) {
    const Index<Fifo> index(stream);
    const test::Bytes bytes = test::written(index);
    const auto view = Index<Fifo>::view(bytes);
    std::vector<std::future<std::vector<std::int64_t>>> threads(4);
    for (auto& thread : threads) thread = std::async(std::launch::async, [&] { return test::many_answers(view, 3); });
    const auto alone = test::many_answers(index, 3);
    return std::ranges::all_of(threads, [&](auto& thread) { return thread.get() == alone; });
}

} // namespace

int main() try {
    const test::Stream stream = test::random_stream(test::long_buffers, 1);
    History<std::int64_t> history;
    history.process(stream);
    return agree(history) && agree_under(Lifo{}, stream) && agree_under(WithPaths<LeastRecentlyBorn>{}, stream) &&
                   agree_under(DenseProportional{}, stream) && agree_under(Windowed{500}, stream) &&
                   agree_under(Budget{20}, stream) && agree_on_view(stream)
               ? 0
               : 1;
} catch (const std::exception& error) {
    std::puts(error.what());
    return 1;
}
