#include "verbs/lines.hpp"

#include "inquiry/plan.hpp"
#include "verbs/remarks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <map>
#include <ranges>

namespace cli {

Merger::Merger(const Inquiry& inquiry)
    : network_(&inquiry.network()), merges_(inquiry.request().by_label),
      holders_(inquiry.asked().begin(), inquiry.asked().end()),
      origins_(inquiry.origins().begin(), inquiry.origins().end()) {}

VertexId Merger::merged(VertexId v) const {
    const std::optional<NameId> label =
        merges_ ? network_->dataset().directory().find(network_->name(v)) : std::nullopt;
    return label ? first_label_id + *label : v;
}

Origin Merger::origin(Origin origin) const {
    return origin.kind != Origin::Kind::vertex || origins_.contains(origin) ? origin
                                                                            : Origin::vertex(merged(origin.id));
}

Wide whole_of(const Inquiry& inquiry, VertexId v) {
    return inquiry.request().received ? inquiry.engines().totals()->account(v).received : inquiry.balance(v);
}

std::vector<Subject> subjects_of(const Inquiry& inquiry) {
    std::vector<Subject> subjects;
    for (const VertexId v : inquiry.asked()) subjects.push_back({v, v});
    if (!inquiry.request().vertices.empty()) return subjects;

    const Merger merger(inquiry);
    std::map<VertexId, Wide> of_label;
    for (VertexId v = 0; v < inquiry.seen(); ++v) {
        subjects.push_back({merger.vertex(v), v});
        if (subjects.back().id != v) of_label[subjects.back().id] += whole_of(inquiry, v);
    }
    if (!of_label.empty()) std::ranges::stable_sort(subjects, {}, &Subject::id);
    std::ranges::stable_sort(subjects, std::greater{}, [&](Subject subject) {
        return subject.id == subject.member ? whole_of(inquiry, subject.id) : of_label.at(subject.id);
    });
    return subjects;
}

double Line::most() const { return to_double(std::ranges::max(quantities, {}, to_double)); }
double Line::least() const { return to_double(std::ranges::min(quantities, {}, to_double)); }

std::vector<Line> lines_of(std::vector<Term> terms, std::size_t policies) {
    std::ranges::stable_sort(terms, {}, &Term::key);
    std::vector<Line> lines;
    for (const auto& [key, policy, quantity] : terms) {
        if (lines.empty() || lines.back().key != key) lines.push_back({key, std::vector<Amount>(policies)});
        Amount& total = lines.back().quantities[policy];
        total = sum(total, quantity);
    }
    std::ranges::stable_sort(lines, [](const Line& a, const Line& b) {
        return a.quantities.size() == 1 ? a.quantities.front() > b.quantities.front() : a.most() > b.most();
    });
    return lines;
}

Quantities::Quantities(const Inquiry& inquiry)
    : inquiry_(&inquiry), policies_(policies_of(inquiry.request().rules)), sums_(policies_.size()) {}

void Quantities::add_fields(std::vector<std::string_view>& fields) const {
    if (policies_.size() == 1) {
        fields.insert(fields.end(), {"quantity", "share"});
        return;
    }
    for (const Policy policy : policies_) fields.push_back(name_of(policy));
    fields.emplace_back("spread");
}

void Quantities::add_cells(const Line& line, double whole, std::vector<Cell>& record) const {
    for (const Amount& quantity : line.quantities) record.push_back(inquiry_->spell().amount(quantity));
    const double share = (policies_.size() == 1 ? line.most() : line.most() - line.least()) / whole;
    const bool may_exceed = inquiry_->request().received && inquiry_->request().verb == Verb::destinations;
    constexpr double rounding = 1e-12;
    record.push_back(
        Spelling::share(policies_.size() > 1 && share < rounding ? 0 : std::min(share, may_exceed ? share : 1)));
}

void Quantities::count(const Line& line) {
    for (std::size_t i = 0; i < sums_.size(); ++i) sums_[i] += to_double(line.quantities[i]);
    agreed_ += line.least();
}

void Quantities::remark(Answer& answer) const {
    const double whole = std::ranges::max(sums_);
    if (policies_.size() == 1 || whole == 0) return;
    const double part = agreed_ / whole;
    answer.remark(about_asset(
        *inquiry_, part > 1 - 1e-9
                       ? "the policies agree on all of this answer"
                       : fmt::format("the policies agree on {} of this answer, and the rest depends on the choice",
                                     Spelling::share(part).shown())));
}

} // namespace cli
