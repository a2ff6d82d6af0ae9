#include "input/table/lexicon.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"
#include "base/uint128.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <limits>

namespace cli {

Lexicon::Lexicon() {
    slots_.resize(16);
    entries_.resize(1);
}

std::uint32_t Lexicon::hash_of(std::string_view name) {
    std::uint64_t hash = name.size();
    const auto mix = [&](const char* bytes, std::size_t count) {
        std::uint64_t word = 0;
        std::memcpy(&word, bytes, count);
        const std::uint64_t lowered = word | ((word & 0x4040'4040'4040'4040U) >> 1U); // Letters have bit 6 set.
        const Uint128 product = Uint128{hash ^ lowered} * 0x9E37'79B9'7F4A'7C15U;
        hash = static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64U);
    };
    constexpr std::size_t word_size = sizeof hash;
    if (name.size() < word_size) {
        for (const char& c : name) mix(&c, 1);
    } else {
        for (std::size_t at = 0; at + word_size < name.size(); at += word_size) mix(name.data() + at, word_size);
        mix(name.data() + name.size() - word_size, word_size);
    }
    return static_cast<std::uint32_t>(hash ^ (hash >> 32U));
}

std::string_view Lexicon::text_at(Place place) const {
    const std::size_t length = entries_[place].length;
    return {std::bit_cast<const char*>(entries_.slice(place + 1, heads_for(length)).data()), length};
}

std::size_t Lexicon::probe(std::uint32_t hash, std::predicate<Place> auto matches) const {
    const std::size_t mask = slots_.size() - 1;
    std::size_t at = hash & mask;
    while (slots_[at].place != 0 && (slots_[at].hash != hash || !matches(slots_[at].place))) at = (at + 1) & mask;
    return at;
}

std::optional<NameId> Lexicon::find(std::string_view name) const {
    const Place place =
        slots_[probe(hash_of(name), [&](Place known) { return is_same_name(text_at(known), name); })].place;
    return place == 0 ? std::nullopt : std::optional(entries_[place].id);
}

NameId Lexicon::intern(std::string_view name, std::uint32_t hash) {
    const Place place = slots_[probe(hash, [&](Place known) { return is_same_name(text_at(known), name); })].place;
    return place == 0 ? add(name, hash) : entries_[place].id;
}

/// A name's slot starts to load, some names later its entry, and as many later it is looked up.
void Lexicon::intern(std::span<const HashedName> names, std::span<NameId> ids) {
    constexpr std::size_t lag = 24;
    for (std::size_t i = 0; i < names.size() + (2 * lag); ++i) {
        if (i < names.size()) slots_.prefetch(names[i].hash & (slots_.size() - 1));
        if (const std::size_t soon = i - lag; soon < names.size()) {
            const Place likely = slots_[probe(names[soon].hash, [](Place /*known*/) { return true; })].place;
            entries_.prefetch(likely);
            entries_.prefetch(likely + heads_for(names[soon].size));
        }
        if (const std::size_t now = i - (2 * lag); now < names.size())
            ids[now] = intern(names[now].text(), names[now].hash);
    }
}

NameId Lexicon::add(std::string_view name, std::uint32_t hash) {
    const std::size_t place = entries_.size();
    const std::size_t end = place + 1 + heads_for(name.size());
    if (end > std::numeric_limits<Place>::max()) throw InputError("the input has more than 32 GiB of different names");
    if (2 * size() >= slots_.size()) grow();

    const auto id = static_cast<NameId>(size());
    entries_.resize(end);
    entries_[place] = {id, static_cast<std::uint32_t>(name.size())};
    std::memcpy(entries_.data() + place + 1, name.data(), name.size());
    places_.push_back(static_cast<Place>(place));
    const Place twin = slots_[probe(hash, [&](Place known) { return equal_but_for_case(text_at(known), name); })].place;
    if (twin != 0 && !case_twins_) case_twins_.emplace(entries_[twin].id, id);
    slots_[probe(hash, [](Place /*known*/) { return false; })] = {hash, static_cast<Place>(place)};
    return id;
}

void Lexicon::grow() {
    const Column<Slot> old = std::move(slots_);
    slots_ = {};
    slots_.resize(2 * old.size());
    for (const Slot& slot : old)
        if (slot.place != 0) slots_[probe(slot.hash, [](Place /*known*/) { return false; })] = slot;
}

} // namespace cli
