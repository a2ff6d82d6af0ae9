#include "engine/bounds_engine.hpp"

#include <tinprov/algorithm/bounds.hpp>

namespace cli {
namespace {

template <class Quantity>
class GraphEngine final : public BoundsEngine {
public:
    void follow(std::span<const Origin> origins) override { graph_.follow(origins); }
    void assign(VertexId v, const tinprov::Role& role) override { graph_.assign(v, {.terminal = role.terminal}); }
    void open(VertexId v, const Wide& quantity) override { graph_.open(v, static_cast<Quantity>(quantity)); }

    void process(const Batch& batch) override {
        for (const auto& row : batch.rows<Quantity>()) graph_.process(row, batch.mark);
        graph_.process(batch.transactions<Quantity>());
    }

    [[nodiscard]] Bounds bounds(std::span<const VertexId> holders,
                                const std::function<bool(double)>& progress) const override {
        const auto [least, most, is_tight] = graph_.bounds(holders, progress);
        return {least, most, is_tight};
    }

    [[nodiscard]] std::vector<VertexId> possible_holders() const override { return graph_.possible_holders(); }
    [[nodiscard]] std::size_t size() const override { return graph_.size(); }
    [[nodiscard]] std::size_t memory_used() const override { return graph_.memory_used(); }

private:
    tinprov::ArrivalGraph<Quantity, Instant> graph_{{.max_vertices = vertex_limit}};
};

} // namespace

std::unique_ptr<BoundsEngine> BoundsEngine::make(Width width) {
    if (width == Width::narrow) return std::make_unique<GraphEngine<std::int64_t>>();
    if (width == Width::doubled) return std::make_unique<GraphEngine<Uint128>>();
    return std::make_unique<GraphEngine<Wide>>();
}

} // namespace cli
