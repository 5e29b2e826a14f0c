#pragma once
#include <filesystem>
#include <string>

namespace tomomech {

/// Paths arrive as UTF-8. On Windows a plain string would be read in the system's code page, which loses accents.
inline std::filesystem::path filePath(const std::string& text) { return std::u8string(text.begin(), text.end()); }

}  // namespace tomomech
