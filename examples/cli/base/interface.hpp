#pragma once

namespace cli {

/// A base for classes that are used through a pointer, and never copied or moved.
class Interface {
public:
    Interface() = default;
    Interface(const Interface&) = delete;
    Interface(Interface&&) = delete;
    Interface& operator=(const Interface&) = delete;
    Interface& operator=(Interface&&) = delete;
    virtual ~Interface() = default;
};

} // namespace cli
