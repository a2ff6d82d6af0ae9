#include "input/reading.hpp"

#include "base/text.hpp"
#include "input/bytes/tables.hpp"
#include "input/file_reader.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <set>
#include <utility>

namespace cli {
namespace {

void refuse_repeated_files(const std::vector<std::string>& paths) {
    std::set<std::string> seen;
    for (const std::string& path : paths) {
        std::error_code missing;
        const std::string stored = stored_path(path);
        const std::filesystem::path real = path == "-" ? "" : std::filesystem::canonical(stored, missing);
        if (!missing && !seen.insert(real.string() + path.substr(stored.size())).second)
            throw UsageError(fmt::format("{} is given twice, which would count its rows twice", quote(path)));
    }
}

std::optional<TimeUnit> given_unit(const RunInputs& options, std::size_t path) {
    const std::vector<TimeUnit>& units = options.of_file(path).time_units;
    if (units.size() == 1) return units.front();
    return path < units.size() ? std::optional(units[path]) : std::nullopt;
}

/// Warns if the times of a table look like another unit than is given for it, or without that, than an earlier table's.
class UnitCheck {
public:
    explicit UnitCheck(const RunInputs& options) : options_(&options), advised_(options.files.size(), "s") {}

    void add(const Reading::OfFile& table, std::size_t path) {
        const std::optional<TimeUnit> given = given_unit(*options_, path);
        if (const std::optional<TimeUnit> unit = table.apparent_unit ? table.apparent_unit : given)
            advised_[path] = name_of(*unit);
        if (!table.apparent_unit || !doubt_.empty()) return;
        const std::string looks = fmt::format("in {} look like {}", table.name, describe(*table.apparent_unit));
        if (!first_) first_.emplace(*table.apparent_unit, looks);
        if (given && given != table.apparent_unit)
            doubt_ = fmt::format("{}, but are read as {}", looks, describe(*given));
        if (!given && first_->first != table.apparent_unit)
            doubt_ = fmt::format("{}, and those {}, so they are in the wrong order", first_->second, looks);
    }

    void warn(Notes& notes) const {
        if (doubt_.empty()) return;
        notes.warn(fmt::format("the times {}; if so, give --time-unit {}, which has a unit for each FILE", doubt_,
                               fmt::join(advised_, ",")));
    }

private:
    const RunInputs* options_;
    std::vector<std::string_view> advised_; // By path.
    std::optional<std::pair<TimeUnit, std::string>> first_;
    std::string doubt_;
};

} // namespace

std::size_t Reading::skipped_rows() const {
    std::size_t count = 0;
    for (const Skipped& some : skipped) count += some.rows;
    return count;
}

/// Equal times run backwards across the pages too.
void join_pages(Reading& reading, const Times& times) {
    if (reading.newest_first.size() == reading.files.size() && runs_newest_first(times, {0, times.size()}))
        reading.newest_first = {{0, times.size()}};
}

void read_files(const RunInputs& options, Rows& rows, Directory& directory, Reading& reading, Notes& notes,
                std::function<void()> yield_rows, KeptLines* kept) {
    refuse_repeated_files(options.files);
    Intake intake{
        &options, &rows, &directory, &reading, &notes, std::move(yield_rows), Annotator(options, directory, notes),
        kept};
    for (std::size_t i = 0; i < options.files.size(); ++i)
        reading.shape.has_assets = reading.shape.has_assets || options.of_file(i).has_assets();
    Handling handling{.sums = options.keeps_checksums, .threads = options.threads, .spare_bytes = [&] {
                          return intake.spare_bytes();
                      }};
    if (options.is_sorted) handling.on_wait = [&] { intake.wait ? intake.wait() : intake.yield_rows(); };
    UnitCheck units(options);
    for (std::size_t i = 0; i < options.files.size(); ++i) {
        for_each_table(options.files[i], notes, handling, [&](File& file, Buffer bytes) {
            FileReader(std::move(bytes), file, options.of_file(i), given_unit(options, i), intake).read();
            units.add(reading.files.back(), i);
        });
    }
    units.warn(notes);
    if (kept == nullptr) join_pages(reading, rows.times); // Or else a test may yet drop rows.
    if (!options.files.empty()) intake.annotator.finish();
}

} // namespace cli
