#pragma once

#include "base/amount.hpp"
#include "input/network.hpp"
#include "output/cell.hpp"

#include <tinprov/origin.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace cli {

/// Turns ids and units back into the file's names, decimals and times.
class Spelling {
public:
    Spelling(const Network& network, std::vector<std::string> groups)
        : network_(&network), groups_(std::move(groups)) {}

    [[nodiscard]] std::size_t groups() const { return groups_.size(); }

    [[nodiscard]] Cell vertex(VertexId v) const { return Cell::text(std::string(network_->name(v))); }
    [[nodiscard]] Cell origin(tinprov::Origin origin) const;
    [[nodiscard]] static Cell kind(tinprov::Origin origin);
    [[nodiscard]] Cell amount(const Amount& amount) const;
    [[nodiscard]] static Cell share(const Amount& part, const Wide& whole);
    [[nodiscard]] Cell time(Instant instant) const;

    /// An item for a list.
    [[nodiscard]] Cell portion(const tinprov::Share<Amount>& portion) const;

private:
    const Network* network_;
    std::vector<std::string> groups_;
};

} // namespace cli
