// What a release answered and saved holds for good. tests/released/answers.json has the commands with their records,
// and the flags of each verb. A later release may only add fields after those.
#include "support/program.hpp"

#include <simdjson.h>

#include <cmath>
#include <iterator>
#include <set>

using namespace test;
using simdjson::dom::element;

namespace {

class Released : public Folder {
public:
    Released() {
        std::filesystem::copy(source_folder() / "tests/released", path(), std::filesystem::copy_options::recursive);
    }

    [[nodiscard]] simdjson::dom::object section(std::string_view name) {
        return parser_.load((path() / "answers.json").string())[name].get_object().value();
    }

private:
    simdjson::dom::parser parser_;
};

// NOLINTNEXTLINE(misc-no-recursion): as deep as a record is.
bool keeps(element now, element released) {
    if (released.is_object()) {
        if (!now.is_object()) return false;
        const simdjson::dom::object fields = now.get_object().value();
        auto field = fields.begin();
        for (const auto [key, value] : released.get_object()) {
            if (field == fields.end() || field.key() != key || !keeps(field.value(), value)) return false;
            ++field;
        }
        return true;
    }
    if (released.is_array()) {
        const std::size_t size = released.get_array().size();
        if (!now.is_array() || now.get_array().size() != size) return false;
        for (std::size_t i = 0; i < size; ++i)
            if (!keeps(now.at(i).value(), released.at(i).value())) return false;
        return true;
    }
    if (!released.is_number() || !now.is_number()) return simdjson::minify(now) == simdjson::minify(released);
    const double wanted = released.get_double().value();
    const double rounding = released.type() == simdjson::dom::element_type::DOUBLE ? 1e-9 * std::abs(wanted) : 0;
    return std::abs(now.get_double().value() - wanted) <= rounding;
}

std::string as_array(const std::string& json_lines) {
    std::string array;
    std::istringstream lines(json_lines);
    for (std::string line; std::getline(lines, line);) array += (array.empty() ? "" : ",") + line;
    return '[' + array + ']';
}

} // namespace

TEST_CASE_METHOD(Released, "Released commands and saved states give the released answers") {
    const simdjson::dom::object answers = section("answers");
    CHECK(answers.size() >= 52);
    for (simdjson::dom::parser parser; const auto [command, records] : answers) {
        const Outcome outcome = run(std::string(command) + " --format jsonl");
        INFO(command << '\n' << outcome.err << outcome.out << "Released: " << simdjson::minify(records));
        CHECK(outcome.status == 0);
        CHECK(keeps(parser.parse(as_array(outcome.out)).value(), records));
    }
}

TEST_CASE_METHOD(Released, "Each verb's help still lists its released flags") {
    const simdjson::dom::object verbs = section("flags");
    CHECK(verbs.size() >= 9);
    for (const auto [verb, flags] : verbs) {
        std::istringstream words(run(std::string(verb) + " --help-all | grep -o -e '--[a-z-]*'").out);
        const std::set<std::string, std::less<>> listed(std::istream_iterator<std::string>(words), {});
        for (const element flag : flags.get_array()) {
            INFO(verb << ' ' << flag);
            CHECK(listed.contains(flag.get_string().value()));
        }
    }
}
