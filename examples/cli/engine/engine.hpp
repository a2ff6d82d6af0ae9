// The library behind one interface, so that the verbs are no templates and each tracker compiles once.
#pragma once

#include "base/amount.hpp"
#include "base/instant.hpp"
#include "base/interface.hpp"
#include "input/batch.hpp"
#include "request/policy.hpp"

#include <tinprov/follow.hpp>
#include <tinprov/lot.hpp>
#include <tinprov/options.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/policies.hpp>
#include <tinprov/scopes.hpp>

#include <cstddef>
#include <functional>
#include <iosfwd>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

namespace cli {

using tinprov::Origin;
using Portion = tinprov::Share<Amount>;
using Portions = std::vector<Portion>;

/// An amount at a vertex, or on the edge from `source` to it.
struct Placed {
    VertexId vertex = 0;
    Amount quantity;
    VertexId source = 0;

    static auto members(auto& self) { return std::tie(self.vertex, self.quantity, self.source); }
};

/// Where one origin's quantity is or has been.
struct Spread {
    enum class Aspect : std::uint8_t { held, received, edges };

    std::vector<Placed> places;
    double whole = 0; ///< Of the origin.

    static auto members(auto& self) { return std::tie(self.places, self.whole); }
};

/// A vertex's lots. Together their paths can be far larger than the tracker, so each is built when it is asked for.
struct Lots {
    Portions portions;
    std::function<tinprov::Path<Instant>(std::size_t index)> path;
};

struct Alarm {
    Instant time{};
    VertexId vertex = 0;
    Wide balance;
    std::size_t origins = 0;
    Portions top;
    Amount unknown;
};

struct AlarmSetup {
    Wide threshold;
    std::size_t top = 0;
    std::function<void(const Alarm&)> notify;
};

/// Lines for --stats, as names and values.
using Statistics = std::vector<std::pair<std::string, std::string>>;

/// A tracker or a history. A member that it was not set up for throws `std::logic_error`.
class Engine : public Interface {
public:
    virtual void assign(VertexId v, const tinprov::Role& role) = 0;
    virtual void follow(const tinprov::Follow& more) = 0;
    virtual void watch(AlarmSetup alarms) = 0;

    /// From now on, an answer about a vertex may add all but its `count` largest named origins to `other`. That keeps
    /// it quick to ask about a hub again and again.
    virtual void ask_only_largest(std::size_t count) = 0;

    /// The rows are as wide as the engine. Throws `tinprov::Rejected`.
    virtual void process(const Batch& batch) = 0;

    /// Asks what `v` holds now, or has received. `answers` gives those since its last call, since a history finds
    /// several as fast as one.
    virtual void ask(VertexId v, bool received) = 0;
    [[nodiscard]] virtual std::vector<Portions> answers() = 0;

    [[nodiscard]] virtual std::vector<Spread> spread(std::span<const Origin> origins, Spread::Aspect aspect) const = 0;
    [[nodiscard]] virtual std::size_t processed() const = 0;
    [[nodiscard]] virtual Wide balance(VertexId v) const = 0;
    [[nodiscard]] virtual Lots lots(VertexId v) const = 0;
    [[nodiscard]] virtual tinprov::Account<Wide> account(VertexId v) const = 0;
    [[nodiscard]] virtual std::vector<VertexId> top_origins(std::size_t k) const = 0;
    [[nodiscard]] virtual std::size_t memory_used() const = 0;
    [[nodiscard]] virtual Statistics statistics() const = 0;
    virtual void save(std::ostream& stream) const = 0;
};

/// What type an engine has.
struct Kind {
    enum class Forgetting : std::uint8_t { none, window, budget };

    Policy policy = Policy::fifo; ///< Not `all` or `proportional`.
    Keeps keeps = Keeps::origins;
    Forgetting forgetting = Forgetting::none;
    Width width = Width::narrow;

    static auto members(auto& self) { return std::tie(self.policy, self.keeps, self.forgetting, self.width); }
};

struct OpeningBalance {
    VertexId vertex;
    tinprov::Role role;
    Wide quantity;
};

/// How an engine starts: under these settings, or else from a checkpoint.
struct Setup {
    tinprov::Scope<Instant> scope = {};
    std::vector<double> mark_priorities = {};
    tinprov::Windowed window = {};
    tinprov::Budget budget = {};
    bool strict = false;
    std::vector<OpeningBalance> openings = {};

    std::istream* checkpoint = nullptr;
    unsigned more_decimals = 0;

    std::size_t max_bytes = ~std::size_t{0};
};

// One source file each. They throw `tinprov::Rejected` or `tinprov::BadCheckpoint`.
[[nodiscard]] std::unique_ptr<Engine> narrow_engine(const Kind& kind, const Setup& setup);
[[nodiscard]] std::unique_ptr<Engine> doubled_engine(const Kind& kind, const Setup& setup);
[[nodiscard]] std::unique_ptr<Engine> wide_engine(const Kind& kind, const Setup& setup);

[[nodiscard]] inline std::unique_ptr<Engine> make_engine(const Kind& kind, const Setup& setup) {
    if (kind.width == Width::narrow) return narrow_engine(kind, setup);
    return kind.width == Width::doubled ? doubled_engine(kind, setup) : wide_engine(kind, setup);
}

} // namespace cli
