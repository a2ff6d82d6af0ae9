// Whatever reads as an amount or a time reads the same once the program has written it out.
#include "base/amount.hpp"
#include "base/errors.hpp"
#include "base/text.hpp"
#include "fuzz.hpp"
#include "input/table/amounts.hpp"
#include "input/values/numeral.hpp"
#include "input/values/timestamp.hpp"

#include <string>

using namespace cli;

namespace {

void check_amount_in(std::string_view text) {
    std::string digits;
    const std::optional<Numeral> numeral = scan_numeral(text, digits);
    if (!numeral) return;
    check_amount(numeral->value);
    Amounts amounts;
    amounts.push_back(numeral->value);
    amounts.push_back(parse_amount("1e-60"));
    const auto units = amounts.units<Wide>(0);
    require(units == numeral->value.units<Wide>(60));
    require(parse_amount(decimal_text(units.str(), -60)).units<Wide>(60) == units);
}

void check_signed_amount_in(std::string_view text) {
    std::string digits;
    const std::optional<Numeral> numeral = scan_signed_numeral(text, digits);
    require(!numeral || !numeral->value.negative || !numeral->value.is_zero());
}

void check_time_in(std::string_view text) {
    const auto [instant, form] = parse_time(text);
    const std::string written = time_text(instant, form);
    if (form != TimeForm::number && written.find('-') != 4) return; // An offset has led out of the years 0 to 9999.
    const WrittenTime again = parse_time(written);
    require(again.instant == instant && again.form == form);
}

void check_others_in(std::string_view text) {
    require(is_utf8(printable(text)) && printable(text).find('\n') == std::string::npos);
    if (const auto date = leading_open_date(text))
        require(date->orders().count() <= 3 - (date->may_start_with_year ? 0U : 1U));
    if (const auto clock = scan_time_of_day(text)) require(clock->whole >= 0 && clock->whole <= day_seconds);
    require(std::abs(parse_offset(text)) < day_seconds);
}

} // namespace

void fuzz(std::string_view input) {
    for (const auto check : {check_amount_in, check_signed_amount_in, check_time_in, check_others_in}) {
        try {
            check(input);
        } catch (const BadValue& problem) {
            require(!std::string_view(problem.what()).empty());
        }
    }
}
