// From which boroughs have the passengers in a taxi zone come? The zones are New York's, and the trips are made up.
#include <tinprov/tinprov.hpp>

#include <array>
#include <chrono>
#include <iostream>
#include <utility>

namespace {

struct Trip {
    int pickup_zone, dropoff_zone;
    std::chrono::minutes departure;
    int passengers;
};

} // namespace

template <>
struct tinprov::InteractionTraits<Trip> {
    static auto source(const Trip& trip) { return trip.pickup_zone; }
    static auto destination(const Trip& trip) { return trip.dropoff_zone; }
    static auto time(const Trip& trip) { return trip.departure; }
    static auto quantity(const Trip& trip) { return trip.passengers; }
};

int main() try {
    using namespace std::chrono_literals;
    constexpr int east_village = 79;
    constexpr int jfk = 132;
    constexpr int midtown = 161;
    constexpr int williamsburg = 255;
    constexpr std::array<Trip, 4> trips{{{jfk, midtown, 8h, 4},
                                         {williamsburg, midtown, 8h + 20min, 2},
                                         {midtown, east_village, 9h, 3},
                                         {midtown, east_village, 18h, 5}}};

    tinprov::Names boroughs;
    tinprov::Tracker<tinprov::Grouped, int, std::chrono::minutes> tracker;
    for (const auto& [zone, borough] : {std::pair(east_village, "Manhattan"), std::pair(midtown, "Manhattan"),
                                        std::pair(jfk, "Queens"), std::pair(williamsburg, "Brooklyn")})
        tracker.assign(static_cast<tinprov::VertexId>(zone), {.group = boroughs.intern(borough)});
    tracker.process(trips);

    for (const auto& [origin, passengers] : tracker.provenance(east_village))
        std::cout << passengers << " from " << boroughs.name(origin.id) << '\n';
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
