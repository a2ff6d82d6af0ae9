#pragma once

#include "analysis/results.hpp"
#include "input/network.hpp"
#include "output/value.hpp"
#include "plan/vertex_roles.hpp"

namespace cli {

/// Turns ids and units back into the file's names, decimals and times.
class Spelling {
public:
    Spelling(const Network& network, const VertexRoles& roles) : network_(&network), roles_(&roles) {}

    [[nodiscard]] const Network& network() const { return *network_; }

    [[nodiscard]] Text vertex(VertexId v) const;

    /// Null if it has no name.
    [[nodiscard]] Value origin(Origin origin) const;
    [[nodiscard]] static Text kind(Origin origin);
    [[nodiscard]] Number amount(const Wide& units) const;
    [[nodiscard]] Number amount(const Amount& amount) const;
    [[nodiscard]] Number balance(const Wide& held, const Wide& owed) const;
    [[nodiscard]] static Number fraction(double fraction);
    [[nodiscard]] Value time(Instant instant) const;

    /// An item for a list.
    [[nodiscard]] Object share(const Share& share) const;

private:
    const Network* network_;
    const VertexRoles* roles_;
};

} // namespace cli
