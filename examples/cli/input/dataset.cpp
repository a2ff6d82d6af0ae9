#include "input/dataset.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

namespace cli {
namespace {

/// Names are text, but these would silently cut a trail, or join many.
void warn_of_doubtful_names(const Lexicon& names, Notes& notes) {
    if (const auto twins = names.case_twins())
        notes.warn(fmt::format("names that differ only in letter case, such as {} and {}, are different vertices",
                               quote(names.name(twins->first)), quote(names.name(twins->second))));
    for (const char* nothing : {"NULL", "null", "\\N", "N/A", "n/a", "#N/A", "NaN", "nan", "None"})
        if (names.find(nothing))
            notes.warn(fmt::format("{} is taken as one vertex; if it stands for no name, drop its rows with --where",
                                   quote(nothing)));
}

} // namespace

Dataset::Dataset(const InputOptions& options, Notes& notes)
    : reading_(read_files(options, rows_, notes)), stretches_(sort(rows_, reading_.newest_first)),
      decimals_(options.decimals), utc_offset_(options.utc_offset.value_or(0)) {
    warn_of_doubtful_names(rows_.names, notes);
    if (const auto twins = rows_.assets.case_twins())
        notes.warn(fmt::format("{} and {} are different assets", quote(rows_.assets.name(twins->first)),
                               quote(rows_.assets.name(twins->second))));
    for (NameId asset = 0; asset < stretches_.size(); ++asset)
        if (stretches_[asset].zeros > stretches_[asset].first) assets_.push_back(asset);
    if (assets_.empty()) assets_.push_back(0);
    vertex_of_name_.resize(rows_.names.size());
}

std::string Dataset::title() const { return reading_.files.size() == 1 ? reading_.files.front().name : "the input"; }

std::optional<std::string_view> Dataset::asset_name(NameId asset) const {
    return asset < rows_.assets.size() ? std::optional(rows_.assets.name(asset)) : std::nullopt;
}

std::size_t Dataset::interactions() const {
    std::size_t count = 0;
    for (const Stretch& stretch : stretches_) count += stretch.zeros - stretch.first;
    return count;
}

std::optional<Instant> Dataset::first_time() const {
    std::optional<Instant> first;
    for (const Stretch& stretch : stretches_)
        if (stretch.zeros > stretch.first && (!first || rows_.times[stretch.first] < *first))
            first = rows_.times[stretch.first];
    return first;
}

NameId Dataset::name(std::string_view option, std::string_view text) const {
    if (const std::optional<NameId> id = names().find(trimmed(text))) return *id;

    constexpr std::size_t most_edits = 2;
    constexpr std::size_t most_suggested = 3;
    const std::string wanted = lower_case(trimmed(text));
    std::vector<std::pair<std::size_t, NameId>> near;
    for (NameId id = 0; id < names().size(); ++id) {
        const std::string candidate = lower_case(names().name(id));
        if (const std::size_t edits = edit_distance(candidate, wanted, most_edits); edits <= most_edits)
            near.emplace_back(edits, id);
        else if (!wanted.empty() && candidate.find(wanted) != std::string::npos)
            near.emplace_back(most_edits + 1, id);
    }
    std::ranges::sort(near);
    std::vector<std::string> suggested;
    for (std::size_t i = 0; i < std::min(near.size(), most_suggested); ++i)
        suggested.push_back(quote(names().name(near[i].second)));
    const bool has_dropped = reading_.filtered + reading_.skipped_rows() > 0;
    throw InputError(fmt::format("{} {} is nowhere in {}{}; {}", option, quote(text),
                                 has_dropped ? "the rows kept of " : "", title(),
                                 suggested.empty() ? "the verb balances lists its vertices"
                                                   : fmt::format("did you mean {}?", fmt::join(suggested, " or "))));
}

Instant Dataset::instant(std::string_view option, const WrittenTime& time) const {
    if (time.form == TimeForm::local && time_form() == TimeForm::zoned)
        return {time.instant.whole - utc_offset_, time.instant.fraction};
    if (const std::optional<Instant> first = time.form == time_form() ? std::nullopt : first_time())
        throw InputError(fmt::format("{} is {}, but each time in {} is {}, such as {}; write it that way", option,
                                     describe(time.form), title(), describe(time_form()),
                                     time_text(*first, time_form())));
    return time.instant;
}

} // namespace cli
