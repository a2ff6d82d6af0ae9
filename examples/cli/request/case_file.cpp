#include "request/case_file.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"
#include "input/bytes/encoding.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <utility>

namespace cli {
namespace {

constexpr std::size_t most_case_bytes = std::size_t{4} << 20U;
constexpr std::ptrdiff_t most_dots_in_line = 2000;

std::string text_of_case(File& file) {
    std::string text;
    for (Buffer bytes = decoded(file.open(), "", file); !bytes.unread().empty() || bytes.refill();
         bytes.take(bytes.unread().size())) {
        text += bytes.unread();
        if (text.size() > most_case_bytes)
            file.fail(fmt::format("is over {}, which is too long for a case file", bytes_text(most_case_bytes)));
    }
    return text;
}

/// Fills a `CaseFile` from its text.
class CaseParser {
public:
    CaseParser(std::string_view text, CaseFile& file) : text_(text), lines_(items_of(text, '\n')), file_(&file) {}

    void parse() const {
        refuse_deep_keys();
        toml::table top = parsed();
        if (const toml::node* inputs = top.get("input")) add_inputs(*inputs);
        top.erase("input");
        file_->top = table_of(top);
    }

private:
    /// toml++ recurses for each dot of a key such as a.b.c, with no limit.
    void refuse_deep_keys() const {
        for (std::size_t i = 0; i < lines_.size(); ++i)
            if (std::ranges::count(lines_[i], '.') > most_dots_in_line)
                file_->fail_at(i + 1, fmt::format("over {} dots are too many for a line; break up a long array, or "
                                                  "give it as @FILE",
                                                  most_dots_in_line));
    }

    [[nodiscard]] toml::table parsed() const {
        try {
            return toml::parse(text_);
        } catch (const toml::parse_error& error) {
            std::string_view problem = error.description();
            take(problem, "Error ");
            const std::size_t line = error.source().begin.line;
            file_->fail_at(line, fmt::format("{} is not TOML ({}){}", quote(trimmed(line_at(line))), printable(problem),
                                             advice_on(problem)));
        }
    }

    static std::string advice_on(std::string_view problem) {
        const auto mentions = [&](std::string_view words) { return problem.find(words) != std::string_view::npos; };
        if (mentions("escape sequence") || mentions("unicode scalar")) return fmt::format("; {}", backslash_advice);
        if (mentions("redefine"))
            return "; give a key once, with an array for several values, and start each input with [[input]]";
        return "; a line looks like key = 'text', key = 5 or key = ['a', 'b']";
    }

    void add_inputs(const toml::node& inputs) const {
        const toml::array* const tables = inputs.as_array();
        if (tables == nullptr || !std::ranges::all_of(*tables, &toml::node::is_table))
            file_->fail_at(inputs.source().begin.line,
                           "start each input with a line [[input]], and put file = 'NAME' below that");
        for (const toml::node& table : *tables) file_->inputs.push_back(table_of(*table.as_table()));
    }

    [[nodiscard]] CaseTable table_of(const toml::table& table) const {
        CaseTable result{table.source().begin.line};
        for (const auto& [key, node] : table) {
            CaseEntry entry{std::string(key.str()), key.source().begin.line, node.is_array(), {}};
            if (const toml::array* const items = node.as_array())
                for (const toml::node& item : *items) entry.values.push_back(value_of(item));
            else
                entry.values.push_back(value_of(node));
            result.entries.push_back(std::move(entry));
        }
        std::ranges::sort(result.entries, {}, &CaseEntry::line);
        return result;
    }

    [[nodiscard]] CaseValue value_of(const toml::node& node) const {
        using Type = CaseValue::Type;
        const toml::source_position start = node.source().begin;
        if (const auto* const text = node.as_string()) return {Type::text, text->get(), start.line};
        if (node.is_table() || node.is_array()) return {Type::nested, "", start.line};
        if (node.is_boolean()) return {Type::boolean, bare_value_at(start), start.line};
        return {node.is_number() ? Type::number : Type::time, bare_value_at(start), start.line};
    }

    /// A value without quotes, less the underscores that may group its digits. A column counts characters.
    [[nodiscard]] std::string bare_value_at(toml::source_position start) const {
        const auto continues_character = [](char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U; };
        std::string_view rest = line_at(start.line);
        for (std::size_t column = 1; column < start.column && !rest.empty(); ++column) {
            rest.remove_prefix(1);
            take_while(rest, continues_character);
        }
        std::string value(trimmed(rest.substr(0, rest.find_first_of(",]}#"))));
        std::erase(value, '_');
        return value;
    }

    [[nodiscard]] std::string_view line_at(std::size_t line) const {
        return line - 1 < lines_.size() ? lines_[line - 1] : "";
    }

    std::string_view text_;
    std::vector<std::string_view> lines_;
    CaseFile* file_;
};

} // namespace

void CaseFile::fail_at(std::size_t line, std::string_view problem) const {
    throw UsageError(fmt::format("{}, line {}: {}", name, line, problem));
}

CaseFile read_case_file(const std::string& path) {
    Notes notes(Notes::Level::nothing);
    File stored(path, notes);
    const std::string text = text_of_case(stored);
    CaseFile file{path, stored.name()};
    CaseParser(text, file).parse();
    return file;
}

} // namespace cli
