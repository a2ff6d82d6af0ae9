#include "input/lists.hpp"

#include "base/text.hpp"
#include "input/bytes/compression.hpp"
#include "input/bytes/encoding.hpp"
#include "input/formats/lines.hpp"

namespace cli {
namespace {

void add_lines(const std::string& path, std::vector<std::string>& lines, Notes& notes) {
    File file(path, notes);
    Buffer text = decoded(decompressed(file.open(), file), "", file);
    const std::size_t before = lines.size();
    for (std::size_t number = 1; const std::optional<std::string_view> line = take_line(text, file, number); ++number)
        if (!trimmed(*line).empty()) lines.emplace_back(*line);
    if (lines.size() == before) file.fail("is empty");
}

} // namespace

std::vector<std::string> expand_lists(const std::vector<std::string>& values, Notes& notes) {
    std::vector<std::string> expanded;
    for (const std::string& value : values) {
        if (value.starts_with('@') && !value.starts_with("@@"))
            add_lines(value.substr(1), expanded, notes);
        else
            expanded.push_back(value.substr(value.starts_with('@') ? 1 : 0));
    }
    return expanded;
}

} // namespace cli
