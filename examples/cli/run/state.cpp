#include "run/state.hpp"

#include "base/codecs.hpp"
#include "base/errors.hpp"
#include "base/limits.hpp"
#include "base/sink_stream.hpp"
#include "base/tags.hpp"
#include "base/text.hpp"
#include "output/destination.hpp"

#include <tinprov/common/checkpoint.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <filesystem>
#include <ostream>
#include <system_error>

namespace cli {
namespace {

/// Calls `visit` with each option that a state keeps, and its value in each task. This list and the next are part of
/// version 1, and never change.
void for_each_setting(auto visit, auto&... task) {
    visit("--policy", task.rules.policy...);
    visit("--priority", task.rules.priorities...);
    visit("the verb", task.rules.keeps...);
    visit("--origin", task.rules.followed...);
    visit("--select", task.rules.select...);
    visit("--select-top", task.rules.select_top...);
    visit("--groups", task.rules.groups...);
    visit("--clusters", task.rules.clusters...);
    visit("--window", task.rules.window...);
    visit("--budget", task.rules.budget...);
    visit("--keep", task.rules.keep...);
    visit("--born-since", task.rules.born_since...);
    visit("--shard", task.rules.shard...);
    visit("--terminal", task.rules.terminals...);
    visit("--opening", task.rules.openings...);
    visit("--strict", task.rules.strict...);
    visit("--mark", task.input.marks...);
    visit("--decimals", task.input.decimals...);
}

/// Calls `visit` with each option that says how the input is read. The next file may differ, so a saved value is only a
/// default.
void for_each_default(auto visit, auto&... task) {
    visit("--source", task.input.columns.source...);
    visit("--destination", task.input.columns.destination...);
    visit("--time", task.input.columns.time...);
    visit("--quantity", task.input.columns.quantity...);
    visit("--asset", task.input.columns.asset...);
    visit("--fee", task.input.columns.fee...);
    visit("--tie-break", task.input.columns.tie_breaks...);
    visit("--where", task.input.where...);
    visit("--date-order", task.input.date_order...);
    visit("--utc-offset", task.input.utc_offset...);
    visit("--decimal-mark", task.input.decimal_mark...);
}

/// The settings added since version 1, which are saved as tags under these names. New ones go here.
void for_each_tagged_setting(auto visit, auto&... task) {
    visit("--direct", task.rules.direct...);
    visit("--mark-name", task.input.mark_names...);
    visit("the origins of libr", task.rules.leave_last...);
    visit("--overdraft", task.input.overdrafts...);
    visit("--coins", task.input.has_coins...);
}

/// The defaults added since version 1, which are saved as tags too.
void for_each_tagged_default(auto visit, auto&... task) {
    visit("--keep-failed", task.input.keeps_failed...);
    visit("--distinct", task.input.is_distinct...);
    visit("--time-unit", task.input.time_units...);
    visit("--decimals", task.input.columns.decimals...);
    visit("--transaction", task.input.columns.transaction...);
    visit("--account", task.input.columns.account...);
    visit("--in", task.input.columns.in...);
    visit("--out", task.input.columns.out...);
    visit("--counterparty", task.input.columns.counterparty...);
    visit("--balance", task.input.columns.balance...);
    visit("--arrives", task.input.columns.arrives...);
    visit("--arrives-as", task.input.columns.arrives_as...);
    visit("--swaps", task.input.columns.swaps...);
    visit("--out-if", task.input.out_if...);
    visit("--match-within", task.input.match_within...);
}

/// Whether each of these columns is in use. Unlike the name of the column, that must be the same in all inputs of a
/// state.
std::array<std::pair<std::string_view, bool>, 5> column_uses(const InputOptions& input) {
    return {{{"--asset", input.has_assets()},
             {"--fee", !input.columns.fee.empty()},
             {"--decimals", !input.columns.decimals.empty()},
             {"--time", input.columns.time != "none"},
             {"--quantity", input.columns.quantity != "none"}}};
}

constexpr std::array<std::string_view, 2> state_titles{"tinprov state 1", "tinprov state 2"};

std::string_view what_is_kept(Keeps keeps) {
    if (keeps == Keeps::paths) return "the verb paths or --by hops";
    if (keeps == Keeps::alerts) return "the verb alerts";
    return keeps == Keeps::flows ? "the verb flows or --received" : "a verb that keeps only origins";
}

} // namespace
} // namespace cli

template <>
struct tinprov::Codec<cli::SavedState::Head> {
    static void write(Encoder& out, const cli::SavedState::Head& head) {
        out.write(std::string(cli::state_titles.back()));
        cli::for_each_setting([&](auto /*option*/, const auto& value) { out.write(value); }, head.task);
        cli::for_each_default([&](auto /*option*/, const auto& value) { out.write(value); }, head.task);
        out.write(head.first_time, head.scale);
        write_labels(out, head.directory);
        out.write(head.assets, head.is_midway, head.ranks);
        cli::Tags tags;
        const auto put = [&](auto option, const auto& value) { tags.put(option, value); };
        cli::for_each_tagged_setting(put, head.task);
        cli::for_each_tagged_default(put, head.task);
        tags.put("inputs", head.counts);
        tags.put("shape", head.shape);
        out.write(tags);
    }

    /// As a list of pairs.
    static void write_labels(Encoder& out, const cli::Directory* directory) {
        const std::size_t count = directory == nullptr ? 0 : directory->vertices().size();
        out.write(count);
        for (cli::NameId id = 0; id < count; ++id) {
            const std::string_view name = directory->vertices().name(id);
            out.write(std::string(name), std::string(directory->label_of(id)));
        }
    }

    static cli::SavedState::Head read(Decoder& in) {
        const auto* const title = std::ranges::find(cli::state_titles, in.read<std::string>());
        if (title == cli::state_titles.end())
            throw BadCheckpoint(BadCheckpoint::Reason::newer, "a newer release of tinprov has written it");
        cli::SavedState::Head head;
        head.version = static_cast<int>(title - cli::state_titles.begin()) + 1;
        cli::for_each_setting([&](auto /*option*/, auto& value) { in.read_into(value); }, head.task);
        cli::for_each_default([&](auto /*option*/, auto& value) { in.read_into(value); }, head.task);
        in.read_into(head.first_time, head.scale, head.labels, head.assets, head.is_midway, head.ranks);
        cli::Tags tags = head.version > 1 ? in.read<cli::Tags>() : cli::Tags();
        const auto take = [&](auto option, auto& value) { tags.take(option, value); };
        cli::for_each_tagged_setting(take, head.task);
        cli::for_each_tagged_default(take, head.task);
        tags.take("inputs", head.counts);
        head.shape.has_assets = head.task.input.has_assets();
        tags.take("shape", head.shape);
        tags.expect_no_more();
        const std::vector<cli::TimeUnit>& units = head.task.input.time_units;
        cli::verify_loaded(head.task.input.names_of_marks().size() == head.task.input.marks.size());
        cli::verify_loaded(units.empty() || (units.size() == 1 && units.front() <= cli::TimeUnit::ns));
        cli::verify_loaded(head.scale >= 0 && head.scale <= cli::limits::decimals &&
                           static_cast<std::size_t>(head.task.rules.chosen_policy()) < cli::policy_names.size());
        return head;
    }
};

namespace cli {
namespace {

/// A damaged state may be replaced, and so may an empty file.
bool is_foreign(const std::string& path) {
    std::ifstream file(path, std::ios::binary);
    try {
        static_cast<void>(tinprov::load<bool>(file));
    } catch (const tinprov::BadCheckpoint& bad) {
        return bad.reason() == tinprov::BadCheckpoint::Reason::foreign;
    }
    return false;
}

void write_state(const std::string& path, const SavedState::Head& head,
                 const std::function<void(std::ostream&)>& write_rest) {
    Destination destination(path);
    stream_to([&](std::string_view bytes) { destination.write(bytes); },
              [&](std::ostream& stream) {
                  tinprov::save(stream, head);
                  write_rest(stream);
              });
    destination.commit();
}

} // namespace

void check_room_for_state(const std::string& path) {
    if (std::error_code ignored;
        std::filesystem::exists(path, ignored) && !std::filesystem::is_regular_file(path, ignored))
        throw InputError(fmt::format("--save {} is no regular file", quote(path)));
    const Destination trial(path);
    if (is_foreign(path))
        throw InputError(
            fmt::format("--save {} would replace a file that is no saved state; choose another name", quote(path)));
}

void save_state(const Task& task, const Dataset& data, const std::vector<NameId>& assets, bool is_midway,
                InputCounts counts, const std::function<void(std::ostream&)>& save_assets) {
    SavedState::Head head;
    head.task.rules = task.rules;
    head.task.input = task.input;
    if (task.input.time_units.size() > 1) head.task.input.time_units.clear(); // They were for these files.
    head.scale = data.written_scale();
    head.directory = &data.directory();
    head.is_midway = is_midway;
    head.counts = counts;
    head.shape = data.shape();
    Rules& rules = head.task.rules;
    rules.policy = rules.chosen_policy();
    if (rules.budget) rules.keep = rules.keep.value_or(tinprov::Budget().keep);
    head.task.input.decimals = task.input.decimals.value_or(0);
    if (const std::optional<Instant> first = data.first_time()) head.first_time = {*first, data.time_form()};
    for (const NameId asset : assets) head.assets.emplace_back(data.asset_name(asset).value_or(""));

    write_state(task.state.save, head, save_assets);
    if (task.state.of_group.empty()) return;
    SavedState::Head of_group;
    of_group.ranks = task.rules.shard.count;
    write_state(task.state.of_group, of_group, [](std::ostream& /*stream*/) {});
}

void SavedState::guard(std::invocable auto read) const {
    try {
        read();
    } catch (const tinprov::BadCheckpoint& bad) {
        throw InputError(fmt::format("cannot resume from {}: {}", name_, bad.what()));
    }
}

SavedState::SavedState(const std::string& path) : name_(printable(path)), file_(path, std::ios::binary) {
    if (std::error_code ignored; !file_ || std::filesystem::is_directory(path, ignored))
        throw InputError(
            fmt::format("cannot read {}: {}", name_, std::generic_category().message(file_ ? EISDIR : errno)));
    guard([this] { head_ = tinprov::load<Head>(file_); });
}

void SavedState::impose_rules(Task& task, Notes& notes) const {
    const auto refuse = [&](std::string_view option) {
        throw InputError(fmt::format(
            "{} was saved with other settings: {} differs{}. Leave it out to go on as before, or "
            "start again without --resume",
            name_, option,
            option == "--policy" ? fmt::format(", and was {}", name_of(head_.task.rules.chosen_policy())) : ""));
    };
    const auto impose = [&]<class T>(std::string_view option, T& given, const T& saved) {
        if (given != T{} && given != saved) refuse(option);
        given = saved;
    };
    for_each_setting(impose, task, head_.task);
    for_each_tagged_setting(impose, task, head_.task);
    std::vector<std::string_view> reused;
    const bool has_tie_breaks = !task.input.columns.tie_breaks.empty();
    const auto reuse = [&]<class T>(std::string_view option, T& given, const T& saved) {
        if (given != T{} || saved == T{}) return;
        given = saved;
        reused.push_back(option);
    };
    for_each_default(reuse, task, head_.task);
    for_each_tagged_default(reuse, task, head_.task);
    if (task.input.is_sorted && !has_tie_breaks) task.input.columns.tie_breaks.clear();
    for (const auto& use : column_uses(task.input))
        if (std::ranges::count(column_uses(head_.task.input), use) == 0) refuse(use.first);
    if (!reused.empty() && !task.input.files.empty())
        notes.note(fmt::format("reading with the saved state's {}", fmt::join(reused, ", ")));

    if (!head_.labels.empty() && !task.input.files.empty() && !task.input.has_labels() && !task.labels.is_given())
        notes.warn(fmt::format("{} has labels, but new vertices get none unless you give --label-columns or --labels "
                               "again",
                               name_));

    infer_from_verb(task);
    const Rules& saved = head_.task.rules;
    if (task.rules.keeps != saved.keeps)
        throw InputError(fmt::format(
            "{} was saved by {}, so it lacks what {} needs; start again with this verb and --save, without --resume",
            name_, what_is_kept(saved.keeps), what_is_kept(task.rules.keeps)));
    if (task.rules.leave_last != saved.leave_last) refuse("--origin, which libr keeps for last,");
    if (task.rules.followed != saved.followed)
        throw InputError(
            fmt::format("{} has the flows of another --origin or --vertex; start again without --resume", name_));
}

void SavedState::load(Dataset& data, const std::function<void(NameId asset, std::istream&)>& load_asset) {
    data.take_shape(head_.shape);
    data.go_on_from(head_.first_time);
    data.refine(head_.scale);
    for (const auto& [name, label] : std::exchange(head_.labels, {})) data.add_label(name, label);
    guard([&] {
        for (const std::string& asset : head_.assets) load_asset(data.add_asset(asset), file_);
        verify_loaded(file_.peek() == std::ifstream::traits_type::eof());
    });
    file_.close();
}

} // namespace cli
