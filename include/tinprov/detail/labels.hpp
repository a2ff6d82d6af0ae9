#pragma once

#include <tinprov/common/options.hpp>
#include <tinprov/detail/label.hpp>
#include <tinprov/detail/memory/table.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/rejected.hpp>
#include <tinprov/scopes.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <variant>

namespace tinprov::detail {

/// Turns labels into origins and back, under a scope whose named origins are vertices or else groups.
struct Naming {
    Origin::Kind named_kind = Origin::Kind::vertex;

    [[nodiscard]] Origin origin_of(Label label) const {
        if (label == unknown_label) return Origin::unknown();
        if (label == other_label) return Origin::other();
        return is_mark(label) ? Origin::mark(label - mark_label(0)) : Origin{named_kind, id_of(label)};
    }

    /// Nothing if no birth can have this origin.
    [[nodiscard]] std::optional<Label> find(Origin origin) const {
        if (!origin.named()) return origin.kind == Origin::Kind::other ? other_label : unknown_label;
        if (origin.kind == Origin::Kind::mark && origin.id < mark_limit) return mark_label(origin.id);
        if (origin.kind == named_kind && origin.id < id_limit) return named_label(origin.id);
        return std::nullopt;
    }
};

/// A scope at work: it labels births, and turns labels back into origins.
class Labels {
public:
    /// Without a scope.
    Labels() = default;

    template <class Time>
    Labels(const Scope<Time>& scope, std::size_t max_vertices, std::size_t max_bytes)
        : shard_(scope.shard), renames_(!std::holds_alternative<std::monostate>(scope.names)),
          names_all_(!renames_ && !scope.since && shard_.count == 1) {
        expect(shard_.index < shard_.count, "Shard: the index, which counts from 0, is not below the count");
        if (const auto* selective = std::get_if<Selective>(&scope.names))
            select(*selective, std::min(max_vertices, max_bytes / sizeof(Label)));
        if (const auto* grouped = std::get_if<Grouped>(&scope.names)) group(*grouped, max_vertices);
    }

    /// For a birth at a vertex or by a mark, which `is_early` if it comes before the scope's `BornSince`.
    [[nodiscard]] Label of_birth(Origin origin, bool is_early) const {
        Label label = origin.kind == Origin::Kind::mark ? mark_label(origin.id) : named_label(origin.id);
        if (names_all_) return label;
        if (is_early)
            label = other_label;
        else if (renames_ && !is_mark(label))
            label = origin.id < labels_.size() ? labels_[origin.id] : other_label;
        return shard_.count == 1 || shard_of(label) == shard_.index ? label : unknown_label;
    }

    void prefetch_vertex(std::size_t v) const {
        if (renames_) prefetch(labels_.data(), std::min(v, labels_.size()));
    }

    [[nodiscard]] Naming naming() const { return {named_kind_}; }
    [[nodiscard]] Origin origin_of(Label label) const { return naming().origin_of(label); }

    /// Whether every birth keeps its vertex or mark.
    [[nodiscard]] bool names_all() const { return names_all_; }

    [[nodiscard]] std::size_t bytes() const { return bytes_of(labels_); }

    /// Whether `assign` would change what births at `v` are called.
    [[nodiscard]] bool renames(VertexId v, const Role& role) const {
        return renames_ && label_under(v, role) != (v < labels_.size() ? labels_[v] : other_label);
    }

    /// The most bytes that `assign` can add.
    [[nodiscard]] std::size_t growth(VertexId v, const Role& role) const {
        return v >= labels_.size() && renames(v, role) ? growth_of(labels_, v - labels_.size() + 1) : 0;
    }

    void assign(VertexId v, const Role& role) {
        if (!renames(v, role)) return;
        while (v >= labels_.size()) labels_.push_back(other_label);
        labels_[v] = label_under(v, role);
        if (named_kind_ == Origin::Kind::group && role.group != Grouped::none)
            ids_ = std::max(ids_, std::size_t{role.group} + 1);
    }

    /// No named label has an id from here up, in a tracker of so many vertices.
    [[nodiscard]] std::size_t id_bound(std::size_t vertices) const {
        return named_kind_ == Origin::Kind::group ? ids_ : vertices;
    }

    void save(auto& out) const {
        out.write(shard_.index, shard_.count, renames_, named_kind_ == Origin::Kind::group, ids_, labels_.size());
        for (const Label label : labels_) out.write(label);
    }

    void load(auto& in, bool has_since) {
        bool groups = false;
        in.read_into(shard_.index, shard_.count, renames_, groups, ids_);
        in.verify(shard_.index < shard_.count && (renames_ || !groups) && ids_ <= id_limit);
        named_kind_ = groups ? Origin::Kind::group : Origin::Kind::vertex;
        names_all_ = !renames_ && !has_since && shard_.count == 1;
        labels_ = {};
        for (std::size_t v = 0, count = in.count(); v < count; ++v) {
            const Label label = in.below(mark_label(0));
            in.verify(label == other_label || (groups ? id_of(label) < ids_ : id_of(label) == v));
            labels_.push_back(label);
        }
    }

private:
    [[nodiscard]] Label label_under(VertexId v, const Role& role) const {
        if (named_kind_ != Origin::Kind::group) return role.selected ? named_label(v) : other_label;
        return role.group == Grouped::none ? other_label : named_label(role.group);
    }

    /// Multiples of the golden ratio spread evenly even where only every n-th vertex is an origin.
    [[nodiscard]] std::uint32_t shard_of(Label label) const {
        const std::uint32_t fraction = (label - other_label) * 0x9E37'79B9U;
        return static_cast<std::uint32_t>((std::uint64_t{fraction} * shard_.count) >> 32U);
    }

    void select(const Selective& scope, std::size_t max_vertices) {
        std::size_t size = 0;
        for (const VertexId id : scope.ids) size = std::max(size, std::size_t{id} + 1);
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
            if (id != Grouped::none) ids_ = std::max(ids_, std::size_t{id} + 1);
        }
    }

    Table<Label> labels_; // By vertex.
    std::size_t ids_ = 0; // The number of groups.
    Shard shard_;
    Origin::Kind named_kind_ = Origin::Kind::vertex;
    bool renames_ = false;
    bool names_all_ = true;
};

} // namespace tinprov::detail
