#pragma once

#include <string>

namespace foothold::cli {

/// foothold(1), in roff.
[[nodiscard]] std::string manual_page();
/// The engines and the demos, a line each, for --help.
[[nodiscard]] std::string engine_list();
[[nodiscard]] std::string demo_list();

}  // namespace foothold::cli
