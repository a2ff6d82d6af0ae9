#include "input/formats/records.hpp"

#include "base/text.hpp"
#include "input/bytes/encoding.hpp"
#include "input/bytes/tables.hpp"
#include "input/formats/json_document.hpp"
#include "input/formats/lines.hpp"
#include "input/index/signature.hpp"

#include <fmt/format.h>

#include <utility>

namespace cli {
namespace {

/// Whether the text starts with these characters, white space aside.
bool starts_like(std::string_view text, std::string_view start) {
    for (const char c : start) {
        while (take_space(text)) {
        }
        if (!take(text, {&c, 1})) return false;
    }
    return true;
}

void expect_no_part(const File& file) {
    if (!file.part().empty()) file.fail(fmt::format("is one table, and has no part {}", quote(file.part())));
}

bool is_zeek_log(std::string_view text, const Dialect& dialect) {
    return text.starts_with("#separator \\x") && !dialect.format && !dialect.delimiter && !dialect.comment &&
           !dialect.skip_lines;
}

} // namespace

std::set<std::string> Expectation::keys() const {
    std::set<std::string> all;
    for (const std::string& heading : headings) all.insert(heading_key(heading));
    all.erase("");
    return all;
}

std::string heading_key(std::string_view heading) {
    std::string key;
    for (const char c : heading)
        if (is_letter(c) || is_digit(c) || static_cast<signed char>(c) < 0) key += to_lower(c);
    return key;
}

std::string folded_key(std::string_view heading) {
    // For U+00C0 to U+00DF, and likewise for the small letters after them. A capital stands for itself and an e.
    constexpr std::string_view letters = "aaaaAaaceeeeiiiidnooooOxouuuUyts";
    const std::string key = heading_key(
        ascii_length(heading) < heading.size() && is_utf8(heading) ? composed(heading) : std::string(heading));
    std::string folded;
    for (std::string_view rest = key; !rest.empty(); rest.remove_prefix(1)) {
        const bool is_accented = rest.size() > 1 && take(rest, "\xC3");
        const char letter = is_accented ? letters[static_cast<unsigned char>(rest.front()) % 32U] : rest.front();
        folded += to_lower(letter);
        if (is_upper(letter)) folded += 'e';
    }
    return folded;
}

std::string bare_key(std::string_view heading) {
    if (heading.ends_with(')')) heading = heading.substr(0, heading.rfind('('));
    std::string key = folded_key(heading);
    const auto drop_last = [&](std::string_view words) {
        for (const std::string_view word : items_of(words, ' ')) {
            if (key.size() < word.size() + 3 || !key.ends_with(word)) continue;
            key.resize(key.size() - word.size());
            return true;
        }
        return false;
    };
    if (!key.ends_with("valeur") && drop_last("euros euro eur gbp usd chf cad aud € £")) {
        const std::string words = lower_case(heading);
        if (words.find(" in ") != std::string::npos && key != "moneyin" && key != "paidin") drop_last("in");
        if (words.find(" en ") != std::string::npos) drop_last("en");
    }
    return key;
}

std::unique_ptr<RecordReader> read_records(Buffer bytes, File& file, const Dialect& dialect,
                                           const Expectation& expected) {
    if (bytes.unread().starts_with(index_signature))
        file.fail("is an index file, which must be the only FILE, and cannot be compressed, archived, piped or indexed "
                  "again");
    if (is_workbook(bytes.unread())) return read_workbook(std::move(bytes), file, dialect, expected);
    if (bytes.unread().starts_with("\xD0\xCF\x11\xE0"))
        file.fail("is a workbook in Excel's old format, or one with a password; save it as plain xlsx or CSV");
    if (dialect.format ? dialect.format == InputFormat::parquet : bytes.unread().starts_with("PAR1\x15")) {
        expect_no_part(file);
        return read_parquet(std::move(bytes), file);
    }

    Buffer text = decoded(std::move(bytes), dialect.encoding, file);
    const std::size_t skipped = dialect.skip_lines.value_or(0);
    for (std::size_t line = 1; line <= skipped && take_line(text, file, line); ++line) {
    }
    text.unread().empty() ? text.refill() : text.top_up();
    const bool is_json = starts_like(text.unread(), "{\"") || starts_like(text.unread(), "[{\"");
    if (!dialect.format && text.is_last() && trimmed(text.unread()) == "[]") file.fail("is empty");
    if (!dialect.format && is_json && (!file.part().empty() || !is_json_lines(text, expected)))
        return read_json_lines(rows_of_json_document(std::move(text), file, expected), file, 1);
    expect_no_part(file);
    if (dialect.format ? dialect.format == InputFormat::jsonl : is_json)
        return read_json_lines(std::move(text), file, skipped + 1);
    if (is_zeek_log(text.unread(), dialect)) return read_zeek_log(std::move(text), file);
    return read_delimited(std::move(text), file, dialect, expected);
}

} // namespace cli
