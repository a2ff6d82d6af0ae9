#include "output/record_layout.hpp"

#include <initializer_list>
#include <utility>

namespace cli {
namespace {

using Names = std::vector<std::string_view>;

Names names_with(Names names, bool has_more, std::initializer_list<std::string_view> more) {
    if (has_more) names.insert(names.end(), more);
    return names;
}

/// Unlike braces, it moves the values.
template <class... Values>
Record record_of(Values... values) {
    Record record;
    record.reserve(sizeof...(Values) + 4);
    (record.emplace_back(std::move(values)), ...);
    return record;
}

} // namespace

RecordLayout::RecordLayout(const Plan& plan, Format format)
    : plan_(&plan),
      shows_labels_(!plan.question.by_label && (plan.labels.is_given() || !plan.input.columns.labels.empty())),
      shows_groups_(plan.rules.has_groups() && !plan.question.by_label), is_for_gephi_(format == Format::csv) {}

Names RecordLayout::fields() const {
    switch (plan_->question.verb) {
    case Verb::origins: return holding_fields();
    case Verb::destinations: return names_with(holding_fields(), true, {"terminal"});
    case Verb::balances: return names_with({"vertex", "balance", "received", "sent", "born"}, shows_groups_, {"group"});
    case Verb::paths:
        return names_with({"vertex", "origin", "kind", "quantity", "path", "times"}, shows_labels_, {"path_labels"});
    case Verb::flows: return names_with({"source", "destination", "quantity"}, is_for_gephi_, {"target", "weight"});
    case Verb::alerts:
        return names_with({"time", "vertex", "balance", "origins", "top"}, plan_->rules.forgets(), {"unknown"});
    case Verb::timeline: return {"time", "balance", "origin", "kind", "quantity"};
    case Verb::inspect:
    case Verb::report: break;
    }
    return {};
}

Names RecordLayout::holding_fields() const {
    Names names{"vertex", "origin", "kind"};
    const std::vector<Policy> policies = policies_of(plan_->rules);
    for (const Policy policy : policies) names.push_back(policies.size() == 1 ? "quantity" : name_of(policy));
    names.emplace_back(policies.size() == 1 ? "share" : "spread");
    return names;
}

Record RecordLayout::record(const HoldingRecord& holding, const Spelling& spell) {
    Record record =
        record_of(spell.vertex(holding.vertex), spell.origin(holding.origin), Spelling::kind(holding.origin));
    for (const Amount& amount : holding.amounts) record.emplace_back(spell.amount(amount));
    record.emplace_back(Spelling::fraction(holding.share));
    if (holding.is_terminal) record.emplace_back(Truth{*holding.is_terminal});
    return record;
}

Record RecordLayout::record(const AccountRecord& totals, const Spelling& spell) const {
    const auto& [received, sent, born] = totals.account;
    Record record = record_of(spell.vertex(totals.vertex), spell.amount(received + born - sent), spell.amount(received),
                              spell.amount(sent), spell.amount(born));
    if (shows_groups_) record.push_back(spell.origin(totals.group));
    return record;
}

Record RecordLayout::record(const LotRecord& lot, const Spelling& spell) const {
    const auto stop = [&](std::size_t i) -> Value { return spell.vertex(lot.path.vertices[i]); };
    const auto time = [&](std::size_t i) { return spell.time(lot.path.times[i]); };
    const auto label = [stop](std::size_t i) { return label_of(stop(i)); };
    Record record = record_of(spell.vertex(lot.vertex), spell.origin(lot.share.origin),
                              Spelling::kind(lot.share.origin), spell.amount(lot.share.quantity),
                              List{lot.path.vertices.size(), stop, " > "}, List{lot.path.times.size(), time, " "});
    if (shows_labels_) record.emplace_back(List{lot.path.vertices.size(), label, " > "});
    return record;
}

Record RecordLayout::record(const Placed& flow, const Spelling& spell) const {
    Record record = record_of(spell.vertex(flow.source), spell.vertex(flow.vertex), spell.amount(flow.quantity));
    if (is_for_gephi_) record.insert(record.end(), {record[1], record[2]});
    return record;
}

Record RecordLayout::record(const Alert& alert, const Spelling& spell) const {
    const auto share = [&](std::size_t i) -> Value { return spell.share(alert.top[i]); };
    Record record = record_of(spell.time(alert.time), spell.vertex(alert.vertex), spell.amount(alert.balance),
                              count_value(alert.origins), List{alert.top.size(), share, ", "});
    if (plan_->rules.forgets()) record.emplace_back(spell.amount(alert.unknown));
    return record;
}

Record RecordLayout::record(const TimelineRecord& point, const Spelling& spell) {
    const Number balance = spell.amount(point.balance);
    if (!point.share) return record_of(spell.time(point.time), balance, Null{}, Null{}, balance);
    return record_of(spell.time(point.time), balance, spell.origin(point.share->origin),
                     Spelling::kind(point.share->origin), spell.amount(point.share->quantity));
}

} // namespace cli
