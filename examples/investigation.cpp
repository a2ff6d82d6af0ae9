// Follows one marked payment, asks about the past, and stops and goes on from a checkpoint.
#include <tinprov/tinprov.hpp>

#include <cstdint>
#include <iostream>
#include <sstream>
#include <utility>

namespace {

struct Cents {
    std::int64_t count = 0;

    friend Cents operator+(Cents a, Cents b) { return {a.count + b.count}; }
    friend Cents operator-(Cents a, Cents b) { return {a.count - b.count}; }
    friend auto operator<=>(Cents, Cents) = default;
    explicit operator double() const { return static_cast<double>(count); }
};

constexpr tinprov::VertexId victim = 0;
constexpr tinprov::VertexId mule = 1;
constexpr tinprov::VertexId exchange = 2;

} // namespace

template <>
struct tinprov::Codec<Cents> {
    static void write(Encoder& out, Cents cents) { out.write(cents.count); }
    static Cents read(Decoder& in) { return {in.read<std::int64_t>()}; }
};

int main() try {
    const tinprov::Origin theft = tinprov::Origin::mark(0);
    tinprov::Tracker tracker(tinprov::Lifo{}, {.terminals = {exchange}});
    tracker.open(mule, 30);
    tinprov::Flows flows(std::move(tracker), {.origins = {theft}});
    flows.process({victim, mule, 1, 100}, tinprov::Mark{0});
    flows.process({mule, exchange, 2, 80});
    for (const auto& [source, destination, quantity] : flows.edges(theft))
        std::cout << quantity << " went from " << source << " to " << destination << '\n';

    tinprov::History<Cents> history;
    history.process({victim, mule, 1, Cents{100}});
    history.process({mule, exchange, 2, Cents{80}});
    for (const auto& [origin, quantity] : history.provenance(mule, 1))
        std::cout << "at time 1 the mule had " << quantity << " from " << origin.id << '\n';

    std::stringstream file;
    tinprov::save(file, history);
    auto resumed = tinprov::load<tinprov::History<Cents>>(file);
    resumed.process({mule, exchange, 3, Cents{15}});
    std::cout << "the exchange ends with " << resumed.destinations(victim).back().quantity << '\n';
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
