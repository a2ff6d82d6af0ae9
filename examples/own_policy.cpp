// A policy of one's own: the lot that was bought at the highest price is sold first.
#include <tinprov/tinprov.hpp>

#include <cstdint>
#include <iostream>
#include <vector>

namespace {

struct Trade {
    std::uint32_t source, destination;
    std::int64_t time;
    std::int64_t quantity;
    double price;
};

} // namespace

int main() try {
    constexpr std::uint32_t wallet = 3;
    constexpr std::uint32_t buyer = 4;
    const std::vector<Trade> trades{
        {0, wallet, 1, 10, 20.0}, {1, wallet, 2, 10, 35.0}, {2, wallet, 3, 10, 25.0}, {wallet, buyer, 4, 15, 40.0}};

    auto dearest_first = [&trades](const tinprov::Birth<std::int64_t>& birth) { return -trades[birth.position].price; };
    using Policy = tinprov::Ordered<decltype(dearest_first)>;
    tinprov::Tracker<Policy, std::int64_t> tracker(Policy{dearest_first});
    tracker.process(trades);

    for (const auto& lot : tracker.lots(buyer))
        std::cout << "sold " << lot.quantity() << " of day " << lot.birth_time() << '\n';
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
