#pragma once

#include <concepts>
#include <cstddef>
#include <optional>
#include <tuple>
#include <type_traits>
#include <utility>

namespace tinprov::detail {

/// The key of an `Ordered` policy. It can be assigned even where a lambda cannot, so that a tracker stays a value.
template <std::copy_constructible Key>
class UserKey {
public:
    explicit UserKey(Key key) : key_(std::move(key)) {}
    UserKey(const UserKey&) = default;
    UserKey(UserKey&&) noexcept(std::is_nothrow_move_constructible_v<Key>) = default;
    UserKey& operator=(const UserKey& other) {
        if (this != &other) *this = UserKey(other);
        return *this;
    }
    UserKey& operator=(UserKey&& other) noexcept(std::is_nothrow_move_constructible_v<Key>) {
        if (this != &other && other.key_) key_.emplace(std::move(*other.key_));
        return *this;
    }
    ~UserKey() = default;

    [[nodiscard]] static std::size_t bytes() { return 0; }
    [[nodiscard]] static std::size_t growth(const auto&... /*priority*/) { return 0; }
    static void set(const auto&... /*priority*/) {}

    // NOLINTBEGIN(bugprone-unchecked-optional-access): it is empty only after a copy has thrown.
    [[nodiscard]] auto operator()(const auto& birth) { return std::apply(*key_, std::tie(birth)); }

    void save([[maybe_unused]] auto& out) const {
        static_assert(
            std::is_empty_v<Key> || requires { out.write(*key_); },
            "a key of Ordered that has state needs a tinprov::Codec to be saved");
        if constexpr (!std::is_empty_v<Key>) out.write(*key_);
    }
    // NOLINTEND(bugprone-unchecked-optional-access)

    void load([[maybe_unused]] auto& in) {
        if constexpr (!std::is_empty_v<Key>) key_.emplace(in.template read<Key>());
    }

private:
    std::optional<Key> key_;
};

} // namespace tinprov::detail
