#pragma once

namespace tomomech {

/// The widest vector instructions that this processor and its system allow, by the names of scripts/package.js.
inline const char* widestInstructions() {
#ifdef __x86_64__
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") || !__builtin_cpu_supports("bmi2")) return "";
  const bool wide = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                    __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw") &&
                    __builtin_cpu_supports("avx512cd");
  return wide ? "avx512" : "avx2";
#else
  return "";
#endif
}

}  // namespace tomomech
