#include "output/csv_renderer.hpp"

#include "base/text.hpp"

#include <utility>

namespace cli {
namespace {

/// A leading apostrophe keeps a spreadsheet from running the text as a formula.
std::string csv_field(const Value& value) {
    if (const auto* number = value.as<Number>()) return number->digits;
    std::string text = printable(plain_text(value));
    if (text.find_first_of("=+-@") == 0) text.insert(0, 1, '\'');
    if (text.find_first_of(",;\"") == std::string::npos) return text;
    std::string quoted = "\"";
    for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
    return quoted + '"';
}

} // namespace

CsvRenderer::CsvRenderer(Spool& spool, Fields fields, bool writes_header) : Renderer(spool, std::move(fields)) {
    for (const std::string& field : this->fields())
        header_.append(header_.empty() ? "" : ",").append(csv_field(Text{field}));
    if (writes_header) spool.text() += header_ + '\n';
}

void CsvRenderer::add(const Record& record) {
    for (std::size_t i = 0; i < record.size(); ++i)
        spool().text().append(i == 0 ? "" : ",").append(csv_field(record[i]));
    spool().end_line();
}

} // namespace cli
