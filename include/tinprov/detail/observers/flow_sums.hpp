#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/label.hpp>
#include <tinprov/origin.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <unordered_map>
#include <vector>

namespace tinprov::detail {

/// The sums behind `Flows`: by edge for some labels, and by label for some receivers.
template <Number Amount>
class FlowSums {
public:
    struct OfLabel {
        Amount born{};
        Amount crossed{}; ///< Over all edges, so no other sum overflows before this one.
        std::unordered_map<std::uint64_t, Amount> edges;
    };

    struct OfReceiver {
        Amount total{};
        std::unordered_map<Label, Amount> labels;
    };

    [[nodiscard]] static VertexId source_of(std::uint64_t edge) { return static_cast<VertexId>(edge >> 32U); }
    [[nodiscard]] static VertexId destination_of(std::uint64_t edge) { return static_cast<VertexId>(edge); }

    /// False if it was followed already.
    bool follow_label(Label label) { return labels_.try_emplace(label).second; }
    void follow_receiver(VertexId v) { receivers_[v]; }

    [[nodiscard]] bool follows_labels() const { return !labels_.empty(); }

    /// Null for one that is not followed.
    [[nodiscard]] const OfLabel* label(Label label) const { return find(labels_, label); }
    [[nodiscard]] const OfReceiver* receiver(VertexId v) const { return find(receivers_, v); }

    [[nodiscard]] bool overflows_born(const Labelled<Amount>& part) const {
        const OfLabel* const sums = label(part.label);
        return sums != nullptr && sum_overflows(sums->born, part.quantity);
    }

    /// For parts that add up to `total`, with each label once.
    [[nodiscard]] bool overflows(VertexId destination, std::span<const Labelled<Amount>> parts,
                                 const Amount& total) const {
        const OfReceiver* const received = receiver(destination);
        return (received != nullptr && sum_overflows(received->total, total)) ||
               std::ranges::any_of(parts, [this](const Labelled<Amount>& part) {
                   const OfLabel* const sums = label(part.label);
                   return sums != nullptr && sum_overflows(sums->crossed, part.quantity);
               });
    }

    /// Whether some sum could overflow by so much more.
    [[nodiscard]] bool may_overflow(const Amount& more) const { return sum_overflows(largest_, more); }

    void add_born(const Labelled<Amount>& part) {
        if (OfLabel* const sums = find(labels_, part.label)) increase(sums->born, part.quantity);
    }

    void add(VertexId source, VertexId destination, std::span<const Labelled<Amount>> parts) {
        OfReceiver* const received = find(receivers_, destination);
        for (const auto& [label, quantity] : parts) {
            if (received != nullptr) {
                increase(received->total, quantity);
                increase(entry(received->labels, label), quantity);
            }
            if (OfLabel* const sums = find(labels_, label)) {
                increase(sums->crossed, quantity);
                increase(entry(sums->edges, (std::uint64_t{source} << 32U) | destination), quantity);
            }
        }
    }

    /// An estimate.
    [[nodiscard]] std::size_t bytes() const {
        return (entries_ + (3 * (labels_.size() + receivers_.size()))) * (sizeof(Amount) + (5 * sizeof(void*)));
    }

    void save(auto& out) const {
        save_sorted(out, labels_, [&](const OfLabel& sums) {
            out.write(sums.born);
            save_sorted(out, sums.edges, [&](const Amount& amount) { out.write(amount); });
        });
        save_sorted(out, receivers_, [&](const OfReceiver& sums) {
            save_sorted(out, sums.labels, [&](const Amount& amount) { out.write(amount); });
        });
    }

    /// Returns the labels that are followed.
    [[nodiscard]] std::vector<Label> load(auto& in) {
        std::vector<Label> followed;
        for (std::size_t count = in.count(); count > 0; --count) {
            followed.push_back(in.below(mark_label(mark_limit)));
            in.verify(follow_label(followed.back()));
            OfLabel& sums = labels_[followed.back()];
            increase(sums.born, in.template quantity<Amount>());
            sums.crossed = load_entries(in, sums.edges);
        }
        for (std::size_t count = in.count(); count > 0; --count) {
            OfReceiver& sums = receivers_[in.template read<VertexId>()];
            sums.total = load_entries(in, sums.labels);
        }
        return followed;
    }

private:
    static void save_sorted(auto& out, const auto& map, auto save_value) {
        std::vector<typename std::remove_cvref_t<decltype(map)>::key_type> keys;
        keys.reserve(map.size());
        for (const auto& entry : map) keys.push_back(entry.first);
        std::ranges::sort(keys);
        out.write(keys.size());
        for (const auto key : keys) {
            out.write(key);
            save_value(map.at(key));
        }
    }

    /// Returns their total.
    template <class Key>
    [[nodiscard]] Amount load_entries(auto& in, std::unordered_map<Key, Amount>& map) {
        Amount total{};
        for (std::size_t count = in.count(); count > 0; --count) {
            Amount& amount = entry(map, in.template read<Key>());
            amount = in.template positive_quantity<Amount>();
            in.verify(!sum_overflows(total, amount));
            increase(total, amount);
        }
        return total;
    }

    static auto* find(auto& map, std::uint32_t key) {
        const auto found = map.find(key);
        return found == map.end() ? nullptr : &found->second;
    }

    void increase(Amount& sum, const Amount& more) {
        sum = static_cast<Amount>(sum + more);
        largest_ = std::max(largest_, sum);
    }

    Amount& entry(auto& map, auto key) {
        const auto [place, is_new] = map.try_emplace(key);
        if (is_new) ++entries_;
        return place->second;
    }

    std::unordered_map<Label, OfLabel> labels_;
    std::unordered_map<VertexId, OfReceiver> receivers_;
    std::size_t entries_ = 0;
    Amount largest_{};
};

} // namespace tinprov::detail
