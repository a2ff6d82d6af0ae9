#include "input/bytes/tables.hpp"

#include "base/limits.hpp"
#include "base/text.hpp"
#include "input/bytes/archive.hpp"
#include "input/bytes/compression.hpp"

#include <fmt/format.h>
#include <fnmatch.h>

#include <algorithm>
#include <filesystem>
#include <set>
#include <utility>

namespace cli {
namespace {

using TableUse = std::function<void(File&, Buffer)>;

bool is_zip(std::string_view start) { return start.starts_with("PK\x03\x04") || start.starts_with("PK\x05\x06"); }

bool is_tar(std::string_view start) {
    using namespace std::string_view_literals;
    start.remove_prefix(std::min<std::size_t>(start.size(), 257));
    return start.starts_with("ustar\0"sv) || start.starts_with("ustar  \0"sv);
}

/// Whether a file's name, in lower case, is like README, LICENSE.txt or LICENSE-MIT. A table may start with the same
/// word, as license_fees.csv does.
bool is_readme_or_licence(const std::filesystem::path& name) {
    const std::string stem = name.stem();
    const auto is_named_for = [&](std::string_view word) {
        if (!name.has_extension()) return stem == word || stem.starts_with(fmt::format("{}-", word));
        return stem == word && (name.extension() == ".txt" || name.extension() == ".rst");
    };
    return std::ranges::any_of(items_of("readme license licence", ' '), is_named_for);
}

/// False for what often comes with a table: a hidden file, a read-me, a licence, a document or a picture.
bool may_be_table(const std::string& member) {
    const std::filesystem::path path = lower_case(member);
    const std::filesystem::path name = path.filename();
    return !member.starts_with("__MACOSX/") && !name.string().starts_with('.') && !is_readme_or_licence(name) &&
           std::ranges::count(items_of(".md .pdf .html .doc .docx .png .jpg", ' '), path.extension().string()) == 0;
}

/// If `chosen` names the member or something in it: what it names in there, which may be nothing.
std::optional<std::string> part_within(const std::string& member, std::string_view chosen) {
    if (may_be_table(member) && fnmatch(std::string(chosen).c_str(), member.c_str(), 0) == 0) return "";
    if (!take(chosen, member) || (!chosen.empty() && !take(chosen, "/"))) return std::nullopt;
    return std::string(chosen);
}

/// Calls `use` with each member that is chosen, or else with the first table. It fails at the end if there were more.
void for_each_member(File& file, Buffer bytes, const std::invocable<File&> auto& use) {
    file.add_packing(is_zip(bytes.unread()) ? "zip" : "tar");
    Archive archive(std::move(bytes), file, Archive::Kind::members);
    std::vector<std::string> tables;
    std::set<std::string> used;
    while (std::optional<std::string> name = archive.next()) {
        if (name->starts_with("./")) name->erase(0, 2);
        if (may_be_table(*name)) file.hold(tables.emplace_back(*name).size());
        const bool is_first_table = file.part().empty() && used.empty() && !tables.empty();
        const std::optional<std::string> part = is_first_table ? "" : part_within(*name, file.part());
        if (!part) continue;
        if (!used.insert(*name).second)
            file.fail(fmt::format("holds {} twice; unpack the one that you mean", quote(*name)));
        File member(file, *name, *part, [&](std::span<char> room) { return archive.read(room); });
        use(member);
    }
    archive.drain();
    if (used.empty() || (file.part().empty() && tables.size() > 1))
        file.ask_for_part(tables, fmt::format(", or all as in {}", shell_word(file.name() + "/*")));
}

// NOLINTNEXTLINE(misc-no-recursion): as deep as the limit.
void unpack(File& file, const TableUse& use, std::size_t depth) {
    Buffer bytes = decompressed(file.open(), file);
    if (is_workbook(bytes.unread()) || (!is_zip(bytes.unread()) && !is_tar(bytes.unread())))
        return use(file, std::move(bytes));
    if (depth == limits::archive_depth) file.fail(fmt::format("makes more than {} archives within one another", depth));
    if (file.is_on_disk() && file.part().empty()) { // So that several tables are refused before one is read.
        File same(file.path(), file.notes());
        for_each_member(same, decompressed(same.open(), same), [](File& /*member*/) {});
    }
    for_each_member(file, std::move(bytes), std::function([&](File& member) { unpack(member, use, depth + 1); }));
}

} // namespace

bool is_workbook(std::string_view start) {
    constexpr std::size_t first_name = 30;
    const auto starts_name = [&](std::string_view part) { return start.substr(first_name).starts_with(part); };
    return is_zip(start) && start.size() > first_name &&
           std::ranges::any_of(items_of("[Content_Types].xml _rels/ docProps/ customXml/ xl/", ' '), starts_name);
}

void for_each_table(const std::string& path, Notes& notes, const Handling& handling, const TableUse& use) {
    File file(path, notes, handling);
    unpack(file, use, 0);
}

} // namespace cli
