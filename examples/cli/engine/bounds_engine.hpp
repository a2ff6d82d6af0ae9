#pragma once

#include "base/interface.hpp"
#include "engine/answers.hpp"
#include "input/batch.hpp"

#include <tinprov/common/options.hpp>

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <vector>

namespace cli {

struct Bounds {
    Wide least;
    Wide most;
    bool is_tight = true;
};

/// A `tinprov::ArrivalGraph` of any width.
class BoundsEngine : public Interface {
public:
    [[nodiscard]] static std::unique_ptr<BoundsEngine> make(Width width);

    virtual void follow(std::span<const Origin> origins) = 0;
    virtual void assign(VertexId v, const tinprov::Role& role) = 0;
    virtual void open(VertexId v, const Wide& quantity) = 0;
    virtual void process(const Batch& batch) = 0;

    [[nodiscard]] virtual Bounds bounds(std::span<const VertexId> holders,
                                        const std::function<bool(double done)>& progress) const = 0;
    [[nodiscard]] virtual std::vector<VertexId> possible_holders() const = 0;
    [[nodiscard]] virtual std::size_t size() const = 0;
    [[nodiscard]] virtual std::size_t memory_used() const = 0;
};

} // namespace cli
