#include "inquiry/roster.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"
#include "engine/clusters.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>
#include <set>

namespace cli {
namespace {

bool can_narrow(const Request& request) {
    const Rules& rules = request.rules;
    return !request.origins.empty() && !request.has_state() && !rules.selects() && !rules.has_groups() &&
           !rules.forgets();
}

/// Warns of the names in a list that the dataset lacks.
class NameCheck {
public:
    NameCheck(const Dataset& data, const Lexicon& marks, Notes& notes) : data_(&data), marks_(&marks), notes_(&notes) {}

    void operator()(std::string_view where, std::ranges::input_range auto&& names) const {
        std::string_view first;
        std::size_t count = 0;
        for (const std::string& name : std::forward<decltype(names)>(names))
            if (!is_known(name) && count++ == 0) first = name;
        if (count == 0) return;
        const std::string more = count == 1 ? "is" : fmt::format("and {} more are", count - 1);
        notes_->warn(fmt::format("{}: {} {} nowhere in {}", where, quote(first), more, data_->title()));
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
    [[nodiscard]] bool is_known(std::string_view name) const { return data_->names().find(name) || marks_->find(name); }

    const Dataset* data_;
    const Lexicon* marks_;
    Notes* notes_;
};

} // namespace

Roster::Roster(const Request& request)
    : request_(&request), narrows_(can_narrow(request)),
      mark_priorities_(request.rules.priorities.is_given() ? request.input.marks.size() : 0), asked_(request.vertices),
      via_(request.via), origins_(request.origins), followed_origins_(request.rules.followed.origins),
      followed_receivers_(request.rules.followed.receivers) {
    const Rules& rules = request.rules;
    for (const std::string& mark : request.input.marks) marks_.intern(mark);
    for (const std::string& name : narrows_ ? request.origins : rules.select) role_to_set(name).selected = true;
    for (const std::string& name : rules.terminals) role_to_set(name).terminal = true;
    if (!request.input.columns.fee.empty()) role_to_set(fees_vertex).terminal = true;
    for (const auto& [name, group] : rules.groups.rows) role_to_set(name).group = groups_.intern(group);
    for (const auto& [name, priority] : rules.priorities.rows) {
        const std::optional<NameId> mark = marks_.find(name);
        (mark ? mark_priorities_[*mark] : role_to_set(name).priority) = priority;
    }
    for (std::size_t row = 0; const auto& [name, opening] : rules.openings.rows) {
        const NameId asset = opening_assets_.intern(request.input.has_assets() ? opening.second : "");
        opening_rows_.resize(opening_assets_.size());
        opening_rows_[asset].push_back(row++);
    }
}

tinprov::Role& Roster::role_to_set(std::string_view name) {
    const NameId id = names_.intern(name);
    roles_.resize(names_.size());
    return roles_[id];
}

tinprov::Role Roster::role(std::string_view name) const {
    const std::optional<NameId> id = names_.find(name);
    return id ? roles_[*id] : tinprov::Role{};
}

/// It goes through the shorter of the two lists.
void Roster::add_roles(const Network& network, VertexId first, std::map<VertexId, tinprov::Role>& roles) const {
    if (network.vertices() - first < names_.size()) {
        for (VertexId v = first; v < network.vertices(); ++v)
            if (const std::optional<NameId> id = names_.find(network.name(v))) roles[v] = roles_[*id];
        return;
    }
    for (NameId id = 0; id < names_.size(); ++id)
        if (const std::optional<VertexId> v = network.vertex(names_.name(id)); v && *v >= first) roles[*v] = roles_[id];
}

std::optional<tinprov::Origin> Roster::origin(std::string_view name, const Network& network) const {
    using tinprov::Origin;
    if (const std::optional<NameId> mark = marks_.find(name)) return Origin::mark(*mark);
    if (request_->rules.has_groups()) {
        const std::optional<NameId> group = request_->rules.clusters ? cluster_named(name) : groups_.find(name);
        return group ? std::optional(Origin::group(*group)) : std::nullopt;
    }
    const std::optional<VertexId> v = network.vertex(name);
    return v ? std::optional(Origin::vertex(*v)) : std::nullopt;
}

std::vector<tinprov::Origin> Roster::origins_in(const NameList& list, const Network& network) const {
    const Lexicon& names = list.names();
    std::set<NameId> positions;
    const auto consider = [&](std::string_view name) {
        if (const std::optional<NameId> position = names.find(name)) positions.insert(*position);
    };
    const bool has_all_rows = !request_->has_state() && !request_->input.is_sorted;
    if (!network.asset() || names.size() <= network.vertices() || request_->rules.clusters ||
        (marks_.size() > 0 && !has_all_rows)) {
        for (NameId position = 0; position < names.size(); ++position) positions.insert(positions.end(), position);
    } else {
        for (VertexId v = 0; v < network.vertices(); ++v) {
            const std::uint32_t group = role(network.name(v)).group;
            consider(group == tinprov::Grouped::none ? network.name(v) : groups_.name(group));
        }
        for (const std::uint32_t mark : network.marks()) consider(marks_.name(mark));
    }
    std::vector<tinprov::Origin> found;
    for (const NameId position : positions)
        if (const std::optional<tinprov::Origin> one = origin(names.name(position), network)) found.push_back(*one);
    return found;
}

std::vector<std::pair<std::string_view, std::string_view>> Roster::openings(const Network& network) const {
    std::vector<std::pair<std::string_view, std::string_view>> found;
    const std::optional<NameId> asset = opening_assets_.find(network.asset().value_or(""));
    if (!asset) return found;
    for (const std::size_t row : opening_rows_[*asset])
        if (const auto& [name, opening] = request_->rules.openings.rows[row]; opening.first != "0")
            found.emplace_back(name, opening.first);
    return found;
}

void Roster::check_names(const Dataset& data, Notes& notes) const {
    const Rules& rules = request_->rules;
    for (const std::string& name : request_->vertices) data.expect_name("--vertex", name);
    for (const std::string& name : request_->origins) {
        if (marks_.find(name)) continue;
        if (!rules.has_groups())
            data.expect_name("--origin", name);
        else if (rules.clusters ? cluster_named(name).value_or(~NameId{0}) >= *rules.clusters : !groups_.find(name))
            throw InputError(fmt::format("--origin {} is no group, and with {} the origins are groups, such as {}",
                                         quote(name), rules.clusters ? "--clusters" : "--groups",
                                         quote(rules.clusters || groups_.size() == 0
                                                   ? cluster_name(0)
                                                   : groups_.name(static_cast<NameId>(groups_.size() - 1)))));
        if (!rules.select.empty() && !role(name).selected)
            notes.warn(
                fmt::format("--origin {} is not among --select, so what was born there is called other", quote(name)));
    }
    if (request_->input.files.empty()) return;
    const NameCheck check(data, marks_, notes);
    check("--via", request_->via);
    check("--select", rules.select);
    check("--terminal", rules.terminals);
    check(rules.groups);
    check(rules.priorities);
    check(rules.openings);
    if (std::ranges::none_of(request_->labels.rows,
                             [&](const auto& row) { return data.names().find(row.first).has_value(); }))
        check(request_->labels);
}

} // namespace cli
