#pragma once

#include <concepts>
#include <utility>

namespace tinprov::detail {

/// Makes a value of a class that points into pools of its own, and so can only be moved or cloned.
template <class T>
    requires requires(const T& original) {
        { original.clone() } -> std::same_as<T>;
    }
class Cloned : public T {
public:
    using T::T;
    Cloned() = default;
    Cloned(const Cloned& other) : T(other.clone()) {}
    Cloned(Cloned&&) noexcept = default;
    Cloned& operator=(const Cloned& other) {
        if (this != &other) T::operator=(other.clone());
        return *this;
    }
    Cloned& operator=(Cloned&&) noexcept = default;
    ~Cloned() = default;
};

} // namespace tinprov::detail
