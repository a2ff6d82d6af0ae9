// The library behind one interface, so that the verbs are no templates and each family of policies compiles once.
#pragma once

#include "base/amount.hpp"
#include "base/instant.hpp"
#include "base/interface.hpp"
#include "input/network.hpp"
#include "request.hpp"

#include <tinprov/lot.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/policies.hpp>
#include <tinprov/scopes.hpp>

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace cli {

using Portion = tinprov::Share<Amount>;

/// A vertex's lots. Together their paths can be far larger than the tracker, so each is built when it is asked for.
struct Lots {
    std::vector<Portion> portions;
    std::function<tinprov::Path<Instant>(std::size_t index)> path;
};

struct Alarm {
    Instant time{};
    VertexId vertex = 0;
    Wide balance;
    std::size_t origins = 0;
    std::vector<Portion> top;
    Amount unknown;
};

/// Lines for --stats, as names and values.
using Statistics = std::vector<std::pair<std::string, std::string>>;

/// A tracker. A member that its policy lacks throws `std::logic_error`.
class Engine : public Interface {
public:
    /// The rows are as wide as the `Setup` said. Throws `tinprov::Rejected`.
    virtual void process(const Batch& rows) = 0;

    [[nodiscard]] virtual std::size_t processed() const = 0;
    [[nodiscard]] virtual Wide balance(VertexId v) const = 0;
    [[nodiscard]] virtual std::vector<Portion> provenance(VertexId v) const = 0;
    [[nodiscard]] virtual Lots lots(VertexId v) const = 0;
    [[nodiscard]] virtual tinprov::Account<Wide> account(VertexId v) const = 0;
    [[nodiscard]] virtual std::vector<VertexId> top_generators(std::size_t k) const = 0;
    [[nodiscard]] virtual std::size_t memory_used() const = 0;
    [[nodiscard]] virtual Statistics statistics() const = 0;
};

struct AlarmSetup {
    Wide threshold;
    std::size_t top = 0;
    std::function<void(const Alarm&)> notify;
};

struct Setup {
    Policy policy = Policy::fifo;
    std::variant<std::monostate, tinprov::Selective, tinprov::Grouped, tinprov::Windowed, tinprov::Budget> scope = {};
    std::optional<AlarmSetup> alarms = {};
    Width width = Width::narrow;
    std::size_t max_bytes = 0;
};

[[nodiscard]] std::unique_ptr<Engine> totals_engine(const Setup& setup);
[[nodiscard]] std::unique_ptr<Engine> receipt_engine(const Setup& setup);
[[nodiscard]] std::unique_ptr<Engine> birth_engine(const Setup& setup);
[[nodiscard]] std::unique_ptr<Engine> paths_engine(const Setup& setup);
[[nodiscard]] std::unique_ptr<Engine> proportional_engine(const Setup& setup);

/// For any policy, without paths.
[[nodiscard]] inline std::unique_ptr<Engine> origins_engine(const Setup& setup) {
    if (is_proportional(setup.policy)) return proportional_engine(setup);
    return setup.policy == Policy::fifo || setup.policy == Policy::lifo ? receipt_engine(setup) : birth_engine(setup);
}

} // namespace cli
