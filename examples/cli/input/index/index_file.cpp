#include "input/index/index_file.hpp"

#include "base/errors.hpp"
#include "base/tags.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

namespace cli {
namespace {

/// Calls `visit` with each option that has decided what the rows are, and its value in each set of options. The names
/// are those of their tags in the file.
void for_each_reading_option(auto visit, auto&... input) {
    visit("--source", input.columns.source...);
    visit("--destination", input.columns.destination...);
    visit("--time", input.columns.time...);
    visit("--quantity", input.columns.quantity...);
    visit("--asset", input.columns.asset...);
    visit("--tie-break", input.columns.tie_breaks...);
    visit("--fee", input.columns.fee...);
    visit("--label-columns", input.columns.labels...);
    visit("--decimals COLUMN", input.columns.decimals...);
    visit("--transaction", input.columns.transaction...);
    visit("--account", input.columns.account...);
    visit("--in", input.columns.in...);
    visit("--out", input.columns.out...);
    visit("--out-if", input.out_if...);
    visit("--coins", input.has_coins...);
    visit("--counterparty", input.columns.counterparty...);
    visit("--balance", input.columns.balance...);
    visit("--arrives", input.columns.arrives...);
    visit("--arrives-as", input.columns.arrives_as...);
    visit("--swaps", input.columns.swaps...);
    visit("--skip-bad", input.skips_bad...);
    visit("--keep-failed", input.keeps_failed...);
    visit("--time-unit", input.time_units...);
    visit("--date-order", input.date_order...);
    visit("--utc-offset", input.utc_offset...);
    visit("--decimal-mark", input.decimal_mark...);
    visit("--delimiter", input.dialect.delimiter...);
    visit("--header", input.dialect.header...);
    visit("--skip-lines", input.dialect.skip_lines...);
    visit("--comment", input.dialect.comment...);
    visit("--encoding", input.dialect.encoding...);
    visit("--input-format", input.dialect.format...);
}

/// The same for those that take effect after the reading, so that a question may give another value.
void for_each_later_option(auto visit, auto&... input) {
    visit("--decimals", input.decimals...);
    visit("--distinct", input.is_distinct...);
    visit("--match-within", input.match_within...);
    visit("--overdraft", input.overdrafts...);
    visit("--labels", input.has_stored_labels...);
}

void for_each_stored_option(auto visit, auto& input) {
    for_each_reading_option(visit, input);
    for_each_later_option(visit, input);
    visit("--where", input.where);
    visit("--show", input.columns.shown);
}

} // namespace

void IndexFile::write_head(PartWriter& file, const InputOptions& options, const std::vector<FileStamp>& inputs) {
    Tags tags;
    const auto put = [&]<class T>(std::string_view option, const T& value) {
        if (value != T{}) tags.put(option, value);
    };
    for_each_stored_option(put, options);
    file.put(tags, inputs);
}

IndexFile::IndexFile(const std::string& path) : file_(path) {
    try {
        Tags tags;
        PartReader(file_).take(tags, inputs_);
        for_each_stored_option([&](std::string_view option, auto& value) { tags.take(option, value); }, read_with_);
        tags.expect_no_more();
    } catch (const tinprov::BadCheckpoint& bad) {
        if (bad.reason() != tinprov::BadCheckpoint::Reason::newer) file_.fail_as_damaged();
        file_.fail_as_newer();
    }
}

void IndexFile::impose_on(RunInputs& options) const {
    const auto impose = [&]<class T>(std::string_view option, T& given, const T& stored) {
        if (given != T{} && given != stored)
            throw InputError(fmt::format("{} is an index, made {} {}; leave that out, or make the index again with it",
                                         file_.name(), stored == T{} ? "without" : "with another", option));
        given = stored;
    };
    const auto suggest = []<class T>(std::string_view /*option*/, T& given, const T& stored) {
        if (given == T{}) given = stored;
    };
    for (InputOptions& own : std::exchange(options.of_files, {})) { // Of a case file's one input.
        for_each_reading_option(impose, own, read_with_);
        options.where = own.where;
    }
    for_each_reading_option(impose, options, read_with_);
    for_each_later_option(suggest, options, read_with_);
    const std::vector<std::string> more = new_filters(options);
    options.where = read_with_.where;
    options.where.insert(options.where.end(), more.begin(), more.end());
}

std::vector<std::string> IndexFile::new_filters(const InputOptions& options) const {
    std::vector<std::string> more;
    std::ranges::copy_if(options.where, std::back_inserter(more),
                         [&](const std::string& test) { return std::ranges::count(read_with_.where, test) == 0; });
    return more;
}

std::vector<std::size_t> IndexFile::shown_columns(const InputOptions& options) const {
    const std::vector<std::string>& kept = read_with_.columns.shown;
    std::vector<std::size_t> indexes;
    for (const std::string& wanted : options.columns.shown) {
        auto found = std::ranges::find(kept, wanted);
        if (found == kept.end())
            found = std::ranges::find_if(kept, [&](const auto& name) { return equal_but_for_case(name, wanted); });
        if (found == kept.end())
            throw InputError(fmt::format("{} does not keep the column {}; make the index again with --show {}",
                                         file_.name(), quote(wanted), shell_word(wanted)));
        indexes.push_back(static_cast<std::size_t>(found - kept.begin()));
    }
    return indexes;
}

bool IndexFile::has_networks_for(const InputOptions& options) const {
    return options.marks.empty() && new_filters(options).empty() && options.overdrafts.empty() &&
           options.is_distinct == read_with_.is_distinct && !options.keeps_places && !options.has_earlier_vertices;
}

IndexFile::Contents IndexFile::contents() const {
    PartReader parts(file_);
    Tags options;
    std::vector<FileStamp> inputs;
    Contents all;
    bool has_networks = false;
    parts.take(options, inputs, all.warnings, all.reading, all.directory, all.rows, all.lines, has_networks);
    if (has_networks) {
        StoredNetworks& networks = all.networks.emplace();
        parts.take(networks, networks.assets);
    }
    return all;
}

} // namespace cli
