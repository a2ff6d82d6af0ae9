#include "input/reading.hpp"

#include "base/text.hpp"
#include "input/file_reader.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <set>
#include <utility>

namespace cli {
namespace {

void refuse_repeated_files(const std::vector<std::string>& paths) {
    std::set<std::filesystem::path> seen;
    for (const std::string& path : paths) {
        std::error_code missing;
        const std::filesystem::path real = path == "-" ? "" : std::filesystem::canonical(path, missing);
        if (!missing && !seen.insert(real).second)
            throw UsageError(fmt::format("{} is given twice, which would count its rows twice", quote(path)));
    }
}

} // namespace

std::size_t Reading::skipped_rows() const {
    std::size_t count = 0;
    for (const Skipped& some : skipped) count += some.rows;
    return count;
}

void read_files(const InputOptions& options, Rows& rows, Directory& directory, Reading& reading, Notes& notes,
                std::function<void()> hand_over) {
    refuse_repeated_files(options.files);
    Intake intake{&options, &rows, &reading, &notes, std::move(hand_over), Annotator(options, directory, notes)};
    rows.tie_breaks.resize(options.columns.tie_breaks.size());
    for (const std::string& path : options.files) FileReader(path, intake).read();
    // The pages of one export: equal times run backwards across them too.
    if (reading.newest_first.size() == options.files.size() && runs_newest_first(rows.times, {0, rows.size()}))
        reading.newest_first = {{0, rows.size()}};
    if (!options.files.empty()) intake.annotator.finish();
}

} // namespace cli
