#include "plan/name_check.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"
#include "engine/clusters.hpp"
#include "plan/label_tests.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>

namespace cli {
namespace {

/// Warns of the names in a list that the dataset lacks.
class NameCheck {
public:
    NameCheck(const Plan& plan, const Dataset& data, const VertexRoles& roles, Notes& notes)
        : plan_(&plan), data_(&data), roles_(&roles), notes_(&notes) {}

    void operator()(std::string_view where, std::ranges::input_range auto&& names) const {
        std::string_view first;
        std::size_t count = 0;
        for (const std::string& name : std::forward<decltype(names)>(names))
            if (!is_known(name) && !plan_->named_by_label.contains(name) && count++ == 0) first = name;
        if (count == 0) return;
        const std::string more = count == 1 ? "is" : fmt::format("and {} more are", count - 1);
        notes_->warn(fmt::format("{}: {} {} nowhere in {}{}", where, quote(first), more, data_->title(),
                                 is_label_test(first) ? "; in a label, letter case counts" : ""));
    }

    /// A first line that names no vertex is of no use, and is probably a header.
    template <class Value>
    void operator()(const Listing<Value>& listing) const {
        const bool has_header = listing.doubtful_line > 0 && !is_known(listing.rows.front().first);
        if (has_header)
            notes_->note(fmt::format("taking line {} of {} as a header, as {} is no vertex", listing.doubtful_line,
                                     printable(listing.path), quote(listing.rows.front().first)));
        std::vector<std::string> names;
        for (const auto& row : std::span(listing.rows).subspan(has_header ? 1 : 0))
            if (!is_known(row.first)) names.push_back(row.first);
        (*this)(printable(listing.path), names);
    }

private:
    [[nodiscard]] bool is_known(std::string_view name) const {
        return data_->has_read_name(name) || roles_->is_mark(name);
    }

    const Plan* plan_;
    const Dataset* data_;
    const VertexRoles* roles_;
    Notes* notes_;
};

void expect_vertex(std::string_view option, const std::string& name, const Lexicon& groups, const Dataset& data) {
    if (groups.find(name) && !data.has_read_name(name))
        throw InputError(fmt::format("{} {} is a group, where a vertex belongs; --by group without it lists all groups",
                                     option, quote(name)));
    data.expect_name(option, name);
}

void expect_group(const std::string& name, const Rules& rules, const Lexicon& groups) {
    if (rules.clusters ? cluster_named(name).value_or(~NameId{0}) < *rules.clusters : groups.find(name).has_value())
        return;
    const bool has_named_groups = !rules.clusters && groups.size() > 0;
    throw InputError(
        fmt::format("--origin {} is no group, and with {} the origins are groups, such as {}", quote(name),
                    rules.clusters ? "--clusters" : "--groups",
                    quote(has_named_groups ? groups.name(static_cast<NameId>(groups.size() - 1)) : cluster_name(0))));
}

/// Warns of marks and labels that have the name of a vertex, since an answer could not tell the two apart.
void warn_of_namesakes(const Plan& plan, const Dataset& data, Notes& notes) {
    for (const std::string& name : plan.input.mark_names)
        if (data.has_read_name(name))
            notes.warn(
                fmt::format("--mark-name {} is also a vertex's name; as an origin it means the mark", quote(name)));
    const Directory& labels = data.directory();
    for (NameId id = 0; plan.question.by_label && id < labels.vertices().size(); ++id)
        if (const std::string_view label = labels.label_of(id); data.has_read_name(label) && !labels.find(label))
            return notes.warn(fmt::format(
                "{} is both a label and a vertex that has none, so two records may have that name", quote(label)));
}

} // namespace

void check_names(const Plan& plan, const VertexRoles& roles, const Dataset& data, Notes& notes) {
    const Lexicon& groups = roles.groups();
    const Rules& rules = plan.rules;
    const auto expect = [&](std::string_view option, const std::string& name) {
        if (!plan.named_by_label.contains(name)) expect_vertex(option, name, groups, data);
    };
    for (const std::string& name : plan.question.vertices) expect("--vertex", name);
    for (const std::string& name : plan.question.goals) expect("--to", name);
    for (const std::string& name : plan.question.origins) {
        if (roles.is_mark(name)) continue;
        if (!rules.has_groups())
            expect("--origin", name);
        else
            expect_group(name, rules, groups);
        if (!rules.select.empty() && !roles.role(name).selected)
            notes.warn(
                fmt::format("--origin {} is not among --select, so what was born there is called other", quote(name)));
    }
    if (plan.input.files.empty()) return;
    if (plan.question.terminals_only && rules.terminals.empty() && !rules.direct && data.shape().is_plain() &&
        plan.input.overdrafts.empty())
        throw UsageError("--terminals-only needs a --terminal");
    warn_of_namesakes(plan, data, notes);
    const NameCheck check(plan, data, roles, notes);
    check("--via", plan.question.via);
    check("--select", rules.select);
    check("--terminal", rules.terminals);
    check("--overdraft", plan.input.overdrafts);
    check(rules.groups);
    check(rules.priorities);
    check(rules.openings);
    if (std::ranges::none_of(plan.labels.rows, [&](const auto& row) { return data.has_read_name(row.first); }))
        check(plan.labels);
}

} // namespace cli
