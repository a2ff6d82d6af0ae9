#pragma once

#include "base/amount.hpp"
#include "input/network.hpp"
#include "output/cell.hpp"
#include "request/request.hpp"

#include <tinprov/origin.hpp>

namespace cli {

/// From here up, an id stands for all the vertices that have one label.
inline constexpr VertexId first_label_id = VertexId{1} << 31U;

/// Turns ids and units back into the file's names, decimals and times.
class Spelling {
public:
    Spelling(const Network& network, const Request& request, const Lexicon& groups)
        : network_(&network), request_(&request), groups_(&groups) {}

    [[nodiscard]] Cell vertex(VertexId v) const;
    [[nodiscard]] Cell origin(tinprov::Origin origin) const;
    [[nodiscard]] static Cell kind(tinprov::Origin origin);
    [[nodiscard]] Cell amount(const Amount& amount) const;
    [[nodiscard]] static Cell share(double share);
    [[nodiscard]] Cell time(Instant instant) const;

    /// An item for a list.
    [[nodiscard]] Cell portion(const tinprov::Share<Amount>& portion) const;

private:
    const Network* network_;
    const Request* request_;
    const Lexicon* groups_;
};

} // namespace cli
