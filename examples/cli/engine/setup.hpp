// How to make an engine.
#pragma once

#include "engine/engine.hpp"
#include "engine/policy.hpp"

#include <tinprov/policies.hpp>
#include <tinprov/scopes.hpp>

#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <memory>
#include <tuple>
#include <vector>

namespace cli {

/// What type an engine has. It is part of a saved state.
struct EngineKind {
    enum class Forgetting : std::uint8_t { none = 0, window = 1, budget = 2 };

    Policy policy = Policy::fifo; ///< Not `all`. Only a plan has `proportional`, whose method depends on the rows.
    Keeps keeps = Keeps::origins;
    Forgetting forgetting = Forgetting::none;
    Width width = Width::narrow;

    static auto members(auto& self) { return std::tie(self.policy, self.keeps, self.forgetting, self.width); }
};

struct OpeningBalance {
    VertexId vertex = 0;
    tinprov::Role role;
    Wide quantity;
};

/// How an engine starts: under these settings, or else from a checkpoint.
struct Setup {
    static constexpr std::size_t unlimited = ~std::size_t{0};

    tinprov::Scope<Instant> scope = {};
    std::vector<double> mark_priorities = {};
    tinprov::Windowed window = {};
    tinprov::Budget budget = {};
    bool strict = false;
    std::vector<OpeningBalance> openings = {};

    std::istream* checkpoint = nullptr;
    unsigned more_decimals = 0;

    std::size_t max_bytes = unlimited;
};

// One source file each. They throw `tinprov::Rejected` or `tinprov::BadCheckpoint`.
[[nodiscard]] std::unique_ptr<Engine> narrow_engine(const EngineKind& kind, const Setup& setup);
[[nodiscard]] std::unique_ptr<Engine> doubled_engine(const EngineKind& kind, const Setup& setup);
[[nodiscard]] std::unique_ptr<Engine> wide_engine(const EngineKind& kind, const Setup& setup);

[[nodiscard]] inline std::unique_ptr<Engine> make_engine(const EngineKind& kind, const Setup& setup) {
    if (kind.width == Width::narrow) return narrow_engine(kind, setup);
    return kind.width == Width::doubled ? doubled_engine(kind, setup) : wide_engine(kind, setup);
}

} // namespace cli
