// What is held, by label, and how much of that is certain.
#include "report/json.hpp"
#include "report/sections.hpp"
#include "verbs/cheap_bounds.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <optional>
#include <span>

namespace cli {
namespace {

/// Some parties together.
struct Subtotal {
    std::size_t count = 0;
    Amount held;

    void add(const Amount& quantity) {
        ++count;
        held += quantity;
    }
};

class Finding {
public:
    Finding(const Study& study, const Analysis& analysis) : study_(&study), analysis_(&analysis), bounds_(analysis) {}

    [[nodiscard]] std::string label(Origin party) const {
        return party.kind == Origin::Kind::vertex ? study_->spell.vertex(party.id).label : "";
    }

    [[nodiscard]] Value json(const Subtotal& subtotal, const std::optional<Bounds>& bounds = std::nullopt) const {
        return object_of({{"count", count_value(subtotal.count)},
                          {"held", json_amount(*study_, subtotal.held)},
                          {"least", bounds ? Value(json_amount(*study_, Amount(bounds->least))) : Null{}},
                          {"most", bounds ? Value(json_amount(*study_, Amount(bounds->most))) : Null{}}});
    }

    [[nodiscard]] Value of_party(const Share& share) {
        const Network& network = *study_->network;
        const std::optional<Bounds> bounds =
            study_->looks_forward
                ? bounds_.find(network.vertices_named(network.name(share.origin.id)), study_->subjects)
                : bounds_.find(study_->subject().id, share.origin);
        return object_of(
            {{"party", json_party(*study_, share.origin)}, {"subtotal", json({1, share.quantity}, bounds)}});
    }

    /// Under another policy, any vertex with such a label may be a party.
    [[nodiscard]] Value of_labels(const Subtotal& subtotal, std::predicate<const std::string&> auto fits) {
        std::vector<VertexId> holders;
        std::vector<Origin> origins;
        for (VertexId v = 0; subtotal.count > 0 && !bounds_.has_given_up() && v < analysis_->position().seen; ++v) {
            if (!fits(label(Origin::vertex(v)))) continue;
            holders.push_back(v);
            if (!analysis_->plan().rules.selects() || analysis_->subjects().role(v).selected)
                origins.push_back(Origin::vertex(v));
        }
        if (holders.empty()) return json(subtotal);
        return json(subtotal, study_->looks_forward ? bounds_.find(holders, study_->subjects)
                                                    : bounds_.find({study_->subject().id}, origins));
    }

private:
    const Study* study_;
    const Analysis* analysis_;
    CheapBounds bounds_;
};

} // namespace

/// Each party counts in one line: that of its label, its own if it is among the largest that have none, or a last one.
Value finding_section(const Study& study, const Analysis& analysis, const Shares& held) {
    constexpr std::size_t most_labels = 8;
    Finding finding(study, analysis);
    std::map<std::string, Subtotal> by_label;
    Shares unlabelled;
    Subtotal all;
    Subtotal labelled;
    Subtotal terminal;
    for (const auto& [party, quantity] : held) {
        all.add(quantity);
        if (party.kind == Origin::Kind::vertex && analysis.subjects().role(party.id).terminal) terminal.add(quantity);
        if (const std::string label = finding.label(party); label.empty()) {
            unlabelled.push_back({party, quantity});
        } else {
            by_label[label].add(quantity);
            labelled.add(quantity);
        }
    }
    std::vector<std::pair<std::string, Subtotal>> labels(by_label.begin(), by_label.end());
    std::ranges::stable_sort(labels, std::greater{}, [](const auto& line) { return line.second.held; });
    std::ranges::stable_sort(unlabelled, std::greater{}, &Share::quantity);
    const std::size_t listed_labels = std::min(labels.size(), most_labels);
    const std::size_t listed_parties = std::min<std::size_t>(unlabelled.size(), labels.empty() ? 5 : 3);
    Subtotal other_labels;
    Subtotal other_parties;
    for (const auto& [label, subtotal] : std::span(labels).subspan(listed_labels))
        other_labels = {other_labels.count + subtotal.count, other_labels.held + subtotal.held};
    for (const Share& share : std::span(unlabelled).subspan(listed_parties)) other_parties.add(share.quantity);

    const auto of_label = [&](const auto& line) {
        const auto is_it = [&](const std::string& label) { return label == line.first; };
        return object_of({{"label", text_value(line.first)}, {"subtotal", finding.of_labels(line.second, is_it)}});
    };
    const auto of_party = [&](const Share& share) { return finding.of_party(share); };
    // In this order, since the bounds may give up.
    return object_of(
        {{"all", finding.json(all)},
         {"terminal", finding.json(terminal)},
         {"labelled", finding.of_labels(labelled, [](const std::string& label) { return !label.empty(); })},
         {"labels", json_array(std::span(labels).first(listed_labels), of_label)},
         {"other_labels", finding.json(other_labels)},
         {"parties", json_array(std::span(unlabelled).first(listed_parties), of_party)},
         {"other_parties", finding.json(other_parties)}});
}

} // namespace cli
