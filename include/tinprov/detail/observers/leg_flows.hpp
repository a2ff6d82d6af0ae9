#pragma once

#include <tinprov/detail/label.hpp>
#include <tinprov/detail/observers/givers.hpp>
#include <tinprov/detail/scaling.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/transaction.hpp>

#include <algorithm>
#include <map>
#include <span>

namespace tinprov::detail {

/// Adds one transaction to a `FlowMeter`. Its edges lead from inputs to outputs, even where the two are one vertex.
template <class Meter, Number Quantity, Number Amount, bool HasLots>
class LegFlows {
public:
    explicit LegFlows(Meter& meter) : meter_(&meter) {}

    /// For the `Transfer` of each input in turn, and then each output. `newborn` is what a birth in the leg is called.
    void add_input(const auto& leg, std::span<const Labelled<Amount>> withdrawn,
                   std::span<const Labelled<Amount>> given, Label newborn) {
        for (const Labelled<Amount>& part : withdrawn) meter_->release(leg.source, part);
        for (const auto& [label, quantity] : given)
            if (is_followed(label)) by_label_[label].add(leg.source, quantity);
        all_.add(leg.source, static_cast<Amount>(leg.quantity));
        add_birth(leg, withdrawn, newborn);
    }

    void convert([[maybe_unused]] const Scaling<Quantity>& scaling) {
        if constexpr (HasLots) {
            all_.scale(scaling);
            for (auto& [label, givers] : by_label_) givers.scale(scaling);
        }
    }

    void add_output(const auto& leg, std::span<const Labelled<Amount>> withdrawn, std::span<const Labelled<Amount>> got,
                    Label newborn) {
        const auto crossing = [&](Label label, bool counts) {
            return [this, &leg, label, counts](VertexId source, const Amount& quantity) {
                const Labelled<Amount> part{label, quantity};
                if (counts) meter_->sums().add(source, leg.destination, {&part, 1});
            };
        };
        for (const auto& [label, quantity] : withdrawn) {
            if (is_followed(label))
                take(by_label_[label], quantity, crossing(label, !leg.mark));
            else
                crossing(label, !leg.mark)(no_vertex, quantity);
        }
        if (HasLots || leg.mark)
            take(all_, static_cast<Amount>(static_cast<Quantity>(leg.quantity - leg.born)),
                 crossing(newborn, leg.mark.has_value()));
        for (const Labelled<Amount>& part : got)
            if (is_followed(part.label)) meter_->hold(leg.destination, part);
        add_birth(leg, withdrawn, newborn);
    }

private:
    [[nodiscard]] bool is_followed(Label label) const { return meter_->sums().label(label) != nullptr; }

    static void take(Givers<Amount>& givers, const Amount& wanted, auto visit) {
        if constexpr (HasLots)
            givers.take_in_order(wanted, visit);
        else
            givers.take_from_all(wanted, visit);
    }

    /// What had this mark already is not born again.
    void add_birth(const auto& leg, std::span<const Labelled<Amount>> withdrawn, Label newborn) {
        auto born = static_cast<Amount>(leg.mark ? leg.quantity : leg.born);
        for (const auto& [label, quantity] : withdrawn)
            if (leg.mark && label == newborn) born = static_cast<Amount>(born - std::min(born, quantity));
        meter_->sums().add_born({newborn, born});
    }

    Meter* meter_;
    std::map<Label, Givers<Amount>> by_label_; // Those that are followed.
    Givers<Amount> all_;                       // For a mark on an output.
};

} // namespace tinprov::detail
