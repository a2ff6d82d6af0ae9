// Follows stolen coins through a block, whose fees go to its miner.
#include <tinprov/lots.hpp>

#include <array>
#include <cstdint>
#include <iostream>
#include <vector>

namespace {

constexpr tinprov::VertexId victim = 0;
constexpr tinprov::VertexId shop = 1;
constexpr tinprov::VertexId thief = 2;
constexpr tinprov::VertexId miner = 3;
constexpr tinprov::VertexId fees = 4;
constexpr std::array names{"victim", "shop", "thief", "miner", "fees"};

} // namespace

int main() try {
    tinprov::Tracker<tinprov::Fifo, std::int64_t> tracker;
    tracker.open(victim, 11);
    tracker.open(thief, 5);

    using Transaction = tinprov::TransactionOf<std::int64_t, std::int64_t>;
    const std::vector<Transaction> block{
        {.time = 1, .inputs = {{victim, 11}}, .outputs = {{thief, 10, tinprov::Mark{0}}}, .fees = fees},
        {.time = 1, .inputs = {{thief, 15}}, .outputs = {{shop, 8}, {thief, 6}}, .fees = fees}};
    tracker.process(block);

    // The coinbase comes last. It spends the fees, and the reward that they don't cover is born at the miner.
    const std::int64_t collected = tracker.balance(fees);
    tracker.process(Transaction{.time = 1, .inputs = {{fees, collected}}, .outputs = {{miner, 50 + collected}}});

    for (const auto& [holder, coins] : tracker.destinations(tinprov::Origin::mark(0)))
        std::cout << "the " << names.at(holder) << " holds " << coins << " of the stolen coins\n";
    std::cout << "the miner has " << tracker.destinations(miner).front().quantity << " new coins and " << collected
              << " in fees\n";
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
