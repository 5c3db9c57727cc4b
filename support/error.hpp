#pragma once

#include <stdexcept>

namespace muster {

/// A file, option or argument is at fault. The message names the place and the cause, one fault a line.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A file could not be written. Whatever was at its path before is still there.
class OutputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Muster itself is at fault.
class InternalError : public std::logic_error {
public:
    using std::logic_error::logic_error;
};

}  // namespace muster
