// What a lot's tag stands for.
#pragma once

#include <tinprov/detail/label.hpp>
#include <tinprov/detail/memory/journal.hpp>
#include <tinprov/lot.hpp>

#include <cstddef>
#include <cstdint>
#include <limits>

namespace tinprov::detail {

/// In order of receipt, the tag is the label itself, so that neighbours of one origin merge.
template <class Time>
struct LabelTags {
    [[nodiscard]] static std::uint32_t issue(Label label, const Time& /*time*/) { return label; }
    [[nodiscard]] static Label label(std::uint32_t tag) { return tag; }
    [[nodiscard]] static Nothing time(std::uint32_t /*tag*/) { return {}; }

    [[nodiscard]] static bool has_room(std::size_t /*births*/) { return true; }
    [[nodiscard]] static std::size_t bytes() { return 0; }
    [[nodiscard]] static std::size_t growth() { return 0; }

    static void save(auto& /*out*/) {}
    static void load(auto& /*in*/) {}
    static void save_tag(auto& out, std::uint32_t tag) { out.write(tag); }
    [[nodiscard]] static std::uint32_t load_tag(auto& in) { return in.label(); }
};

/// In order of birth, the tag numbers the birth, so that the one to leave first has the least.
template <class Time>
class BirthTags {
public:
    explicit BirthTags(bool newest_first = false) : mask_(newest_first ? ~std::uint32_t{0} : 0) {}

    [[nodiscard]] bool newest_first() const { return mask_ != 0; }

    [[nodiscard]] std::uint32_t issue(Label label, const Time& time) {
        labels_.push_back(label);
        times_.push_back(time);
        return flip(static_cast<std::uint32_t>(labels_.size() - 1));
    }
    [[nodiscard]] Label label(std::uint32_t tag) const { return labels_[flip(tag)]; }
    [[nodiscard]] Time time(std::uint32_t tag) const { return times_[flip(tag)]; }

    [[nodiscard]] bool has_room(std::size_t births) const {
        return labels_.size() + births <= std::numeric_limits<std::uint32_t>::max();
    }
    [[nodiscard]] std::size_t bytes() const { return bytes_of(labels_) + bytes_of(times_); }
    [[nodiscard]] std::size_t growth() const { return growth_of(labels_, 1) + growth_of(times_, 1); }

    void save(auto& out) const {
        out.write(labels_.size());
        for (std::size_t i = 0; i < labels_.size(); ++i) out.write(labels_[i], times_[i]);
    }

    void load(auto& in) {
        for (const std::size_t count = in.count(); labels_.size() < count;) {
            labels_.push_back(in.label());
            times_.push_back(in.template read<Time>());
        }
    }

    void save_tag(auto& out, std::uint32_t tag) const { out.write(flip(tag)); }
    [[nodiscard]] std::uint32_t load_tag(auto& in) const { return flip(in.below(labels_.size())); }

private:
    [[nodiscard]] std::uint32_t flip(std::uint32_t number) const { return number ^ mask_; }

    std::uint32_t mask_;
    Journal<Label> labels_;
    Journal<Time> times_;
};

} // namespace tinprov::detail
