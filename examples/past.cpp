// Asks an index about any moment of a stream, with a mark that is chosen only afterwards.
#include <tinprov/index.hpp>

#include <array>
#include <cstdint>
#include <iostream>
#include <vector>

namespace {

struct Payment {
    tinprov::VertexId source;
    tinprov::VertexId destination;
    std::int64_t time;
    std::int64_t quantity;
};

constexpr tinprov::VertexId employer = 0;
constexpr tinprov::VertexId victim = 1;
constexpr tinprov::VertexId mule = 2;
constexpr tinprov::VertexId exchange = 3;
constexpr std::array names{"employer", "victim", "mule", "exchange"};

} // namespace

int main() try {
    const std::vector<Payment> payments{
        {employer, mule, 1, 30}, {victim, mule, 2, 100}, {mule, exchange, 3, 80}, {victim, mule, 4, 5}};

    const tinprov::Index<tinprov::Fifo> index(payments);
    for (const auto& [origin, quantity] : index.provenance(mule, 2))
        std::cout << "at time 2 the mule had " << quantity << " from the " << names.at(origin.id) << '\n';

    const auto theft = index.with_mark(tinprov::Mark{0}, {1}); // The payment at position 1.
    for (const auto& [holder, quantity] : theft.destinations(tinprov::Origin::mark(0)))
        std::cout << "the " << names.at(holder) << " holds " << quantity << " of the theft\n";

    for (const auto& row : theft.carried(std::array{exchange}, std::array{tinprov::Origin::mark(0)}))
        std::cout << "payment " << row.time << " carried " << row.quantity << " of it towards the exchange\n";
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
