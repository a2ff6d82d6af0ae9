#include "networks.hpp"

#include <algorithm>
#include <cmath>
#include <random>

namespace bench {
namespace {

/// Collects a stream, and draws the numbers for it.
class Builder {
public:
    explicit Builder(const Network& network)
        : bits_(network.vertices), wanted_(network.interactions), balances_(network.vertices) {
        rows_.reserve(wanted_);
    }

    /// How much of the stream is there, from 0 to 1.
    [[nodiscard]] double progress() const { return static_cast<double>(rows_.size()) / static_cast<double>(wanted_); }
    [[nodiscard]] double balance(std::uint32_t v) const { return balances_[v]; }

    double uniform() { return std::ldexp(static_cast<double>(bits_() >> 12U), -52); }
    bool chance(double probability) { return uniform() < probability; }
    std::uint32_t any(std::uint32_t count) { return static_cast<std::uint32_t>(bits_() % count); }

    /// Zipf's law: rank r comes up in proportion to 1 / (r + head).
    std::uint32_t ranked(std::uint32_t count, double head) {
        return std::min(count - 1, static_cast<std::uint32_t>(head * (std::pow((count / head) + 1, uniform()) - 1)));
    }

    /// A log-logistic amount: `median` times a factor whose tails are the heavier the larger `spread` is.
    double amount(double median, double spread) {
        const double p = uniform();
        return std::ceil(median * std::pow(p / (1 - p), spread));
    }

    void pay(std::uint32_t source, std::uint32_t destination, double quantity) {
        if (source == destination || quantity < 1 || rows_.size() == wanted_) return;
        rows_.push_back({source, destination, static_cast<std::int64_t>(rows_.size()), quantity});
        balances_[source] = std::max(0.0, balances_[source] - quantity);
        balances_[destination] += quantity;
    }

    std::vector<Row> repeat(auto step) && {
        while (rows_.size() < wanted_) step(*this);
        return std::move(rows_);
    }

private:
    std::mt19937_64 bits_;
    std::size_t wanted_;
    std::vector<double> balances_;
    std::vector<Row> rows_;
};

/// Users join at a steady rate and are most active when new. Miners mint, services pool, and users spend what they
/// have. Amounts are in units of 0.0001 coins.
std::vector<Row> bitcoin(const Network& network) {
    const std::uint32_t services = 1 + (network.vertices / 20'000);
    const std::uint32_t miners = 10 * services;
    const std::uint32_t first_user = services + miners;
    std::uint32_t users = 1;
    return Builder(network).repeat([&](Builder& b) {
        const auto user = [&] { return first_user + users - 1 - b.ranked(users, 2000); };
        const auto payee = [&] {
            return users < b.progress() * (network.vertices - first_user) ? first_user + users++ : user();
        };
        const std::uint32_t payer = user();
        const std::uint32_t service = b.ranked(services, 3);
        if (b.chance(0.12))
            b.pay(services + b.ranked(miners, 20), payee(), b.amount(100'000, 0.7));
        else if (b.chance(0.15))
            b.pay(service, payee(), b.amount(30'000, 0.7));
        else
            b.pay(payer, b.chance(0.2) ? service : payee(),
                  b.chance(0.3) ? b.balance(payer) : std::floor(b.balance(payer) * b.uniform()));
    });
}

/// A campus's hosts exchange flows with the world, and most flows get a reply.
std::vector<Row> ctu(const Network& network) {
    const std::uint32_t hosts = 2 + (network.vertices / 1000);
    std::uint32_t peers = 1;
    return Builder(network).repeat([&](Builder& b) {
        const std::uint32_t host = b.ranked(hosts, 1);
        const std::uint32_t peer =
            hosts + (peers < b.progress() * (network.vertices - hosts) ? peers++ : b.ranked(peers, 50));
        b.pay(peer, host, b.amount(400, 1));
        if (b.chance(0.4)) b.pay(host, peer, b.amount(400, 1));
    });
}

/// Many lenders fund each loan. Borrowers seldom lend.
std::vector<Row> prosper(const Network& network) {
    const std::uint32_t lenders = network.vertices * 3 / 5;
    return Builder(network).repeat([&](Builder& b) {
        const std::uint32_t borrower = b.chance(0.05) ? b.any(lenders) : lenders + b.any(network.vertices - lenders);
        for (std::uint32_t bids = 5 + b.any(50); bids > 0; --bids)
            b.pay(b.ranked(lenders, lenders / 10.0), borrower, b.amount(65, 0.3));
    });
}

std::vector<Row> transport(const Network& network, double head, auto passengers) {
    return Builder(network).repeat([&](Builder& b) {
        const std::uint32_t source = b.ranked(network.vertices, head);
        const std::uint32_t destination = b.ranked(network.vertices, head);
        b.pay(source, destination, passengers(b));
    });
}

/// The paper itself drew each flight's passengers between 50 and 200.
std::vector<Row> flights(const Network& network) {
    return transport(network, 3, [](Builder& b) { return 50 + b.any(151); });
}

std::vector<Row> taxis(const Network& network) {
    return transport(network, 8, [](Builder& b) { return b.chance(0.72) ? 1 : 2 + b.ranked(5, 0.7); });
}

} // namespace

Network Network::scaled(double scale) const {
    Network smaller = *this;
    smaller.interactions =
        std::max<std::size_t>(100, static_cast<std::size_t>(static_cast<double>(interactions) * scale));
    if (is_large) smaller.vertices = std::max(100U, static_cast<std::uint32_t>(vertices * scale));
    return smaller;
}

std::array<Network, 5> paper_networks() {
    return {{{"Bitcoin", 12'000'000, 45'500'000, true, bitcoin},
             {"CTU", 608'000, 2'800'000, true, ctu},
             {"Prosper", 100'000, 3'080'000, true, prosper},
             {"Flights", 629, 5'700'000, false, flights},
             {"Taxis", 255, 231'000, false, taxis}}};
}

} // namespace bench
