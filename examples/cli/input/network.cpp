#include "input/network.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"
#include "input/sheet.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

namespace cli {
namespace {

/// Names are text, but two spellings of one address would silently cut a trail.
void warn_of_letter_case(const tinprov::Names<>& names) {
    tinprov::Names<> lowered;
    std::vector<VertexId> first_spellings;
    for (VertexId id = 0; id < names.size(); ++id) {
        if (std::ranges::none_of(names.name(id), [](char c) { return c >= 'A' && c <= 'Z'; })) continue;
        const std::string lower = lower_case(names.name(id));
        const VertexId number = lowered.intern(lower);
        if (number == first_spellings.size()) first_spellings.push_back(names.find(lower).value_or(id));
        if (const VertexId other = first_spellings[number]; other != id)
            return Notes::warn(
                fmt::format("names that differ only in letter case, such as {} and {}, are different vertices",
                            quote(names.name(other)), quote(names.name(id))));
    }
}

} // namespace

/// Finds the four columns of a sheet, and turns its rows into the network's.
class Network::Reader {
public:
    Reader(Network& network, const std::string& path, const ColumnChoices& choices)
        : network_(&network), sheet_(path), source_(find("--source", choices.source, {"source", "from", "sender"})),
          destination_(find("--destination", choices.destination, {"destination", "to", "receiver", "target"})),
          time_(find_unless_none("--time", choices.time, {"time", "timestamp", "date"})),
          quantity_(find_unless_none("--quantity", choices.quantity, {"quantity", "amount", "value"})) {
        if (source_ == destination_)
            throw InputError(
                fmt::format("{}: column {} is both the source and the destination", sheet_.name(), source_ + 1));
    }

    void read(const Notes& notes) {
        network_->file_ = sheet_.name();
        if (!guesses_.empty()) notes.note(fmt::format("reading {}", fmt::join(guesses_, ", ")));
        if (has_header(notes)) sheet_.skip_header();
        for (std::int64_t number = 1; !sheet_.at_end(); sheet_.advance(), ++number) {
            const Contact contact{vertex(source_), vertex(destination_), time_ ? time(*time_) : Instant{number, 0}};
            const Decimal amount = quantity_ ? sheet_.read(*quantity_, parse_amount) : Decimal{.high = "1", .low = {}};
            if (amount.is_zero())
                ++network_->zero_rows_;
            else
                network_->rows_.add(contact, amount);
        }
    }

private:
    /// The first of `names` is the option's own.
    std::size_t find(std::string_view option, const std::string& given, std::initializer_list<std::string_view> names) {
        by_name_ = by_name_ || !as_position(given);
        if (!given.empty()) return sheet_.column(option, given);
        const std::size_t column = sheet_.usual_column(option, names);
        if (lower_case(sheet_.heading(column)) != *names.begin())
            guesses_.push_back(fmt::format("{} as the {}", quote(sheet_.heading(column)), *names.begin()));
        return column;
    }

    std::optional<std::size_t> find_unless_none(std::string_view option, const std::string& given,
                                                std::initializer_list<std::string_view> names) {
        return given == "none" ? std::nullopt : std::optional(find(option, given, names));
    }

    /// With every column given by position, the first line is data as soon as its time or amount starts like a number.
    /// If it is then a bad row it is an error, where taking it for a header would lose it silently.
    [[nodiscard]] bool has_header(const Notes& notes) const {
        if (by_name_) return true;
        const auto is_data = [&](std::optional<std::size_t> column) {
            return column && sheet_[*column].find_first_of("0123456789+-.") == 0;
        };
        const bool is_header = (time_ || quantity_) && !is_data(time_) && !is_data(quantity_);
        notes.note(
            fmt::format("taking line {} as {}", sheet_.line(), is_header ? "a header" : "data, not as a header"));
        return is_header;
    }

    VertexId vertex(std::size_t column) {
        const std::string_view name = sheet_[column];
        if (name.empty()) sheet_.fail(column, "is empty, where a vertex's name belongs");
        const std::size_t known = network_->names_.size();
        const VertexId id = network_->names_.intern(name);
        if (id == known && !is_utf8(name)) sheet_.fail(column, "is not UTF-8; convert the file with iconv");
        return id;
    }

    Instant time(std::size_t column) {
        const auto [instant, form] = sheet_.read(column, parse_time);
        if (const TimeForm earlier = network_->time_form_.value_or(form); form != earlier)
            sheet_.fail(column, fmt::format("is {}, but the time above is {}; write them all one way", describe(form),
                                            describe(earlier)));
        network_->time_form_ = form;
        return instant;
    }

    Network* network_;
    Sheet sheet_;
    bool by_name_ = false;
    std::vector<std::string> guesses_;
    std::size_t source_;
    std::size_t destination_;
    std::optional<std::size_t> time_;
    std::optional<std::size_t> quantity_;
};

Network::Network(const std::string& path, const ColumnChoices& columns, const Notes& notes) {
    Reader(*this, path, columns).read(notes);
    warn_of_letter_case(names_);
    if (rows_.sort()) notes.note(fmt::format("{} runs newest first, so it is read from the bottom up", file_));
    vertex_of_name_ = rows_.renumber(names_.size());
    name_of_vertex_.resize(names_.size());
    for (VertexId name = 0; name < names_.size(); ++name) name_of_vertex_[vertex_of_name_[name]] = name;
}

std::size_t Network::vertices_in(std::size_t count) const {
    std::size_t vertices = 0;
    const auto count_rows = [&](auto rows) {
        for (const auto& row : rows)
            vertices = std::max(vertices, std::size_t{std::max(row.source, row.destination)} + 1);
    };
    std::visit(count_rows, rows_.batch(0, count));
    return vertices;
}

std::optional<VertexId> Network::find(std::string_view name) const {
    const std::optional<VertexId> id = names_.find(trimmed(name));
    return id ? std::optional(vertex_of_name_[*id]) : std::nullopt;
}

VertexId Network::vertex(std::string_view option, std::string_view name) const {
    if (const std::optional<VertexId> v = find(name)) return *v;

    constexpr std::size_t most_edits = 2;
    constexpr std::size_t most_suggested = 3;
    const std::string wanted = lower_case(trimmed(name));
    std::vector<std::pair<std::size_t, VertexId>> near;
    for (VertexId v = 0; v < vertices(); ++v) {
        const std::string candidate = lower_case(this->name(v));
        const bool is_long_enough = candidate.size() + most_edits >= wanted.size();
        const bool is_alike = is_long_enough && candidate.size() <= wanted.size() + most_edits;
        if (const std::size_t edits = is_alike ? edit_distance(candidate, wanted) : most_edits + 1; edits <= most_edits)
            near.emplace_back(edits, v);
        else if (!wanted.empty() && candidate.find(wanted) != std::string::npos)
            near.emplace_back(most_edits + 1, v);
    }
    std::ranges::sort(near);
    std::vector<std::string> names;
    for (std::size_t i = 0; i < std::min(near.size(), most_suggested); ++i)
        names.push_back(quote(this->name(near[i].second)));
    throw InputError(fmt::format("{} {} is nowhere in {}; {}", option, quote(name), file_,
                                 names.empty() ? "the verb balances lists its vertices"
                                               : fmt::format("did you mean {}?", fmt::join(names, " or "))));
}

Instant Network::instant(std::string_view option, const WrittenTime& time) const {
    const bool fits = time.form == time_form() || (time.form == TimeForm::local && time_form() == TimeForm::zoned);
    if (!fits && rows_.size() > 0)
        throw InputError(fmt::format("{} is {}, but each time in {} is {}, such as {}; write it that way", option,
                                     describe(time.form), file_, describe(time_form()),
                                     time_text(rows_[0].time, time_form())));
    return time.instant;
}

} // namespace cli
