#include "input/lists.hpp"

#include "base/text.hpp"
#include "input/bytes/encoding.hpp"
#include "input/bytes/tables.hpp"
#include "input/formats/lines.hpp"

namespace cli {
namespace {

void add_lines(const std::string& path, std::vector<std::string>& lines, const SideReading& side) {
    for_each_table(path, *side.notes, side.handling(), [&](File& file, Buffer bytes) {
        Buffer text = decoded(std::move(bytes), "", file);
        const std::size_t before = lines.size();
        for (std::size_t number = 1; const std::optional<std::string_view> line = take_line(text, file, number);
             ++number)
            if (!trimmed(*line).empty()) side.memory->take_entry(lines.emplace_back(*line).size());
        if (lines.size() == before) file.fail("is empty");
    });
}

} // namespace

std::vector<std::string> expand_lists(const std::vector<std::string>& values, const SideReading& side) {
    std::vector<std::string> expanded;
    for (const std::string& value : values) {
        if (value.starts_with('@') && !value.starts_with("@@"))
            add_lines(value.substr(1), expanded, side);
        else
            expanded.push_back(value.substr(value.starts_with('@') ? 1 : 0));
    }
    return expanded;
}

} // namespace cli
