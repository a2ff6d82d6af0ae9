#pragma once

#include "base/notes.hpp"
#include "input/bytes/checksum.hpp"
#include "input/bytes/source.hpp"

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

struct Handling {
    /// With this, a file is live: what a pipe has is passed on at once, and this is called whenever it has nothing,
    /// and a few times a second until it has.
    std::function<void()> on_wait = {};
    bool sums = false;
};

/// An input file, and what has been found out about it. It outlives whatever reads it.
class File {
public:
    /// `path` is "-" for standard input.
    File(std::string path, Notes& notes, Handling handling = {});

    [[nodiscard]] const std::function<void()>& on_wait() const { return handling_.on_wait; }
    [[nodiscard]] const std::string& path() const { return path_; }
    [[nodiscard]] Notes& notes() const { return *notes_; }

    /// What messages call it.
    [[nodiscard]] const std::string& name() const { return name_; }

    /// Its bytes, as they are stored. Reading them shows progress.
    [[nodiscard]] Buffer open();

    /// The source of `open` gives it each piece, and an empty one at the end.
    void note_bytes(std::string_view bytes);

    /// Whether the bytes so far end as a line of plain text does not.
    [[nodiscard]] bool ends_in_mid_line() const { return ends_in_mid_line_; }

    /// If it `sums`, and once. It reads the file now if that has not been read to its end.
    [[nodiscard]] std::string sha256();

    /// Phrases for `inspect`, such as "gzip" or "header on line 3".
    [[nodiscard]] const std::vector<std::string>& traits() const { return traits_; }
    void add_trait(std::string trait) { traits_.push_back(std::move(trait)); }

    /// Adds a trait that the user did not state and may not expect, and says so.
    void add_guess(std::string trait, std::string_view option);

    /// These throw `InputError`.
    [[noreturn]] void fail(std::string_view predicate) const;
    [[noreturn]] void fail_at(std::size_t line, std::string_view problem) const;

private:
    std::string path_;
    std::string name_;
    Notes* notes_;
    Handling handling_;
    std::optional<Checksum> checksum_; // Of the bytes so far.
    bool is_summed_ = false;
    bool ends_in_mid_line_ = false;
    std::vector<std::string> traits_;
};

} // namespace cli
