#pragma once

#include <tinprov/detail/label.hpp>
#include <tinprov/detail/memory/table.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/rejected.hpp>
#include <tinprov/scopes.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <variant>

namespace tinprov::detail {

/// Labels births, and turns labels back into origins.
class Scope {
public:
    Scope(const AnyScope& scope, std::size_t max_vertices, std::size_t max_bytes)
        : names_all_(std::holds_alternative<std::monostate>(scope)) {
        if (const auto* selective = std::get_if<Selective>(&scope))
            select(*selective, std::min(max_vertices, max_bytes / sizeof(Label)));
        if (const auto* grouped = std::get_if<Grouped>(&scope)) group(*grouped, max_vertices);
    }

    [[nodiscard]] Label label_of(VertexId birthplace) const {
        if (names_all_) return named_label(birthplace);
        return birthplace < labels_.size() ? labels_[birthplace] : other_label;
    }

    void prefetch_vertex(std::size_t v) const {
        if (!names_all_) prefetch(labels_.data(), std::min(v, labels_.size()));
    }

    [[nodiscard]] Origin origin_of(Label label) const {
        if (label == unknown_label) return Origin::unknown();
        if (label == other_label) return Origin::other();
        return {named_kind_, id_of(label)};
    }

    /// Whether every birth keeps its vertex.
    [[nodiscard]] bool names_all() const { return names_all_; }

    [[nodiscard]] std::size_t bytes() const { return bytes_of(labels_); }

private:
    void select(const Selective& scope, std::size_t max_vertices) {
        const std::size_t size = scope.ids.empty() ? 0 : std::size_t{std::ranges::max(scope.ids)} + 1;
        expect(size <= max_vertices, "Selective: an id is past Options::max_vertices or Options::max_bytes");
        grow(labels_, size);
        std::fill_n(labels_.data(), size, other_label);
        for (const VertexId id : scope.ids) labels_[id] = named_label(id);
    }

    void group(const Grouped& scope, std::size_t max_vertices) {
        named_kind_ = Origin::Kind::group;
        labels_.reserve(scope.group_of.size());
        for (const std::uint32_t id : scope.group_of) {
            expect(id == Grouped::none || id < max_vertices, "Grouped: a group is not below Options::max_vertices");
            labels_.push_back(id == Grouped::none ? other_label : named_label(id));
        }
    }

    Table<Label> labels_;
    Origin::Kind named_kind_ = Origin::Kind::vertex;
    bool names_all_;
};

} // namespace tinprov::detail
