// The library behind a few small interfaces, so that the verbs are no templates and each tracker compiles once.
#pragma once

#include "base/interface.hpp"
#include "engine/answers.hpp"
#include "input/batch.hpp"

#include <tinprov/common/options.hpp>
#include <tinprov/follow.hpp>

#include <concepts>
#include <cstddef>
#include <functional>
#include <iosfwd>
#include <optional>
#include <span>
#include <vector>

namespace cli {

/// A tracker or a history. It answers through those of the interfaces below that suit its `EngineKind`.
class Engine : public Interface {
public:
    virtual void assign(VertexId v, const tinprov::Role& role) = 0;

    /// The rows are as wide as the engine. Throws `tinprov::Rejected`.
    virtual void process(const Batch& batch, tinprov::Threads threads) = 0;

    [[nodiscard]] virtual std::size_t processed() const = 0;
    [[nodiscard]] virtual std::optional<Instant> last_time() const = 0;
    [[nodiscard]] virtual Wide balance(VertexId v) const = 0;
    [[nodiscard]] virtual std::size_t memory_used() const = 0;
    [[nodiscard]] virtual Statistics statistics() const = 0;
    virtual void save(std::ostream& stream) const = 0;

    /// Throws `std::bad_cast` for an interface that it lacks.
    template <std::derived_from<Interface> Queries>
    [[nodiscard]] Queries& as() {
        return dynamic_cast<Queries&>(*this);
    }
};

/// A question about the origins of one vertex.
struct VertexQuery {
    VertexId vertex = 0;
    bool received = false; ///< All that has arrived, and not what is held. It needs flows or a history.

    /// Lets the answer add all but so many named origins to `other`, which keeps it quick to ask about a hub often.
    std::optional<std::size_t> largest = {};
};

/// Of every engine but one for totals.
class OriginQueries : public Interface {
public:
    /// `ask` queues a question about this moment, and `answers` answers all that are queued, since a history finds
    /// several as fast as one. The queued questions must agree in `received`.
    virtual void ask(const VertexQuery& query) = 0;
    [[nodiscard]] virtual std::vector<Shares> answers() = 0;

    [[nodiscard]] virtual std::vector<Spread> holders(std::span<const Origin> origins) const = 0;
};

/// Of an engine with paths, and of a history. An empty `origins` means all origins.
class RouteQueries : public Interface {
public:
    [[nodiscard]] virtual std::vector<Carried> carried(std::span<const VertexId> holders,
                                                       std::span<const Origin> origins) const = 0;
};

class PathQueries : public Interface {
public:
    [[nodiscard]] virtual Lots lots(VertexId v) const = 0;

    /// One for each lot of these origins, or of all if there are none.
    [[nodiscard]] virtual std::vector<Exposure> exposures(std::span<const VertexId> holders,
                                                          std::span<const Origin> origins) const = 0;
};

/// Each member starts to watch the rows to come, in place of whatever an earlier call was watching.
class RowQueries : public Interface {
public:
    using TraceSink = std::function<void(std::size_t row, const Traced&)>;
    using ArrivalSink = std::function<void(VertexId, Instant, const Shares&)>;

    /// Tells of each row that carries some of `origins`, or that touches one of the `listed` vertices.
    virtual void trace(std::span<const Origin> origins, std::span<const VertexId> listed, TraceSink sink) = 0;

    /// Tells of what each row brings to one of `vertices` from elsewhere.
    virtual void watch_arrivals(std::span<const VertexId> vertices, ArrivalSink sink) = 0;

    /// Before any row. The result gives the ranks so far, by vertex or by group.
    [[nodiscard]] virtual std::function<std::vector<Rank>()> rank(std::optional<tinprov::Grouped> groups) = 0;
};

class FlowQueries : public Interface {
public:
    virtual void follow(const tinprov::Follow& more) = 0;
    [[nodiscard]] virtual Spread receivers(Origin origin) const = 0;
    [[nodiscard]] virtual Spread edges(Origin origin) const = 0;
};

class AlertQueries : public Interface {
public:
    /// For the rows to come. An alert lists up to `top` origins.
    virtual void watch(const Wide& threshold, std::size_t top, std::function<void(const Alert&)> notify) = 0;
};

class AccountQueries : public Interface {
public:
    [[nodiscard]] virtual Account account(VertexId v) const = 0;

    /// An override may be far quicker than `account`.
    [[nodiscard]] virtual bool has_received(VertexId v) const { return account(v).received > 0; }
};

class TotalQueries : public AccountQueries {
public:
    [[nodiscard]] virtual std::vector<VertexId> top_origins(std::size_t k) const = 0;
};

} // namespace cli
