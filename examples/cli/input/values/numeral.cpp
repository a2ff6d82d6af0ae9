#include "input/values/numeral.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"
#include "base/wide.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <tuple>
#include <utility>

namespace cli {
namespace {

constexpr std::string_view minus_sign = "\u2212";

bool take_minus(std::string_view& text) { return take(text, "-") || take(text, minus_sign); }

bool has_currency_sign(std::string_view unit) {
    // The first two bytes of the euro's are those of Unicode's whole block of currency signs.
    constexpr std::array<std::string_view, 9> signs{"$", "\xE2\x82", "£", "¥", "¢", "฿", "Ξ", "円", "元"};
    return std::ranges::any_of(signs, [&](std::string_view sign) { return unit.find(sign) != std::string_view::npos; });
}

bool is_currency_word(std::string_view unit) {
    constexpr std::array<std::string_view, 5> words{"kr", "zł", "Kč", "Ft", "lei"};
    return std::ranges::count(words, unit) > 0;
}

/// A word may stand apart from the number. Only a currency may touch it, so 12abc is no amount.
bool is_unit(std::string_view unit, bool stands_apart) {
    const auto lead = static_cast<unsigned char>(unit.front());
    const bool starts_word = is_letter(unit.front()) || (lead >= 0xC3 && lead <= 0xD7);
    const bool starts_sign = !is_digit(unit.front()) && has_currency_sign(unit.substr(0, 3));
    const auto is_stray = [](char c) {
        return is_blank(c) || std::string_view("<>~,()/%").find(c) != std::string_view::npos;
    };
    if (unit.size() > 32 || std::ranges::any_of(unit, is_stray) || !(starts_word || starts_sign)) return false;
    return stands_apart || is_currency_word(unit) || (is_currency(unit) && std::ranges::none_of(unit, is_digit));
}

/// Digits with separators, as in 1,234,567.89 or 12,34,567, and an exponent.
class Figure {
public:
    /// Takes it off `text`, and writes it to `plain` without the separators of thousands.
    Figure(std::string_view& text, std::string& plain)
        : plain_(&plain.assign(take_digits(text))), last_size_(plain.size()),
          is_first_short_(!plain.empty() && plain.size() <= 3 && plain.front() != '0') {
        while (take_group(text)) {
        }
        if (std::string_view rest = text; take(rest, "e") || take(rest, "E")) {
            std::ignore = take(rest, "+") || take(rest, "-");
            if (!take_digits(rest).empty()) exponent_ = text.substr(0, text.size() - rest.size());
            text.remove_prefix(exponent_.size());
        }
    }

    [[nodiscard]] std::optional<Numeral> numeral() const {
        const bool has_decimals = last_ != before_last_ && is_mark(last_);
        const std::size_t thousands = separators_ - (has_decimals ? 1 : 0);
        const std::size_t units_size = has_decimals ? before_last_size_ : last_size_;
        if (thousands > 0 && (!is_first_short_ || units_size != 3 || changes_ > (has_decimals ? 1U : 0U) || is_ragged_))
            return std::nullopt;
        if (has_decimals) plain_->insert(plain_->size() - last_size_, 1, '.');
        const std::optional<Decimal> value = parse_decimal(plain_->append(exponent_));
        if (!value) return std::nullopt;

        Numeral numeral{*value};
        if (is_mark(last_)) numeral.mark = (last_ == '.') == has_decimals ? DecimalMark::point : DecimalMark::comma;
        numeral.is_doubtful = has_decimals && thousands == 0 && is_first_short_ && last_size_ == 3 && exponent_.empty();
        return numeral;
    }

private:
    static bool is_mark(char separator) { return separator == '.' || separator == ','; }

    bool take_group(std::string_view& text) {
        std::string_view rest = text;
        char separator = '\'';
        if (take(rest, ".") || take(rest, ","))
            separator = text.front();
        else if (take_space(rest))
            separator = ' ';
        else if (!take(rest, "'") && !take(rest, "\u2019"))
            return false;
        const std::string_view digits = take_digits(rest);
        if (digits.empty()) return false;

        if (separators_ > 0 && separator != last_) ++changes_;
        if (separators_ > 0 && last_size_ != 3 && (last_size_ != 2 || last_ != ',')) is_ragged_ = true;
        ++separators_;
        before_last_ = std::exchange(last_, separator);
        before_last_size_ = std::exchange(last_size_, digits.size());
        plain_->append(digits);
        text = rest;
        return true;
    }

    std::string* plain_;
    std::string_view exponent_;
    std::size_t separators_ = 0;
    std::size_t changes_ = 0; // From one kind of separator to another.
    char last_ = 0;
    char before_last_ = 0;
    std::size_t last_size_; // Of the groups of digits.
    std::size_t before_last_size_ = 0;
    bool is_first_short_;
    bool is_ragged_ = false;
};

std::optional<Numeral> scan_hex(std::string_view text, std::string& digits) {
    text.remove_prefix(2);
    take_while(text, [](char c) { return c == '0'; });
    if (text.size() > 64) throw BadValue("has more than 256 bits");
    Wide number;
    for (const char& c : text) {
        unsigned digit = 0;
        std::from_chars(&c, &c + 1, digit, 16);
        number = (number * 16) + digit;
    }
    digits = number.str();
    return Numeral{parse_decimal(digits).value_or(Decimal{})};
}

/// The unit before the figure, if any. Nothing if something else stands there.
std::optional<std::string_view> take_leading_unit(std::string_view& text) {
    const std::size_t first_digit = text.find_first_of("0123456789");
    if (first_digit == std::string_view::npos) return std::nullopt;
    std::string_view before = text.substr(0, first_digit);
    if (before.ends_with('.') || before.ends_with(',')) {
        before.remove_suffix(1);
        if (!before.empty() && is_letter(before.back())) return std::nullopt; // Rs.500 is not a half.
    }
    before = before.substr(0, std::min(before.find('-'), before.find(minus_sign)));
    text.remove_prefix(before.size());
    const std::string_view unit = trimmed(before);
    if (!unit.empty() && !is_unit(unit, unit.size() < before.size())) return std::nullopt;
    return unit;
}

std::optional<Numeral> scan_decorated(std::string_view text, std::string& digits) {
    if (text.ends_with(",-") || text.ends_with(".-")) text.remove_suffix(2); // No cents.
    // Accountants write a negative amount in brackets, or with the minus last.
    bool negative = text.ends_with('-') || (text.ends_with(')') && take(text, "("));
    if (negative) text.remove_suffix(1);
    negative = (!take(text, "+") && take_minus(text)) || negative;
    const std::optional<std::string_view> leading = take_leading_unit(text);
    if (!leading) return std::nullopt;
    negative = (!leading->empty() && take_minus(text)) || negative;

    std::optional<Numeral> numeral = Figure(text, digits).numeral();
    const std::string_view trailing = trimmed(text);
    if (!numeral || (!trailing.empty() && (!leading->empty() || !is_unit(trailing, take_space(text)))))
        return std::nullopt;
    numeral->unit = leading->empty() ? trailing : *leading;
    numeral->value.negative = negative && !numeral->value.is_zero();
    return numeral;
}

/// Takes a word such as CR or DR off the end, and returns whether it means a minus.
bool take_side(std::string_view& text) {
    constexpr std::array sides{std::pair("CR", false), std::pair("DR", true), std::pair("DB", true),
                               std::pair("OD", true),  std::pair("C", false), std::pair("D", true),
                               std::pair("H", false),  std::pair("S", true)};
    std::string_view rest = text;
    if (rest.ends_with('.')) rest.remove_suffix(1);
    std::size_t start = rest.size();
    while (start > 0 && is_letter(rest[start - 1])) --start;
    for (const auto& [word, is_minus] : sides) {
        if (!equal_but_for_case(rest.substr(start), word)) continue;
        text = trimmed(rest.substr(0, start));
        return is_minus;
    }
    return false;
}

} // namespace

std::optional<Numeral> scan_signed_numeral(std::string_view text, std::string& digits) {
    if (is_hex(text)) return scan_numeral(text, digits);
    bool is_negative = take_side(text) || take(text, "\u2013"); // A word processor's dash.
    if (text.ends_with('+')) text = trimmed(text.substr(0, text.size() - 1));
    std::string_view sign; // Of the currency, as in $(1.00).
    if (const std::size_t bracket = text.find('('); bracket != std::string_view::npos && text.ends_with(')')) {
        sign = trimmed(text.substr(0, bracket));
        if (!sign.empty() && !is_currency(sign)) return std::nullopt;
        text = trimmed(text.substr(bracket + 1, text.size() - bracket - 2));
        is_negative = true;
    }
    std::optional<Numeral> numeral = text.empty() ? std::nullopt : scan_numeral(text, digits);
    if (numeral && is_negative) numeral->value.negative = !numeral->value.is_zero();
    if (numeral && !sign.empty()) numeral->unit = sign;
    return numeral;
}

std::optional<Numeral> scan_numeral(std::string_view text, std::string& digits) {
    if (std::string_view rest = text; !take_digits(rest).empty() && rest.empty() && text.front() != '0')
        return Numeral{{.high = text, .low = {}}};
    // Most others are plain too, and show by their length or their point's place that they are beyond doubt.
    if (text.size() < 5 || text.size() > 8 || text[text.size() - 4] != '.') {
        if (const std::optional<Decimal> plain = parse_decimal(text)) {
            const bool has_point = text.find('.') != std::string_view::npos;
            return Numeral{*plain, has_point ? std::optional(DecimalMark::point) : std::nullopt};
        }
    }
    return is_hex(text) ? scan_hex(text, digits) : scan_decorated(text, digits);
}

std::optional<Decimal> scan_bare_number(std::string_view text, std::string& digits) {
    if (const std::optional<Decimal> plain = parse_decimal(text)) return plain;
    if (!is_hex(text) && (text.find(',') == std::string_view::npos ||
                          text.find_first_not_of("0123456789,-+eE") != std::string_view::npos))
        return std::nullopt;
    const std::optional<Numeral> numeral = scan_numeral(text, digits);
    if (!numeral || numeral->is_doubtful || numeral->mark == DecimalMark::point) return std::nullopt;
    return numeral->value;
}

bool is_currency(std::string_view unit) {
    constexpr std::array<std::string_view, 14> multiples{"TSD",     "MIO",     "MIL", "MLN",  "MRD", "BIL",  "BLN",
                                                         "MILLION", "BILLION", "WEI", "GWEI", "SAT", "SATS", "¢"};
    if (std::ranges::count(multiples, unit) > 0) return false;
    return has_currency_sign(unit) || is_currency_word(unit) ||
           (unit.size() >= 3 && std::ranges::all_of(unit, is_upper));
}

} // namespace cli
