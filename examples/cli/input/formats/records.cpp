#include "input/formats/records.hpp"

#include "base/text.hpp"
#include "input/bytes/compression.hpp"
#include "input/bytes/encoding.hpp"
#include "input/formats/lines.hpp"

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

} // namespace

std::string heading_key(std::string_view heading) {
    std::string key;
    for (const char c : heading)
        if (is_letter(c) || is_digit(c) || static_cast<signed char>(c) < 0) key += to_lower(c);
    return key;
}

std::unique_ptr<RecordReader> read_records(File& file, const Dialect& dialect, const Expectation& expected) {
    Buffer bytes = decompressed(file.open(), file);
    if (dialect.format ? dialect.format == InputFormat::parquet : bytes.unread().starts_with("PAR1\x15"))
        return read_parquet(std::move(bytes), file);

    Buffer text = decoded(std::move(bytes), dialect.encoding, file);
    const std::size_t skipped = dialect.skip_lines.value_or(0);
    for (std::size_t line = 1; line <= skipped && take_line(text, file, line); ++line) {
    }
    text.unread().empty() ? text.refill() : text.top_up();
    if (!dialect.format && starts_like(text.unread(), "[{\""))
        file.fail("is a JSON array; make JSON Lines of it with jq -c '.[]'");
    if (dialect.format ? dialect.format == InputFormat::jsonl : starts_like(text.unread(), "{\""))
        return read_json_lines(std::move(text), file, skipped + 1);
    return read_delimited(std::move(text), file, dialect, expected);
}

} // namespace cli
