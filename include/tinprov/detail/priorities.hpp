#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/memory/table.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/policies.hpp>
#include <tinprov/rejected.hpp>

#include <cstddef>
#include <utility>

namespace tinprov::detail {

/// A `Priority` with no NaN. As a key of `Ordered`, it puts the highest first.
class Priorities {
public:
    explicit Priorities(Priority priority) : priority_(std::move(priority)) {
        for (const double each : priority_.vertices) check(each);
        for (const double each : priority_.marks) check(each);
    }

    [[nodiscard]] bool empty() const { return priority_.vertices.empty() && priority_.marks.empty(); }
    [[nodiscard]] std::size_t bytes() const { return bytes_of(priority_.vertices) + bytes_of(priority_.marks); }

    /// For a vertex or a mark.
    [[nodiscard]] double of(Origin origin) const {
        const auto& priorities = origin.kind == Origin::Kind::mark ? priority_.marks : priority_.vertices;
        return origin.id < priorities.size() ? priorities[origin.id] : 0;
    }

    [[nodiscard]] double operator()(const auto& birth) const { return -of(birth.origin); }

    /// The most bytes that `set` can add.
    [[nodiscard]] std::size_t growth(VertexId v, double priority) const {
        const std::size_t size = priority_.vertices.size();
        return v >= size && priority != 0 ? growth_of(priority_.vertices, v - size + 1) : 0;
    }

    void set(VertexId v, double priority) {
        check(priority);
        if (v >= priority_.vertices.size() && priority != 0) priority_.vertices.resize(std::size_t{v} + 1);
        if (v < priority_.vertices.size()) priority_.vertices[v] = priority;
    }

    void save(auto& out) const { out.write(priority_.vertices, priority_.marks); }
    void load(auto& in) {
        Priority saved;
        in.read_into(saved.vertices, saved.marks);
        *this = Priorities(std::move(saved));
    }

private:
    static void check(double priority) { expect(!is_nan(priority), "Priority: a priority is NaN"); }

    Priority priority_;
};

} // namespace tinprov::detail
