#include "run/state.hpp"

#include "base/codecs.hpp"
#include "base/errors.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"
#include "output/destination.hpp"
#include "request/tables.hpp"

#include <tinprov/checkpoint.hpp>

#include <fmt/format.h>

#include <cerrno>
#include <filesystem>
#include <ostream>
#include <streambuf>
#include <system_error>

namespace cli {
namespace {

/// Calls `visit` with each option that a state keeps, and its value in each request. New ones go at the end.
void for_each_setting(auto visit, auto&... request) {
    visit("--policy", request.rules.policy...);
    visit("--priority", request.rules.priorities...);
    visit("the verb", request.rules.keeps...);
    visit("--origin", request.rules.followed...);
    visit("--select", request.rules.select...);
    visit("--select-top", request.rules.select_top...);
    visit("--groups", request.rules.groups...);
    visit("--clusters", request.rules.clusters...);
    visit("--window", request.rules.window...);
    visit("--budget", request.rules.budget...);
    visit("--keep", request.rules.keep...);
    visit("--born-since", request.rules.born_since...);
    visit("--shard", request.rules.shard...);
    visit("--terminal", request.rules.terminals...);
    visit("--opening", request.rules.openings...);
    visit("--strict", request.rules.strict...);
    visit("--mark", request.input.marks...);
    visit("--decimals", request.input.decimals...);
}

/// The same for columns, which another file may call otherwise. A state keeps whether each has a use at all.
void for_each_column(auto visit, auto&... request) {
    visit("--asset", "", request.input.columns.asset...);
    visit("--fee", "", request.input.columns.fee...);
    visit("--time", "none", request.input.columns.time...);
    visit("--quantity", "none", request.input.columns.quantity...);
}

constexpr std::string_view state_title = "tinprov state 1";

class DestinationBuffer final : public std::streambuf {
public:
    explicit DestinationBuffer(Destination& destination) : destination_(&destination) {}

private:
    std::streamsize xsputn(const char* bytes, std::streamsize count) override {
        destination_->write({bytes, static_cast<std::size_t>(count)});
        return count;
    }

    Destination* destination_;
};

std::string_view what_is_kept(Keeps keeps) {
    if (keeps == Keeps::paths) return "the verb paths";
    if (keeps == Keeps::alerts) return "the verb alerts";
    return keeps == Keeps::flows ? "the verb flows or --received" : "a verb that keeps only origins";
}

} // namespace
} // namespace cli

template <>
struct tinprov::Codec<cli::SavedState::Head> {
    static void write(Encoder& out, const cli::SavedState::Head& head) {
        out.write(std::string(cli::state_title));
        cli::for_each_setting([&](auto /*option*/, const auto& value) { out.write(value); }, head.request);
        cli::for_each_column([&](auto /*option*/, auto /*odd*/, const auto& value) { out.write(value); }, head.request);
        out.write(head.first_time, head.scale, head.labels, head.assets);
    }

    static cli::SavedState::Head read(Decoder& in) {
        if (in.read<std::string>() != cli::state_title)
            throw BadCheckpoint(BadCheckpoint::Reason::newer, "a newer release of tinprov has written it");
        cli::SavedState::Head head;
        cli::for_each_setting([&](auto /*option*/, auto& value) { in.read_into(value); }, head.request);
        cli::for_each_column([&](auto /*option*/, auto /*odd*/, auto& value) { in.read_into(value); }, head.request);
        in.read_into(head.first_time, head.scale, head.labels, head.assets);
        detail::verify(head.scale >= 0 && head.scale <= cli::limits::decimals &&
                       head.request.rules.policy <= cli::Policy::history);
        return head;
    }
};

namespace cli {

void save_state(const Request& request, const Dataset& data, const std::vector<NameId>& assets,
                const std::function<void(std::ostream&)>& save_inquiries) {
    SavedState::Head head{
        .request = request, .first_time = {}, .scale = data.written_scale(), .labels = {}, .assets = {}};
    Rules& rules = head.request.rules;
    rules.policy = rules.chosen_policy();
    if (rules.budget) rules.keep = rules.keep.value_or(tinprov::Budget().keep);
    head.request.input.decimals = request.input.decimals.value_or(0);
    if (const std::optional<Instant> first = data.first_time()) head.first_time = {*first, data.time_form()};
    const Directory& directory = data.directory();
    for (NameId id = 0; id < directory.vertices().size(); ++id) {
        const std::string_view name = directory.vertices().name(id);
        head.labels.emplace_back(name, directory.label(directory.find(name).value_or(0)));
    }
    for (const NameId asset : assets) head.assets.emplace_back(data.asset_name(asset).value_or(""));

    Destination destination(request.save);
    DestinationBuffer buffer(destination);
    std::ostream stream(&buffer);
    stream.exceptions(std::ios::badbit); // So that the destination's own error comes through.
    tinprov::save(stream, head);
    save_inquiries(stream);
    destination.commit();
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

void SavedState::impose_rules(Request& request) const {
    const auto refuse = [&](std::string_view option) {
        throw InputError(fmt::format(
            "{} was saved with other settings: {} differs{}. Leave it out to go on as before, or "
            "start again without --resume",
            name_, option,
            option == "--policy" ? fmt::format(", and was {}", name_of(head_.request.rules.chosen_policy())) : ""));
    };
    for_each_setting(
        [&]<class T>(std::string_view option, T& given, const T& saved) {
            if (given != T{} && given != saved) refuse(option);
            given = saved;
        },
        request, head_.request);
    for_each_column(
        [&](std::string_view option, std::string_view odd, std::string& given, const std::string& saved) {
            const auto is_odd = [&](const std::string& column) { return column == odd || column == "none"; };
            if (given.empty() && (odd.empty() || is_odd(saved))) given = saved;
            if (is_odd(given) != is_odd(saved)) refuse(option);
        },
        request, head_.request);

    infer_from_verb(request);
    const Rules& saved = head_.request.rules;
    if (request.rules.keeps != saved.keeps)
        throw InputError(fmt::format("{} was saved by {}, so it lacks what {} needs; start again without --resume",
                                     name_, what_is_kept(saved.keeps), what_is_kept(request.rules.keeps)));
    if (request.rules.followed != saved.followed)
        throw InputError(
            fmt::format("{} has the flows of another --origin or --vertex; start again without --resume", name_));
}

void SavedState::load(Dataset& data, const std::function<void(NameId asset, std::istream&)>& load_inquiry) {
    data.go_on_from(head_.first_time);
    data.refine(head_.scale);
    for (const auto& [name, label] : head_.labels) data.add_label(name, label);
    guard([&] {
        for (const std::string& asset : head_.assets) load_inquiry(data.add_asset(asset), file_);
        tinprov::detail::verify(file_.peek() == std::ifstream::traits_type::eof());
    });
    file_.close();
}

} // namespace cli
