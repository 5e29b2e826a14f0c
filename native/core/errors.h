#pragma once
#include <stdexcept>

namespace tomomech {

/// A fault that the user can mend. Its message is shown as it is, so it names the cause and the next step.
struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace tomomech
